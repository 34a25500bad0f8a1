"""Where everything in a figure goes, in the data's own units. Both renderers draw from here."""
