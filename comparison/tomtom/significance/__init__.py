"""From alignment scores to P, E and q values, and to the table of matches."""
