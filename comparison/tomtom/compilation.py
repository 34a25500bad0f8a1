"""How this package's kernels are compiled, and the room that they work in.

None of them allocates: callers pass in all the room that they need. That lets Numba leave out reference
counting, which would cost an atomic operation for every slice, and a good part of the time to compile.
"""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from comparison.kernel import kernel

_CACHE_LINE = 64

compiled = kernel(_nrt=False)
# For a function that only other kernels call.
inner = kernel(_nrt=False, no_cpython_wrapper=True)
# A multiplication and an addition may round once, as one instruction.
fused = kernel(_nrt=False, fastmath={"contract"})
# For a function that is called from one place. Compiling it apart would optimise all its code twice.
inlined = kernel(_nrt=False, inline="always")


@cache
def compiles_for(feature: str) -> bool:
    """Tell whether Numba compiles for a processor with this feature, given by LLVM's name for it."""
    from llvmlite.binding import get_host_cpu_features
    from numba import config

    chosen = getattr(config, "CPU_FEATURES", None)
    try:
        features = get_host_cpu_features().flatten() if chosen is None else chosen
    except RuntimeError:  # LLVM cannot list every processor's features.
        return False
    return f"+{feature}" in features.split(",")


def aligned(shape: tuple[int, ...], dtype: type[np.number[Any]], fill: float | None = None) -> NDArray[Any]:
    """Allocate an array that starts on a cache line, since a vector that straddles two loads slowly."""
    size = math.prod(shape)
    room = np.empty(size + _CACHE_LINE, dtype=dtype)
    if fill is not None:
        room.fill(fill)
    return room[-room.ctypes.data % _CACHE_LINE // room.itemsize :][:size].reshape(shape)
