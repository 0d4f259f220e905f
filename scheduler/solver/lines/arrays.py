"""The kinds of array that the search passes about."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Indices = NDArray[np.int32]
Unsigned = NDArray[np.uint32]  # as indices, numba need not check these for wrapping
Values = NDArray[np.uint8]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
