"""How this package's kernels are compiled, and the room that they work in.

None of them allocates: callers pass in all the room that they need. That lets Numba leave out reference
counting, which would cost an atomic operation for every slice, and a good part of the time to compile.
"""

import math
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


def aligned(shape: tuple[int, ...], dtype: type[np.number[Any]], fill: float) -> NDArray[Any]:
    """Allocate an array that starts on a cache line, since a vector that straddles two loads slowly."""
    room = np.full(math.prod(shape) + _CACHE_LINE, fill, dtype=dtype)
    return room[-room.ctypes.data % _CACHE_LINE // room.itemsize :][: math.prod(shape)].reshape(shape)
