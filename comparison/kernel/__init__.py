"""The decorator that compiles a hot loop."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

F = TypeVar("F", bound=Callable[..., Any])


def kernel(**options: Any) -> Callable[[F], F]:
    """Compile with Numba on first call, without the GIL, and keep the machine code on disk where possible."""
    flags: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True} | options

    def compile_lazily(function: F) -> F:
        try:
            return cast(F, njit(cache=True, **flags)(function))
        except RuntimeError:  # Numba found no writable folder, so each process compiles for itself.
            return cast(F, njit(**flags)(function))

    return compile_lazily
