"""Where a least-squares problem's numbers lie, in its Jacobian and in its normal matrix."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Bools, Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.lanes import LANES


class Jacobian(NamedTuple):
    """Sparse rows: row r has `slopes` in `columns` over starts[r]:starts[r + 1]. A column may repeat."""

    starts: Ints
    columns: Ints
    slopes: Floats


@formula
def row_product(jacobian: Jacobian, row: int, x: Floats) -> float:
    starts, columns, slopes = jacobian
    total = 0.0
    for k in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
        total += slopes[k] * x[np.uint64(columns[k])]
    return total


class Sparsity(NamedTuple):
    """The normal matrix is cut into panels of eight rows, and long Jacobian rows into batches.

    places: (unknowns,), each one's row in the matrix, or −1 if it is held.
    first: (panels,), the first column that can be non-zero, a multiple of eight.
    batched: the Jacobian's last rows, so ordered that batch b is batched[batches[b]:batches[b + 1]].
    """

    places: Ints
    first: Ints
    batched: Ints
    batches: Ints

    @classmethod
    def of(cls, jacobian: Jacobian, order: Ints, unknowns: int, labels: Ints) -> "Sparsity":
        """`order` lists the unknowns that are not held. Last rows with equal `labels` share most columns."""
        places, first = np.full(unknowns, -1), np.arange(0, len(order), LANES)
        places[order] = np.arange(len(order))
        _widen(jacobian, places, first)
        ranked = np.argsort(labels, kind="stable")
        batches = np.flatnonzero(np.diff(labels[ranked], prepend=-np.inf, append=np.inf))
        return cls(places, first, ranked + len(jacobian.starts) - 1 - len(labels), batches)


def elimination_order(held: Bools, before: Ints) -> Ints:
    """The unknowns that are not `held`. The last len(before) of them go in ahead of those that it names.

    Each of these reaches far back, and so does its whole panel. So they are gathered into whole panels.
    """
    band = len(held) - len(before)
    banded, ranked = np.flatnonzero(~held[:band]), np.argsort(before, kind="stable")
    ranked = ranked[~held[band + ranked]]
    latest = ranked[np.minimum(np.arange(len(ranked)) | (LANES - 1), len(ranked) - 1)]
    positions = (np.searchsorted(banded, before[latest]) + LANES - 1) & -LANES
    return np.insert(banded, np.minimum(positions, len(banded)), band + ranked)


@lean_kernel
def _widen(jacobian: Jacobian, places: Ints, first: Ints) -> None:
    """Lower `first` until the panels hold JᵀJ with every row active."""
    starts, columns, _ = jacobian
    for row in range(len(starts) - 1):
        entries, least = range(np.uint64(starts[row]), np.uint64(starts[row + 1])), len(places)
        for k in entries:
            place = places[np.uint64(columns[k])]
            if place >= 0:
                least = min(least, place)
        for k in entries:
            place = places[np.uint64(columns[k])]
            if place >= 0:
                first[np.uint64(place >> 3)] = min(first[np.uint64(place >> 3)], least & -LANES)
