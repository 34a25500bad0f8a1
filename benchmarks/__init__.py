"""Speed and memory against their targets. Run them all with `python -m benchmarks`."""
