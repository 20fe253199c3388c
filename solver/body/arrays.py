"""Names for array types; docstrings give the shapes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]


def dense(values: ArrayLike, dtype: DTypeLike = float) -> NDArray[Any]:
    """Contiguous and writable, copied only if needed: any other layout makes numba compile again."""
    return np.require(values, dtype, ("C", "W"))
