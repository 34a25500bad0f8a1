"""How this package's kernels are compiled.

None of them allocates: callers pass in all the room that they need. That lets Numba leave out reference
counting, which would cost an atomic operation for every slice, and a good part of the time to compile.
"""

from comparison.kernel import kernel

compiled = kernel(_nrt=False)
# For a function that only other kernels call.
inner = kernel(_nrt=False, no_cpython_wrapper=True)
# A multiplication and an addition may round once, as one instruction.
fused = kernel(_nrt=False, fastmath={"contract"})
# For a function that is called from one place. Compiling it apart would optimise all its code twice.
inlined = kernel(_nrt=False, inline="always")
