"""Stored results, opened for pages, tables and figures. Nothing here needs the databases that were searched."""
