"""What a command asks to have done for its queries, here or on a cluster."""

from collections.abc import Callable, Generator, Sequence
from typing import TypeVar

from comparison import Database, Motif

T = TypeVar("T")

# Gives one answer a query, in order. The very same job runs on a cluster, so it and its answers must pickle.
Job = Callable[[Sequence[Motif], Database], Generator[T, None, None]]
