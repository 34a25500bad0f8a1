"""The null distribution: what scores the targets' columns give by chance."""
