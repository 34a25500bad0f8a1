"""Column scores: the metrics, their medians, and their rounding to whole levels (Gupta 2007, Tanaka 2011)."""
