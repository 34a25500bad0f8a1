"""What a result means: the identity of a motif, groups, warnings and the methods paragraph."""
