"""The kinds of array that the search passes about."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Indices = NDArray[np.int32]
Unsigned = NDArray[np.uint32]  # as indices, numba need not check these for wrapping
Values = NDArray[np.uint8]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def ranges(begins: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Each number in each of those ranges, after the place of its range."""
    numbers = np.repeat(begins + lengths - lengths.cumsum(), lengths) + np.arange(lengths.sum())
    return np.repeat(np.arange(len(lengths)), lengths), numbers


def run_starts(*keys: Ints) -> Ints:
    """The places at which any of the keys differs from the one before."""
    is_new = np.zeros(len(keys[0]), bool)
    is_new[:1] = True
    for key in keys:
        is_new[1:] |= key[1:] != key[:-1]
    return np.flatnonzero(is_new)
