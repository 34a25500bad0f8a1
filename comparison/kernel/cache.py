"""The cache that a kernel's dispatcher consults, in place of Numba's own.

Numba's ignores a folder that it cannot write, raises on a damaged file or a full disk, and misses changes in
other files. Here one file holds one signature and is named for all that went into it, so there is no index
to damage, nothing goes stale, and any number of processes and releases can share a folder.
"""

import hashlib
import inspect
import pickle
import sys
from functools import cached_property
from typing import Any

import llvmlite
import numba
import numpy as np
from llvmlite.binding import address_of_symbol
from numba.core import config, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.environment import Environment
from numba.core.runtime import rtsys

from comparison.kernel import folders
from comparison.kernel.fingerprint import fingerprint

# Raise this when what a file holds changes.
_LAYOUT = 3
# Numba's environment variables that change the code it makes.
_SWITCHES = ("BOUNDSCHECK", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "OPT", "SLP_VECTORIZE", "USING_SVML")


def attach_cache(dispatcher: Any, function: Any, flags: dict[str, Any]) -> None:
    """Give a dispatcher its `KernelCache`, or raise if this Numba would not call the cache as we expect."""
    cache = KernelCache(function, flags)
    for method in ("load_overload", "save_overload"):
        theirs, ours = (inspect.signature(getattr(each, method)) for each in (dispatcher._cache, cache))
        if len(theirs.parameters) != len(ours.parameters):
            raise TypeError(f"{method} takes other arguments")
    dispatcher._cache = cache


class KernelCache(NullCache):
    """Loads and saves one kernel's machine code. Every fault is caught, since compiling always works."""

    def __init__(self, function: Any, flags: dict[str, Any]) -> None:
        self._function = function
        self._flags = flags

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            if content := folders.read(self._file_name(sig, target_context)):
                symbols, reduced = pickle.loads(content)
                _provide(symbols, target_context)
                return CompileResult._rebuild(target_context, *reduced)
        except Exception as error:
            folders.report_unusable_cache(error)
        folders.before_compiling(self._function.__qualname__)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        try:
            if cres.library.has_dynamic_globals:
                raise ValueError(f"{self._function.__qualname__} holds an address of this process")
            content = serialize.dumps((_outside_symbols(cres.library), _reduce(cres)))
            folders.write(self._file_name(sig, cres.target_context), content)
        except Exception as error:
            folders.report_unusable_cache(error)

    @cached_property
    def _fingerprint(self) -> str:
        return fingerprint(self._function, self._flags)

    def _file_name(self, signature: Any, target_context: Any) -> str:
        key = (
            _LAYOUT,
            self._fingerprint,
            [_spell_type(each) for each in getattr(signature, "args", signature)],
            target_context.codegen().magic_tuple(),  # The system, the processor and its features.
            (sys.implementation.cache_tag, getattr(sys, "abiflags", "")),
            (numba.__version__, llvmlite.__version__, np.__version__),
            [getattr(config, switch, None) for switch in _SWITCHES],
        )
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:24]
        return f"{self._function.__module__.rpartition('.')[2]}.{self._function.__name__}-{digest}.nbc"


def _reduce(cres: Any) -> tuple[Any, ...]:
    *rest, environments = cres._reduce()
    return *rest, tuple(map(_without_globals, environments))


def _without_globals(environment: Any) -> Any:
    """Copy a callee's environment without the globals, which would import its module when loaded."""
    bare = Environment({"__name__": "builtins"})
    bare.consts[:], bare.env_name = environment.consts, environment.env_name
    return bare


def _outside_symbols(library: Any) -> list[str]:
    """List the symbols that compiled code expects the process to define."""
    module = library._final_module
    names = (each.name for each in (*module.functions, *module.global_variables) if each.is_declaration)
    return [name for name in names if address_of_symbol(name)]


def _provide(symbols: list[str], target_context: Any) -> None:
    """Define the symbols. Numba's implementations are slow to import, so load them only if needed."""
    rtsys.initialize(target_context)
    if not all(map(address_of_symbol, symbols)):
        target_context.refresh()


def _spell_type(numba_type: Any) -> object:
    """Describe a Numba type in full. Its own name leaves out a named tuple's fields and their order."""
    members = [_spell_type(each) for each in getattr(numba_type, "types", ())]
    return str(numba_type), list(getattr(numba_type, "fields", ())), members
