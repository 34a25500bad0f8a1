"""Fill an empty kernel cache while the site is already being served.

Numba compiles one function at a time in a process, and mostly in Python, which would slow every page. So
processes of their own do it, side by side, and the workers load what those leave on disk.
"""

import gc
import multiprocessing
import os
import socket
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, wait

from comparison import Database, Motif, grouping, jaccard, tomtom
from comparison.interpret import identity
from comparison.kernel import NotCompiled, cached_only
from motifweb.server import processes

Step = Callable[[], object]


def _tomtom_and_identity() -> None:
    motif = Motif.from_counts("warm-up", [[7, 1, 1, 1], [1, 2, 6, 1]])
    tomtom.search(motif, Database([motif]), threshold=1, adjust=True)
    identity.warm_up()


def _jaccard_and_grouping() -> None:
    jaccard.warm_up()
    grouping.warm_up()


# Between them these call every kernel. Each gets a process, and the first two take about as long.
DEFAULT_SEARCH: Sequence[Step] = (_jaccard_and_grouping, _tomtom_and_identity)
THE_REST: Sequence[Step] = (tomtom.warm_up,)


@dataclass
class Compilers:
    """A group of compiling processes. Each holds a pipe, which closes when it ends for any reason."""

    pipes: list[Connection] = field(default_factory=list)

    def are_done(self) -> bool:
        return all(wait([pipe], 0) for pipe in self.pipes)

    def wait(self) -> None:
        for pipe in self.pipes:
            wait([pipe])


@dataclass
class Compilation:
    """The processes that compile what a default search needs, and those that compile the other kernels."""

    default_search: Compilers
    the_rest: Compilers


@contextmanager
def in_background(listener: socket.socket) -> Iterator[Compilation]:
    """Load the kernels that are cached, and start to compile the others. Leaving stops the compilers.

    A kernel that they fail to leave on disk is compiled by the first worker that calls it.
    """
    with ExitStack() as stack:

        def start(steps: Sequence[Step], after: Compilers, niceness: int) -> Compilers:
            compilers = Compilers()
            for step in steps:
                if not _loads(step):
                    watched, held = multiprocessing.Pipe(duplex=False)
                    with held:
                        compiler = processes.start_child(_compile, step, after, niceness, listener, held)
                    stack.callback(processes.kill, compiler)
                    compilers.pipes.append(stack.enter_context(watched))
            return compilers

        default_search = start(DEFAULT_SEARCH, Compilers(), niceness=2)
        yield Compilation(default_search, start(THE_REST, default_search, niceness=6))


def _loads(step: Step) -> bool:
    """Whether the cache has every kernel that the step calls."""
    try:
        with suppress(Exception), cached_only():  # A worker meets any other fault again, and logs it.
            step()
    except NotCompiled:
        return False
    return True


def _compile(
    step: Step, after: Compilers, niceness: int, listener: socket.socket, _held_until_exit: Connection
) -> None:
    listener.close()  # The port stays open for as long as any process holds a copy.
    if sys.platform != "win32":
        os.nice(niceness)  # Pages come first.
    gc.disable()  # The compiler's objects last, and this process does not.
    after.wait()
    step()
