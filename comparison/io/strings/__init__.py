"""Consensus strings, patterns and aligned sites."""
