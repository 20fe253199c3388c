"""The smooth curve through key values: a not-a-knot cubic spline, which starts afresh after each cut.

Such a spline is a B-spline whose knots are all its keys but the second and the last but one. It has
as many control points as keys, so a key costs one pose and no tangents.
"""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solver.body.arrays import Floats, Ints
from solver.body.splines import clamped_knots, hermite_weights, sparse_basis


class KeySpline:
    """frames: (keys,), increasing from 0. cuts: the frames, all keys, that follow a jump in the motion."""

    def __init__(self, frames: Ints, cuts: Ints, length: int) -> None:
        self._pieces = np.split(frames, np.searchsorted(frames, cuts))
        spans = np.split(np.arange(length), cuts)
        self._at_frames = sparse.block_diag(list(map(_basis, self._pieces, spans)), "csr")
        self._at_keys = self._at_frames[frames]
        self._controls = splu(self._at_keys.tocsc(), permc_spec="NATURAL")

    def sample(self, values: Floats) -> Floats:
        """The curve (frames, channels) through key `values` (keys, channels)."""
        return np.asarray(self._at_frames @ self._controls.solve(values))

    def pull_back(self, gradient: Floats) -> Floats:
        """The transpose of `sample`."""
        return np.asarray(self._controls.solve(self._at_frames.T @ gradient, trans="T"))

    def fit(self, signal: Floats) -> Floats:
        """The key values whose curve is nearest to `signal` (frames, channels), by least squares."""
        return np.asarray(self._at_keys @ self._gram.solve(self._at_frames.T @ signal))

    def precondition(self, gradient: Floats) -> Floats:
        """Applies the inverse of `pull_back(sample(·))`."""
        return np.asarray(self._at_keys @ self._gram.solve(self._at_keys.T @ gradient))

    def slopes(self, values: Floats) -> Floats:
        """The curve's change per frame at each key, (keys, channels)."""
        rates = sparse.block_diag([_basis(piece, piece, 1) for piece in self._pieces], "csr")
        return np.asarray(rates @ self._controls.solve(values))

    @cached_property
    def _gram(self) -> Any:
        return splu((self._at_frames.T @ self._at_frames).tocsc(), permc_spec="NATURAL")


def tangent_basis(frames: Ints, length: int) -> Any:
    """Sparse (length, keys): how the curve changes with the slope at each key, its values being held."""
    times = np.arange(length)
    before = np.minimum(np.searchsorted(frames, times, side="right"), len(frames) - 1) - 1
    span = frames[before + 1] - frames[before]
    weights = np.column_stack(hermite_weights((times - frames[before]) / span, span)[1::2])
    return _banded(weights, before, len(frames))


def _banded(weights: Floats, first: Ints, columns: int) -> Any:
    rows, width = weights.shape
    layout = (first[:, None] + np.arange(width)).ravel(), width * np.arange(rows + 1)
    return sparse.csr_array((weights.ravel(), *layout), shape=(rows, columns))


def _basis(keys: Ints, times: Ints, derivative: int = 0) -> Any:
    """Sparse (times, keys). Fewer than four keys give a constant, a line or a parabola."""
    if len(keys) < 4:
        powers, span = np.arange(len(keys)), max(keys[-1] - keys[0], 1)
        along = (times[:, None] - keys[0]) / span
        return sparse.csr_array((powers / span) ** derivative * along ** np.maximum(powers - derivative, 0))
    knots = clamped_knots(np.delete(keys, [1, len(keys) - 2]).astype(float))
    first, weights = sparse_basis(knots, times.astype(float), derivative)
    return _banded(weights, first, len(keys))
