"""Weighted least squares whose normal matrix is banded in time.

The lower triangle is stored in panels of eight rows, each from its first non-zero column to the
diagonal, a profile that Cholesky factorisation does not fill beyond. A node reaches back two nodes,
and a control point only to the steps under it, so time and memory grow linearly with the clip.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, kernel, lean_kernel
from solver.spacetime.lanes import LANES, load, minus_scaled, plus_product, scaled, store


class Jacobian(NamedTuple):
    """Sparse rows: row r has `slopes` in `columns` over starts[r]:starts[r + 1]. A column may repeat."""

    starts: Ints
    columns: Ints
    slopes: Floats


class Skyline(NamedTuple):
    """Entry (i, j) is values[origin[i // 8] + 8 j + i % 8], for j from first[i // 8] on.

    work: eight numbers for each unknown, zero between calls.
    """

    first: Ints
    origin: Ints
    values: Floats
    work: Floats

    @classmethod
    def empty(cls, first: Ints) -> "Skyline":
        lengths = LANES * (LANES * np.arange(1, len(first) + 1) - first)
        values = np.empty(lengths.sum() + 2 * LANES)  # `factorise` reads a little past the last column
        aligned = values[
            -values.__array_interface__["data"][0] // 8 % LANES :
        ]  # a panel column is a cache line
        return cls(
            first, np.cumsum(lengths) - lengths - LANES * first, aligned, np.zeros(LANES**2 * len(first))
        )


@kernel
def profile(jacobian: Jacobian, unknowns: int) -> Ints:
    """`Skyline.first` for JᵀJ with every row active."""
    starts, columns, _ = jacobian
    first = np.empty((unknowns + LANES - 1) // LANES, np.int64)
    for panel in range(len(first)):
        first[panel] = LANES * panel
    for row in range(len(starts) - 1):
        least = unknowns
        for k in range(starts[row], starts[row + 1]):
            least = min(least, columns[k])
        for k in range(starts[row], starts[row + 1]):
            first[columns[k] >> 3] = min(first[columns[k] >> 3], least & -LANES)
    return first


@lean_kernel
def assemble(jacobian: Jacobian, weights: Floats, damping: float, matrix: Skyline) -> None:
    """JᵀWJ + damping·I, for the rows whose weight is not zero."""
    starts, columns, slopes = jacobian
    first, origin, values, dense = matrix
    for k in range(len(values)):
        values[k] = 0.0
    for i in range(LANES * len(first)):
        values[origin[i >> 3] + LANES * i + (i & 7)] = damping
    for row in range(len(weights)):
        weight, entries = weights[row], range(np.uint64(starts[row]), np.uint64(starts[row + 1]))
        if weight == 0.0:
            continue
        if starts[row + 1] - starts[row] < LANES:
            for a in entries:
                i = columns[a]
                at, factor = origin[np.uint64(i >> 3)] + (i & 7), weight * slopes[a]
                for b in entries:
                    if columns[b] <= i:
                        values[np.uint64(at + LANES * columns[b])] += factor * slopes[b]
            continue
        low, high = len(dense), 0
        for a in entries:
            dense[np.uint64(columns[a])] += slopes[a]
            low, high = min(low, columns[a]), max(high, columns[a])
        for panel in range(high >> 3, (low >> 3) - 1, -1):
            part, base, touched = load(dense, LANES * panel), origin[panel], False
            for j in range(LANES):
                touched |= dense[np.uint64(LANES * panel + j)] != 0.0
            if not touched:
                continue
            for j in range(max(low, first[panel]), LANES * panel + LANES):
                at = base + LANES * j
                store(values, at, minus_scaled(load(values, at), part, -weight * dense[np.uint64(j)]))
            for j in range(LANES * panel, LANES * panel + LANES):
                dense[np.uint64(j)] = 0.0


@lean_kernel
def factorise(matrix: Skyline) -> bool:
    """Replace the matrix by its Cholesky factor, with the diagonal inverted. False if it has none."""
    first, origin, v, _ = matrix
    for panel in range(len(first)):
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
    """step = −(JᵀWJ)⁻¹ Jᵀ pulls, in whole panels; `pulls` is each row's weight times its value."""
    starts, columns, slopes = jacobian
    first, origin, v, sums = factor
    for i in range(len(step)):
        step[i] = 0.0
    for row in range(len(pulls)):
        if pulls[row] != 0.0:
            for k in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
                step[np.uint64(columns[k])] -= pulls[row] * slopes[k]
    for panel in range(len(first)):
        top, base, total = LANES * panel, origin[panel], load(step, LANES * panel)
        for j in range(first[panel], top):
            total = minus_scaled(total, load(v, base + LANES * j), step[np.uint64(j)])
        store(step, top, total)
        for c in range(LANES):
            column, part = v[base + LANES * (top + c) :], step[top:]
            part[c] *= column[c]
            for r in range(c + 1, LANES):
                part[r] -= column[r] * part[c]
    for panel in range(len(first) - 1, -1, -1):
        top, base = LANES * panel, origin[panel]
        for c in range(LANES - 1, -1, -1):
            column, part, gathered = v[base + LANES * (top + c) :], step[top:], sums[LANES * (top + c) :]
            rest = part[c]
            for r in range(LANES):
                rest -= gathered[r] + (column[r] * part[r] if r > c else 0.0)
                gathered[r] = 0.0
            part[c] = rest * column[c]
        solved = load(step, top)
        for j in range(first[panel], top):
            store(sums, LANES * j, plus_product(load(sums, LANES * j), load(v, base + LANES * j), solved))


@formula
def row_product(jacobian: Jacobian, row: int, x: Floats) -> float:
    starts, columns, slopes = jacobian
    total = 0.0
    for k in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
        total += slopes[k] * x[np.uint64(columns[k])]
    return total
