"""Gauss–Newton steps: banded in the control points, with the key times as a narrow border."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import solveh_banded

from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import lean_kernel


class Rows(NamedTuple):
    """A sparse Jacobian. columns, values: (rows, entries); columns do not decrease along a row."""

    columns: Ints
    values: Floats

    def matrix(self, size: int) -> Floats:
        """(rows, size), in full."""
        full = np.zeros((len(self.values), size))
        np.put_along_axis(full, self.columns, self.values, axis=1)
        return full


class NormalEquations:
    def __init__(self, size: int, bandwidth: int, blocks: Sequence[Rows], sides: Floats) -> None:
        """`sides` (all rows, 1 + times) holds the residuals, then their derivatives by the key times."""
        self._band, self._products = np.zeros((size, bandwidth)), np.zeros((size, sides.shape[1]))
        self._corner = sides.T @ sides
        row = 0
        for columns, values in blocks:
            own = dense(sides[row : row + len(values)])
            _accumulate(dense(columns, np.int64), dense(values), own, self._band, self._products)
            row += len(values)

    def step(self, damping: float) -> tuple[Floats, Floats]:
        """Changes of the shifts (size,) and of the free key times, with `damping` added to the diagonal."""
        band = self._band.copy()
        band[:, 0] += damping
        solved = solveh_banded(band.T, self._products, lower=True, overwrite_ab=True, check_finite=False)
        reduced = (self._corner - self._products.T @ solved)[1:]
        times = -np.linalg.solve(reduced[:, 1:] + 100 * damping * np.eye(len(reduced)), reduced[:, 0])
        return -solved[:, 0] - solved[:, 1:] @ times, times


@lean_kernel
def _accumulate(columns: Ints, values: Floats, sides: Floats, band: Floats, products: Floats) -> None:
    for row in range(len(values)):
        for a in range(values.shape[1]):
            value, column = values[row, a], columns[row, a]
            if value != 0.0:
                for b in range(a, values.shape[1]):
                    band[column, columns[row, b] - column] += value * values[row, b]
                for side in range(sides.shape[1]):
                    products[column, side] += value * sides[row, side]
