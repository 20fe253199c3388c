"""The normal matrix JᵀWJ, added up from a sparse Jacobian's rows and factorised as it grows."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.linalg.lanes import LANES, load, minus_scaled, scaled, store
from solver.spacetime.linalg.skyline import Skyline, factorise_panel
from solver.spacetime.linalg.sparsity import Jacobian, Sparsity


class Batch(NamedTuple):
    """Scratch memory: one batch's active rows, spread out over the panels that they touch.

    slots: (panels,), a touched panel's index in `panels` and `slopes`, and otherwise −1.
    slopes: (slots, 8 × rows), zero between batches. weights: (rows,).
    """

    slots: Ints
    panels: Ints
    slopes: Floats
    weights: Floats

    @classmethod
    def empty(cls, sparsity: Sparsity) -> "Batch":
        panels, rows = len(sparsity.first), np.diff(sparsity.batches).max(initial=0)
        return cls(
            np.full(panels, -1), np.empty(panels, int), np.zeros((panels, LANES * rows)), np.empty(rows)
        )


@lean_kernel
def factorise(jacobian: Jacobian, weights: Floats, damping: float, batch: Batch, matrix: Skyline) -> bool:
    """Fill the matrix with the Cholesky factor of JᵀWJ + damping·I. False if it has none.

    Each panel is cleared, added up and factorised while it is in the cache, however long the clip.
    """
    sparsity, due = matrix.sparsity, matrix.sparsity.due
    for panel in range(len(sparsity.first)):
        for fresh in range(due[panel, 2], due[panel + 1, 2]):
            _clear(matrix, fresh, damping)
        _add_short_rows(jacobian, weights, sparsity.short[due[panel, 0] : due[panel + 1, 0]], matrix)
        for b in range(due[panel, 1], due[panel + 1, 1]):
            rows = sparsity.batched[sparsity.batches[b] : sparsity.batches[b + 1]]
            active, touched = _spread(jacobian, weights, rows, sparsity.places, batch)
            _add_batch(batch, active, touched, matrix)
            for slot in range(touched):
                batch.slots[batch.panels[slot]] = -1
                for k in range(LANES * active):
                    batch.slopes[slot, k] = 0.0
        if not factorise_panel(matrix, panel):
            return False
    return True


@formula
def _clear(matrix: Skyline, panel: int, damping: float) -> None:
    origin, left, top = matrix.origin[panel], matrix.sparsity.first[panel] & -LANES, LANES * panel
    values = matrix.values[origin + LANES * left : origin + LANES * (top + LANES)]
    for k in range(len(values)):
        values[k] = 0.0
    for r in range(LANES):
        matrix.values[origin + LANES * (top + r) + r] = damping


@formula
def _add_short_rows(jacobian: Jacobian, weights: Floats, rows: Ints, matrix: Skyline) -> None:
    (starts, columns, slopes), places = jacobian, matrix.sparsity.places
    for row in rows:
        if weights[row] == 0.0:
            continue
        entries = range(np.uint64(starts[row]), np.uint64(starts[row + 1]))
        for a in entries:
            i = places[np.uint64(columns[a])]
            if i < 0:
                continue
            at, factor = matrix.origin[np.uint64(i >> 3)] + (i & 7), weights[row] * slopes[a]
            for b in entries:
                j = places[np.uint64(columns[b])]
                if 0 <= j <= i:
                    matrix.values[np.uint64(at + LANES * j)] += factor * slopes[b]


@formula
def _spread(jacobian: Jacobian, weights: Floats, rows: Ints, places: Ints, batch: Batch) -> tuple[int, int]:
    """Fill the batch, and count its active rows and touched panels."""
    (starts, columns, slopes), active, touched = jacobian, 0, 0
    for row in rows:
        if weights[row] == 0.0:
            continue
        for k in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            place = places[np.uint64(columns[k])]
            if place < 0:
                continue
            slot = batch.slots[np.uint64(place >> 3)]
            if slot < 0:
                slot, batch.slots[place >> 3], batch.panels[touched] = touched, touched, place >> 3
                touched += 1
            batch.slopes[np.uint64(slot), np.uint64(LANES * active + (place & 7))] += slopes[k]
        batch.weights[active] = weights[row]
        active += 1
    return active, touched


@formula
def _add_batch(batch: Batch, active: int, touched: int, matrix: Skyline) -> None:
    """Each tile stays in registers while all the rows are added to it."""
    v = matrix.values
    for slot in range(touched):
        panel, mine = batch.panels[slot], batch.slopes[slot]
        for other in range(touched):
            j, theirs = LANES * batch.panels[other], batch.slopes[other]
            if not matrix.sparsity.first[panel] & -LANES <= j <= LANES * panel:
                continue
            tile = matrix.origin[panel] + LANES * j
            s0, s1, s2, s3 = load(v, tile), load(v, tile + 8), load(v, tile + 16), load(v, tile + 24)
            s4, s5, s6, s7 = load(v, tile + 32), load(v, tile + 40), load(v, tile + 48), load(v, tile + 56)
            for k in range(active):
                a, b = scaled(load(mine, LANES * k), -batch.weights[k]), theirs[np.uint64(LANES * k) :]
                s0, s1 = minus_scaled(s0, a, b[0]), minus_scaled(s1, a, b[1])
                s2, s3 = minus_scaled(s2, a, b[2]), minus_scaled(s3, a, b[3])
                s4, s5 = minus_scaled(s4, a, b[4]), minus_scaled(s5, a, b[5])
                s6, s7 = minus_scaled(s6, a, b[6]), minus_scaled(s7, a, b[7])
            for k, sums in enumerate((s0, s1, s2, s3, s4, s5, s6, s7)):
                store(v, tile + LANES * k, sums)
