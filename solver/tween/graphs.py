"""Connected parts of a graph, and least squares over its edges."""

from collections.abc import Callable

import numpy as np

from solver.body.arrays import Floats, Ints, dense


def connected_parts(nodes: int, edges: Ints) -> Ints:
    """A number (nodes,) for each node's part, counting from 0. `edges` is (edges, 2)."""
    roots = np.arange(nodes)
    while (apart := (ends := roots[edges])[:, 0] != ends[:, 1]).any():
        np.minimum.at(roots, ends[apart].max(1), ends[apart].min(1))
        while not np.array_equal(roots, higher := roots[roots]):
            roots = higher
    return np.unique(roots, return_inverse=True)[1]


def sums_by(groups: Ints, rows: Floats, count: int) -> Floats:
    """The sum (count, columns) of the `rows` in each group."""
    return np.column_stack([np.bincount(groups, column, count) for column in rows.T])


def means_by(groups: Ints, rows: Floats, weights: Floats) -> Floats:
    totals = np.bincount(groups, weights)
    return sums_by(groups, rows * weights[:, None], len(totals)) / np.maximum(totals, 1e-300)[:, None]


class Laplacian:
    """The matrix of Σ w |xᵢ − xⱼ|² over `edges`, factorised once. One node of each part is held at 0."""

    def __init__(self, edges: Ints, weights: Floats, parts: Ints) -> None:
        nodes, (i, j) = len(parts), edges.T
        diagonal = np.bincount(edges.ravel(), np.repeat(weights, 2), nodes).astype(float)
        held = np.unique(parts, return_index=True)[1]
        diagonal[held] += np.maximum(diagonal[held], 1.0)  # a spring: loads sum to zero, so it stays slack
        every = np.arange(nodes)
        cells, place = np.unique(np.r_[i, j, every] * nodes + np.r_[j, i, every], return_inverse=True)
        values = np.bincount(place, np.r_[-weights, -weights, diagonal])
        starts = np.searchsorted(cells, np.arange(nodes + 1) * nodes)
        self._solve = _factorised(dense(starts, np.int32), dense(cells % nodes, np.int32), dense(values))

    def solve(self, loads: Floats) -> Floats:
        """`loads` (nodes, columns) must sum to zero over each part."""
        return self._solve(dense(loads))


def _factorised(starts: Ints, rows: Ints, values: Floats) -> Callable[[Floats], Floats]:
    """By cholespy where it is installed: it solves two or three times as fast, and spares a game SciPy."""
    nodes = len(starts) - 1
    try:
        from cholespy import CholeskySolverD, MatrixType
    except ImportError:
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        matrix = csc_array((values, rows, starts), shape=(nodes, nodes))
        lower_upper = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        return lambda loads: dense(lower_upper.solve(loads))
    factor = CholeskySolverD(nodes, starts, rows, values, MatrixType.CSC)

    def solve(loads: Floats) -> Floats:
        result = np.empty(loads.shape)
        factor.solve(loads, result)
        return result

    return solve
