"""Where a least-squares problem's numbers lie, in its Jacobian and in its normal matrix."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Bools, Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.linalg.lanes import LANES

SHORT_ROWS, BATCHES, REACHED = range(3)  # the columns of `Sparsity.due`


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
    first: (panels,), the first column that can be non-zero.
    short: the rows in no batch. Batch b is batched[batches[b]:batches[b + 1]]. Both are in the order of
    the first panel that they touch.
    due: (panels + 1, 3), how many short rows and batches touch the panels before this one, and how many
    panels those reach.
    """

    places: Ints
    first: Ints
    short: Ints
    batched: Ints
    batches: Ints
    due: Ints

    @classmethod
    def of(cls, jacobian: Jacobian, order: Ints, unknowns: int, labels: Ints) -> "Sparsity":
        """`order` lists the unknowns that are not held. Last rows with equal `labels` share most columns."""
        places, first = np.full(unknowns, -1), np.arange(0, len(order), LANES)
        places[order] = np.arange(len(order))
        opens, reaches = np.empty((2, len(jacobian.starts) - 1), np.int64)
        _measure(jacobian, places, first, opens, reaches)
        loose, earliest = len(opens) - len(labels), np.full(labels.max(initial=0) + 1, len(first))
        np.minimum.at(earliest, labels, opens[loose:])
        opens[loose:] = earliest[labels]
        short = np.argsort(opens[:loose].astype(np.min_scalar_type(len(first))), kind="stable")
        ranked = np.lexsort((labels, opens[loose:]))
        batches = np.flatnonzero(np.diff(labels[ranked], prepend=-1, append=-1))
        panels, reach = np.arange(len(first) + 1), np.arange(len(first) + 2)
        np.maximum.at(reach, opens + 1, reaches)
        due = [np.searchsorted(opens[rows], panels) for rows in (short, loose + ranked[batches[:-1]])]
        return cls(
            places, first, short, loose + ranked, batches, np.c_[*due, np.maximum.accumulate(reach[:-1])]
        )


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
def _measure(jacobian: Jacobian, places: Ints, first: Ints, opens: Ints, reaches: Ints) -> None:
    """Lower `first` until the panels hold JᵀJ. Row r touches only the panels opens[r]:reaches[r]."""
    starts, columns, _ = jacobian
    for row in range(len(opens)):
        entries = range(np.uint64(starts[row]), np.uint64(starts[row + 1]))
        least, most = LANES * len(first), -1
        for k in entries:
            place = places[np.uint64(columns[k])]
            if place >= 0:
                least, most = min(least, place), max(most, place)
        opens[row], reaches[row] = least >> 3, (most >> 3) + 1
        for k in entries:
            place = places[np.uint64(columns[k])]
            if place >= 0:
                first[np.uint64(place >> 3)] = min(first[np.uint64(place >> 3)], least)
