"""Hot loops compiled by Numba: the `kernel` decorator, and control over the cache of their machine code.

Numba is imported when a kernel is first called, so a program that calls none never waits for it.
"""

from comparison.kernel.decorator import kernel
from comparison.kernel.folders import NotCompiled, cache_report, cached_only

__all__ = ["NotCompiled", "cache_report", "cached_only", "kernel"]
