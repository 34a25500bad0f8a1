"""Stored results, opened for pages, tables and figures. Nothing here needs the searched databases."""
