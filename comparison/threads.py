"""Run one function on many items, on several threads."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import comparison.checks as checks

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_threads(function: Callable[[Item], Result], items: Iterable[Item], threads: int) -> list[Result]:
    """Apply `function` to each item, and return the results in the items' order.

    Threads help because the compiled kernels release Python's global interpreter lock.
    """
    threads = checks.whole_number("number of threads", threads, 1)
    if threads == 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, items))
