"""The normal matrix JᵀWJ, added up from a sparse Jacobian's rows and factorised as it grows."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.linalg.lanes import LANES, item, load, scaled, store, zeros
from solver.spacetime.linalg.skyline import Skyline, factorise_panel
from solver.spacetime.linalg.sparsity import BATCHES, REACHED, SHORT_ROWS, Jacobian, Sparsity
from solver.spacetime.linalg.tiles import load_tile, minus_outer, store_tile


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
        panels = len(sparsity.first)
        rows = np.diff(sparsity.batches).max(initial=0)
        return cls(
            np.full(panels, -1), np.empty(panels, int), np.zeros((panels, LANES * rows)), np.empty(rows)
        )


@lean_kernel
def factorise(jacobian: Jacobian, weights: Floats, damping: float, batch: Batch, matrix: Skyline) -> bool:
    """Fill the matrix with the Cholesky factor of JᵀWJ + damping·I. False if it has none.

    Each panel is cleared, added up and factorised while it is in the cache, however long the clip.
    """
    sparsity = matrix.sparsity
    due = sparsity.due
    for panel in range(len(sparsity.first)):
        for fresh in range(due[panel, REACHED], due[panel + 1, REACHED]):
            _clear(matrix, fresh, damping)
        _add_short_rows(
            jacobian, weights, sparsity.short[due[panel, SHORT_ROWS] : due[panel + 1, SHORT_ROWS]], matrix
        )
        for b in range(due[panel, BATCHES], due[panel + 1, BATCHES]):
            rows = sparsity.batched[sparsity.batches[b] : sparsity.batches[b + 1]]
            active, touched = _spread(jacobian, weights, rows, sparsity.places, batch)
            _add_batch(batch, active, touched, matrix)
            for slot in range(touched):
                batch.slots[batch.panels[slot]] = -1
                for k in range(active):
                    store(batch.slopes[slot], LANES * k, zeros())
        if not factorise_panel(matrix, panel):
            return False
    return True


@formula
def _clear(matrix: Skyline, panel: int, damping: float) -> None:
    origin = matrix.origin[panel]
    top = LANES * panel
    for j in range(matrix.sparsity.first[panel] & -LANES, top + LANES):
        store(matrix.values, origin + LANES * j, zeros())
    for r in range(LANES):
        matrix.values[np.uint64(origin + LANES * (top + r) + r)] = damping


@formula
def _add_short_rows(jacobian: Jacobian, weights: Floats, rows: Ints, matrix: Skyline) -> None:
    starts, columns, slopes = jacobian
    places = matrix.sparsity.places
    for row in rows:
        weight = item(weights, row)
        if weight == 0.0:
            continue
        first = item(starts, row)
        for a in range(first, item(starts, row + 1)):
            i = item(places, item(columns, a))
            if i < 0:
                continue
            factor = weight * item(slopes, a)
            _add_entry(matrix, i, i, factor * item(slopes, a))
            for b in range(first, a):
                j = item(places, item(columns, b))
                if j >= 0:
                    _add_entry(matrix, max(i, j), min(i, j), (1 + (i == j)) * factor * item(slopes, b))


@formula
def _add_entry(matrix: Skyline, i: int, j: int, amount: float) -> None:
    matrix.values[np.uint64(item(matrix.origin, i >> 3) + LANES * j + (i & 7))] += amount


@formula
def _spread(jacobian: Jacobian, weights: Floats, rows: Ints, places: Ints, batch: Batch) -> tuple[int, int]:
    """Fill the batch, and count its active rows and touched panels."""
    starts, columns, slopes = jacobian
    active = touched = 0
    for row in rows:
        if item(weights, row) == 0.0:
            continue
        for k in range(item(starts, row), item(starts, row + 1)):
            slope = item(slopes, k)
            place = item(places, item(columns, k))
            if place < 0:
                continue
            slot = item(batch.slots, place >> 3)
            if slot < 0:
                slot = touched
                batch.slots[place >> 3] = slot
                batch.panels[slot] = place >> 3
                touched += 1
            batch.slopes[np.uint64(slot), np.uint64(LANES * active + (place & 7))] += slope
        batch.weights[active] = item(weights, row)
        active += 1
    return active, touched


@formula
def _add_batch(batch: Batch, active: int, touched: int, matrix: Skyline) -> None:
    """Each tile stays in registers while all the rows are added to it."""
    stride = batch.slopes.shape[1]
    for slot in range(touched):
        panel = item(batch.panels, slot)
        left = item(matrix.sparsity.first, panel) & -LANES
        for other in range(touched):
            j = LANES * item(batch.panels, other)
            if not left <= j <= LANES * panel:
                continue
            at = item(matrix.origin, panel) + LANES * j
            tile = load_tile(matrix.values, at)
            for k in range(active):
                column = scaled(load(batch.slopes, stride * slot + LANES * k), -item(batch.weights, k))
                tile = minus_outer(tile, column, batch.slopes, stride * other + LANES * k)
            store_tile(matrix.values, at, tile)
