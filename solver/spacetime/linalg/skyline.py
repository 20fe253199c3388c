"""Weighted least squares whose normal matrix is banded in time.

The lower triangle is stored in panels of eight rows, each from its first non-zero column to the
diagonal, a profile that Cholesky factorisation does not fill beyond. A node reaches back two nodes,
and a control point only to the steps under it, so time and memory grow linearly with the clip.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.linalg.lanes import LANES, load, minus_scaled, plus_product, prefetch, scaled, store
from solver.spacetime.linalg.sparsity import Jacobian, Sparsity

# A long clip's factor does not fit the cache, so it is fetched this many values ahead of its use.
_AHEAD = 1024
_BEYOND_BAND = 8192  # while factorising, as the panels next in line are being added up already


class Skyline(NamedTuple):
    """Entry (i, j) is values[origin[i // 8] + 8 j + i % 8], for j from the tile of sparsity.first[i // 8] on.

    vector: one number for each row, as scratch. sums: eight for each, zero between calls.
    """

    sparsity: Sparsity
    origin: Ints
    values: Floats
    vector: Floats
    sums: Floats

    @classmethod
    def empty(cls, sparsity: Sparsity) -> "Skyline":
        first, size = sparsity.first & -LANES, LANES * len(sparsity.first)
        lengths = LANES * (np.arange(LANES, size + 1, LANES) - first)
        values = np.empty(lengths.sum() + 2 * LANES)  # the pivots are read a little past the last column
        to_cache_line = -values.__array_interface__["data"][0] // 8 % LANES
        origin = np.cumsum(lengths) - lengths - LANES * first
        return cls(sparsity, origin, values[to_cache_line:], np.empty(size), np.zeros(LANES * size))


@formula
def factorise_panel(matrix: Skyline, panel: int) -> bool:
    """Replace the next panel by its Cholesky factor, with the diagonal inverted. False if it has none."""
    first, origin, v = matrix.sparsity.first, matrix.origin, matrix.values
    for other in range(first[panel] >> 3, panel + 1):
        j = LANES * other
        tile, pivots = origin[panel] + LANES * j, origin[other] + LANES * j
        # Eight named sums stay in registers; an array of them would not.
        s0, s1, s2, s3 = load(v, tile), load(v, tile + 8), load(v, tile + 16), load(v, tile + 24)
        s4, s5, s6, s7 = load(v, tile + 32), load(v, tile + 40), load(v, tile + 48), load(v, tile + 56)
        for k in range(max(first[panel], first[other]), j):
            a, b = load(v, origin[panel] + LANES * k), v[np.uint64(origin[other] + LANES * k) :]
            s0, s1 = minus_scaled(s0, a, b[0]), minus_scaled(s1, a, b[1])
            s2, s3 = minus_scaled(s2, a, b[2]), minus_scaled(s3, a, b[3])
            s4, s5 = minus_scaled(s4, a, b[4]), minus_scaled(s5, a, b[5])
            s6, s7 = minus_scaled(s6, a, b[6]), minus_scaled(s7, a, b[7])
        for c in range(LANES):  # finish column c, then shift the later ones down
            at, b = tile + LANES * c, v[np.uint64(pivots + LANES * c + c) :]
            prefetch(v, at + _BEYOND_BAND)
            if other == panel:
                store(v, at, s0)
                if not b[0] > 0.0:
                    return False
                inverse = 1.0 / np.sqrt(b[0])
            else:
                inverse = b[0]
            a = scaled(s0, inverse)
            store(v, at, a)
            b[0] = inverse
            s0, s1 = minus_scaled(s1, a, b[1]), minus_scaled(s2, a, b[2])
            s2, s3 = minus_scaled(s3, a, b[3]), minus_scaled(s4, a, b[4])
            s4, s5 = minus_scaled(s5, a, b[5]), minus_scaled(s6, a, b[6])
            s6 = minus_scaled(s7, a, b[7])
    return True


@lean_kernel
def least_squares_step(jacobian: Jacobian, pulls: Floats, factor: Skyline, step: Floats) -> None:
    """step = −(JᵀWJ)⁻¹ Jᵀ pulls, and zero where held; `pulls` is each row's weight times its value."""
    (starts, columns, slopes), places, vector = jacobian, factor.sparsity.places, factor.vector
    for i in range(len(step)):
        step[i] = 0.0
    for row in range(len(pulls)):
        if pulls[row] != 0.0:
            for k in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
                step[np.uint64(columns[k])] -= pulls[row] * slopes[k]
    for i in range(len(vector) - LANES, len(vector)):
        vector[i] = 0.0
    for i in range(len(step)):
        if places[i] >= 0:
            vector[np.uint64(places[i])] = step[i]
    _substitute(factor)
    for i in range(len(step)):
        step[i] = vector[np.uint64(places[i])] if places[i] >= 0 else 0.0


@formula
def _substitute(factor: Skyline) -> None:
    """Divide `vector` by the matrix: forwards through the factor, then back through its transpose."""
    (_, origin, v, step, sums), first = factor, factor.sparsity.first
    for panel in range(len(first)):
        top, base, total = LANES * panel, origin[panel], load(step, LANES * panel)
        for j in range(first[panel], top):
            prefetch(v, base + LANES * j + _AHEAD)
            total = minus_scaled(total, load(v, base + LANES * j), step[np.uint64(j)])
        store(step, top, total)
        for c in range(LANES):
            prefetch(v, base + LANES * (top + c) + _AHEAD)
            column, part = v[base + LANES * (top + c) :], step[top:]
            part[c] *= column[c]
            for r in range(c + 1, LANES):
                part[r] -= column[r] * part[c]
    for panel in range(len(first) - 1, -1, -1):
        top, base = LANES * panel, origin[panel]
        for c in range(LANES - 1, -1, -1):
            prefetch(v, base + LANES * (top + c) - _AHEAD)
            column, part, gathered = v[base + LANES * (top + c) :], step[top:], sums[LANES * (top + c) :]
            rest = part[c]
            for r in range(LANES):
                rest -= gathered[r] + (column[r] * part[r] if r > c else 0.0)
                gathered[r] = 0.0
            part[c] = rest * column[c]
        solved = load(step, top)
        for j in range(top - 1, first[panel] - 1, -1):
            prefetch(v, base + LANES * j - _AHEAD)
            store(sums, LANES * j, plus_product(load(sums, LANES * j), load(v, base + LANES * j), solved))
