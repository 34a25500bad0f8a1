"""What the kernels share with the code around them, which loads Numba only when there is work for it.

The values are compiled into the kernels, so delete Numba's cache after changing one.
"""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

# The penalty of a letter that breaks its motif's budget by itself.
BARRED = 1 << 28
# Probabilities this close, relatively, differ only by rounding.
TIE = 1e-11
# Rows are updated in whole blocks, which spares each one a slow scalar tail.
BLOCK = 16
