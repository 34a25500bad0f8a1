"""Matrices that belong to no named format."""
