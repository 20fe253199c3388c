"""Weighted least squares whose normal matrix is banded in time.

Each row of the lower triangle is stored from its first non-zero column to the diagonal, a
profile that Cholesky factorisation does not fill beyond. A node reaches back two nodes, and a
control point only to the steps under it, so time and memory grow linearly with the clip.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import kernel

TILE = 4  # rows are factorised in groups that share a profile, which keeps 16 sums in registers


class Jacobian(NamedTuple):
    """Sparse rows: row r has `slopes` in `columns` over starts[r]:starts[r + 1]. A column may repeat."""

    starts: Ints
    columns: Ints
    slopes: Floats


class Skyline(NamedTuple):
    """Entry (i, j), for first[i] <= j <= i, is values[origin[i] + j]. The size is a multiple of TILE."""

    first: Ints
    origin: Ints
    values: Floats


@kernel
def allocate(jacobian: Jacobian, unknowns: int) -> Skyline:
    """Room for JᵀJ with every row active."""
    size = (unknowns + TILE - 1) // TILE * TILE
    first, origin = np.arange(size), np.empty(size, np.int64)
    for row in range(len(jacobian.starts) - 1):
        least = size
        for k in range(jacobian.starts[row], jacobian.starts[row + 1]):
            least = min(least, jacobian.columns[k])
        for k in range(jacobian.starts[row], jacobian.starts[row + 1]):
            first[jacobian.columns[k]] = min(first[jacobian.columns[k]], least)
    used = 0
    for top in range(0, size, TILE):
        least = min(first[top], first[top + 1], first[top + 2], first[top + 3]) // TILE * TILE
        for i in range(top, top + TILE):
            first[i], origin[i] = least, used - least
            used += top + TILE - least
    return Skyline(first, origin, np.empty(used))


@kernel
def assemble(jacobian: Jacobian, weights: Floats, damping: Floats, matrix: Skyline) -> None:
    """JᵀWJ + diag(damping), for the rows whose weight is not zero."""
    starts, columns, slopes = jacobian
    values, origin = matrix.values, matrix.origin
    for k in range(len(values)):
        values[k] = 0.0
    for i in range(len(origin)):
        values[origin[i] + i] = damping[i] if i < len(damping) else 1.0
    for row in range(len(weights)):
        if weights[row] == 0.0:
            continue
        run, stop = starts[row], starts[row + 1]
        while run < stop:  # consecutive columns are added in one vectorised sweep
            column, length = columns[run], 1
            while run + length < stop and columns[run + length] == column + length:
                length += 1
            for k in range(starts[row], stop):
                if columns[k] >= column and slopes[k] != 0.0:
                    factor, source = weights[row] * slopes[k], np.uint64(run)
                    target = np.uint64(origin[columns[k]] + column)
                    for m in range(np.uint64(min(length, columns[k] - column + 1))):
                        values[target + np.uint64(m)] += factor * slopes[source + np.uint64(m)]
            run += length


@kernel
def factorise(matrix: Skyline) -> bool:
    """Replace the matrix by its Cholesky factor, with the diagonal inverted. False if it has none."""
    first, origin, v = matrix
    for i in range(0, len(first), TILE):
        for j in range(first[i], i + TILE, TILE):
            begin = max(first[i], first[j])
            a0, a1 = np.uint64(origin[i] + begin), np.uint64(origin[i + 1] + begin)
            a2, a3 = np.uint64(origin[i + 2] + begin), np.uint64(origin[i + 3] + begin)
            b0, b1 = np.uint64(origin[j] + begin), np.uint64(origin[j + 1] + begin)
            b2, b3 = np.uint64(origin[j + 2] + begin), np.uint64(origin[j + 3] + begin)
            s00 = s01 = s02 = s03 = s10 = s11 = s12 = s13 = 0.0
            s20 = s21 = s22 = s23 = s30 = s31 = s32 = s33 = 0.0
            n0 = np.uint64(j - begin)
            for step in range(n0):
                k = np.uint64(step)
                p, q, r, s = v[b0 + k], v[b1 + k], v[b2 + k], v[b3 + k]
                e, f, g, h = v[a0 + k], v[a1 + k], v[a2 + k], v[a3 + k]
                s00, s01, s02, s03 = s00 + e * p, s01 + e * q, s02 + e * r, s03 + e * s
                s10, s11, s12, s13 = s10 + f * p, s11 + f * q, s12 + f * r, s13 + f * s
                s20, s21, s22, s23 = s20 + g * p, s21 + g * q, s22 + g * r, s23 + g * s
                s30, s31, s32, s33 = s30 + h * p, s31 + h * q, s32 + h * r, s33 + h * s
            n1, n2, n3 = n0 + np.uint64(1), n0 + np.uint64(2), n0 + np.uint64(3)
            if i == j:
                d0 = 1.0 / np.sqrt(v[a0 + n0] - s00)
                l10, l20, l30 = (v[a1 + n0] - s10) * d0, (v[a2 + n0] - s20) * d0, (v[a3 + n0] - s30) * d0
                d1 = 1.0 / np.sqrt(v[a1 + n1] - s11 - l10 * l10)
                l21, l31 = (v[a2 + n1] - s21 - l20 * l10) * d1, (v[a3 + n1] - s31 - l30 * l10) * d1
                d2 = 1.0 / np.sqrt(v[a2 + n2] - s22 - l20 * l20 - l21 * l21)
                l32 = (v[a3 + n2] - s32 - l30 * l20 - l31 * l21) * d2
                d3 = 1.0 / np.sqrt(v[a3 + n3] - s33 - l30 * l30 - l31 * l31 - l32 * l32)
                if not np.isfinite(d3):
                    return False
                v[a0 + n0], v[a1 + n1], v[a2 + n2], v[a3 + n3] = d0, d1, d2, d3
                v[a1 + n0], v[a2 + n0], v[a3 + n0], v[a2 + n1], v[a3 + n1], v[a3 + n2] = (
                    l10,
                    l20,
                    l30,
                    l21,
                    l31,
                    l32,
                )
                continue
            d0, d1, d2, d3 = v[b0 + n0], v[b1 + n1], v[b2 + n2], v[b3 + n3]
            l10, l20, l30, l21, l31, l32 = (
                v[b1 + n0],
                v[b2 + n0],
                v[b3 + n0],
                v[b2 + n1],
                v[b3 + n1],
                v[b3 + n2],
            )
            rows = (
                (a0, s00, s01, s02, s03),
                (a1, s10, s11, s12, s13),
                (a2, s20, s21, s22, s23),
                (a3, s30, s31, s32, s33),
            )
            for a, p, q, r, s in rows:
                e = (v[a + n0] - p) * d0
                f = (v[a + n1] - q - e * l10) * d1
                g = (v[a + n2] - r - e * l20 - f * l21) * d2
                v[a + n0], v[a + n1], v[a + n2] = e, f, g
                v[a + n3] = (v[a + n3] - s - e * l30 - f * l31 - g * l32) * d3
    return True


@kernel
def least_squares_step(jacobian: Jacobian, pulls: Floats, factor: Skyline, unknowns: int) -> Floats:
    """−(JᵀWJ)⁻¹ Jᵀ pulls, where `pulls` (rows,) is each row's weight times its value."""
    first, origin, values = factor
    step = np.zeros(len(first))
    for row in range(len(pulls)):
        if pulls[row] != 0.0:
            for k in range(jacobian.starts[row], jacobian.starts[row + 1]):
                step[jacobian.columns[k]] -= pulls[row] * jacobian.slopes[k]
    for i in range(len(first)):
        entry, column, total = np.uint64(origin[i] + first[i]), np.uint64(first[i]), 0.0
        for m in range(np.uint64(i - first[i])):
            total += values[entry + np.uint64(m)] * step[column + np.uint64(m)]
        step[i] = (step[i] - total) * values[origin[i] + i]
    for i in range(len(first) - 1, -1, -1):
        entry, column = np.uint64(origin[i] + first[i]), np.uint64(first[i])
        solved = step[i] = step[i] * values[origin[i] + i]
        for m in range(np.uint64(i - first[i])):
            step[column + np.uint64(m)] -= solved * values[entry + np.uint64(m)]
    return step[:unknowns]


@kernel
def multiply_rows(jacobian: Jacobian, x: Floats, constants: Floats, values: Floats) -> None:
    """values = J x + constants, for the first len(constants) rows."""
    starts, columns, slopes = jacobian
    for row in range(len(constants)):
        total = constants[row]
        for k in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            total += slopes[k] * x[np.uint64(columns[k])]
        values[row] = total
