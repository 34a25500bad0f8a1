"""The databases of known motifs, and the factors that they describe."""
