"""The decorator that compiles a hot loop."""

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

from comparison.kernel.folders import report_unusable_cache

F = TypeVar("F", bound=Callable[..., Any])

_first_use = threading.RLock()


def kernel(**options: Any) -> Callable[[F], F]:
    """Compile with Numba on first call, without the GIL, and keep the machine code on disk where possible."""
    flags: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True} | options

    def compile_lazily(function: F) -> F:
        return cast(F, Kernel(function, flags))

    return compile_lazily


class Kernel:
    """A compiled function. It makes Numba's dispatcher on first use, and passes calls on to it."""

    def __init__(self, function: Callable[..., Any], flags: dict[str, Any]) -> None:
        functools.update_wrapper(self, function)
        self.py_func = function
        self.flags = flags
        self._dispatcher: Any = None

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return (self._dispatcher or self._make_dispatcher())(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        """Give the dispatcher's attributes, which Numba reads to call or inline one kernel in another."""
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(self._dispatcher or self._make_dispatcher(), name)

    def __reduce__(self) -> str:
        return self.py_func.__qualname__

    def _make_dispatcher(self) -> Any:
        with _first_use:
            if self._dispatcher is None:
                from numba import njit

                dispatcher = njit(**self.flags)(self.py_func)
                try:
                    from comparison.kernel.cache import attach_cache

                    attach_cache(dispatcher, self.py_func, self.flags)
                except Exception as error:  # The cache uses parts of Numba that any release may change.
                    report_unusable_cache(error)
                self._dispatcher = dispatcher
        return self._dispatcher
