"""The release number, which stored results and reports quote."""

__version__ = "1.2.0"
