"""Child processes that never outlive the server."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from typing import Any

# A forked child starts at once and shares what its parent has loaded. The parent must have no threads.
# macOS's own libraries do not survive a fork, and Windows has none.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_PR_SET_PDEATHSIG = 1


def start_child(function: Callable[..., object], *arguments: object) -> BaseProcess:
    """Call a function in a new process. It and its arguments must pickle."""
    context: Any = multiprocessing.get_context(START_METHOD)
    child: BaseProcess = context.Process(target=_run_child, args=(function, arguments))
    child.start()
    return child


def kill(child: BaseProcess) -> None:
    """Kill a child, and wait until it has ended."""
    child.kill()
    child.join()


def _run_child(function: Callable[..., object], arguments: tuple[object, ...]) -> None:
    # Ctrl-C reaches every process of the terminal, and the parent says when each is to stop.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":  # Quicker than the thread, which has to wait for the interpreter lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    threading.Thread(target=_exit_with_parent, name="watch-parent", daemon=True).start()
    function(*arguments)
    os._exit(0)  # An orderly exit would unload libraries that other threads are still in.


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
