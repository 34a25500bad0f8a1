"""One module for each named format, with its detector, reader and writer."""
