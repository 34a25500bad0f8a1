"""A digest of all that a kernel's machine code depends on, in whichever file.

Numba builds into a kernel the constants that it reads and the kernels that it calls. Comments, line numbers
and the rest of the file are left out, so an edit recompiles only the kernels that it can change.
"""

import hashlib
import inspect
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np


def fingerprint(function: Any, flags: dict[str, Any]) -> str:
    """Hash a kernel's code and all that it uses. The hash is the same in every process and install."""
    walk = _Walk(_package(function.__module__))
    parts = [*walk.value(flags), *walk.function(function)]
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()


def _package(module: str | None) -> str:
    return (module or "").partition(".")[0]


class _Walk:
    """Spells out values. Other packages' functions are only named: their releases are in the cache's key."""

    def __init__(self, package: str) -> None:
        self.package = package
        self.seen: set[object] = set()

    def function(self, function: FunctionType) -> Iterator[str]:
        yield f"{function.__module__}.{function.__qualname__}"
        if function in self.seen:
            return
        self.seen.add(function)
        names = tuple(_names(function.__code__))
        used = {name: function.__globals__[name] for name in names if name in function.__globals__}
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        parts = [function.__code__, function.__defaults__, function.__kwdefaults__, cells, used]
        yield from self.value(parts, names)

    def value(self, value: Any, names: tuple[str, ...] = ()) -> Iterator[str]:
        """Spell out a value. Of a module, only the attributes in `names` count."""
        if isinstance(value, CodeType):
            layout = (value.co_argcount, value.co_varnames, value.co_freevars, value.co_exceptiontable)
            yield from self.value([value.co_code, value.co_consts, value.co_names, layout])
        elif isinstance(value, ModuleType):
            yield value.__name__
            if _package(value.__name__) == self.package and (value, names) not in self.seen:
                self.seen.add((value, names))
                yield from self.value(
                    {name: vars(value)[name] for name in names if name in vars(value)}, names
                )
        elif isinstance(value, dict):
            yield from self.value(list(value.items()), names)
        elif isinstance(value, set | frozenset):
            yield repr(sorted(map(repr, value)))
        elif isinstance(value, tuple | list):
            yield f"{len(value)} {getattr(value, '_fields', '')}"
            for item in value:
                yield from self.value(item, names)
        elif isinstance(value, np.ndarray):
            yield f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
        elif isinstance(value, type) and issubclass(value, Enum):
            yield repr(list(value))
        elif hasattr(value, "py_func"):
            yield from self.value(getattr(value, "flags", None) or value.targetoptions)
            yield from self.function(value.py_func)
        elif callable(value) and hasattr(value, "__name__"):
            yield from self._other_callable(inspect.unwrap(value))
        elif " at 0x" in repr(value):
            raise ValueError(
                f"a kernel uses a {type(value).__name__}, which is not the same in every process"
            )
        else:
            yield repr(value)

    def _other_callable(self, value: Any) -> Iterator[str]:
        """Spell out a class, intrinsic or overload by its whole file, where other code may implement it."""
        yield value.__name__
        if _package(getattr(value, "__module__", None)) == self.package:
            yield hashlib.sha256(Path(inspect.getfile(value)).read_bytes()).hexdigest()
            if isinstance(value, FunctionType):
                yield from self.function(value)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
