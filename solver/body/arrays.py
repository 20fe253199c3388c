"""Names for array types, whose shapes docstrings give, and two small tools for arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]


def dense(values: ArrayLike, dtype: DTypeLike = float) -> NDArray[Any]:
    """Contiguous and writable, copied only if needed: any other layout makes numba compile again."""
    array = np.asarray(values, dtype, order="C")
    return array if array.flags.writeable else array.copy()


def runs(mask: Bools) -> list[tuple[int, int]]:
    """The first and last index of every run of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [(int(first), int(stop) - 1) for first, stop in edges.reshape(-1, 2)]
