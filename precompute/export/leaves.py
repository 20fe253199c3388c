"""The arrays and numbers at the ends of nested tuples, in the one order that data files and C agree on."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SCALARS = {bool: np.bool_, int: np.int64, float: np.float64, complex: np.complex128}


def leaves(value: object, path: str = "") -> Iterator[tuple[str, NDArray[Any]]]:
    """Each with its path as C spells it, such as `.world.table.rows`. A number has no axes."""
    if isinstance(value, tuple):
        names = getattr(value, "_fields", None)
        steps = [f".{name}" for name in names] if names else [f"[{place}]" for place in range(len(value))]
        for step, part in zip(steps, value, strict=True):
            yield from leaves(part, path + step)
        return
    leaf = np.asarray(value, _SCALARS.get(type(value)))
    if not leaf.flags.c_contiguous or leaf.dtype.kind not in "biufcV":
        raise TypeError(f"{path} cannot be exported: it must be a number or a C-contiguous array of them.")
    yield path, leaf


def layout_of(value: object) -> list[tuple[str, str, int]]:
    """All that machine code assumes about a value: everything but its lengths and its contents."""
    return [(path, str(leaf.dtype.descr), leaf.ndim) for path, leaf in leaves(value)]
