"""Tools that rebuild and check what the package ships."""
