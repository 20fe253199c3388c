"""Euler angles, which exist only in files. Axes (0, 1, 2) mean the product Rx·Ry·Rz; angles are radians.

SciPy's would take longer to import than a file takes to read, and its curves jump at gimbal lock.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.body import algebra
from solver.body import rotations as rot
from solver.body.arrays import Floats

_LOCKED = 1e-7  # cosine of the middle angle below which the outer two turn about the same line


def from_euler(angles: Floats, axes: Sequence[int]) -> Floats:
    """Quaternions (..., 4) from angles (..., len(axes))."""
    halves = np.ascontiguousarray(np.moveaxis(angles, -1, 0)) / 2
    result: Any = (0.0, 0.0, 0.0, 1.0)
    for axis, sine, cosine in zip(axes, np.sin(halves), np.cos(halves), strict=True):
        result = algebra.multiply(result, (*(sine if k == axis else 0.0 for k in range(3)), cosine))
    return np.stack([np.broadcast_to(part, angles.shape[:-1]) for part in result], axis=-1)


def to_euler(rotations: Floats, axes: Sequence[int]) -> Floats:
    """Continuous curves (frames, 3) about three different axes, from quaternions (frames, 4).

    Every rotation has two sets of angles. Each frame takes the one nearer to the frame before, and whole
    turns are added, so a somersault's curve runs on through 90° and 180°.
    """
    angles = _principal(rot.to_matrix(rotations), axes)
    other = np.pi + angles * [1, -1, 1]
    switches = _distance(other[1:], angles[:-1]) < _distance(angles[1:], angles[:-1])
    starts_other = _distance(other[:1], 0 * other[:1]) < _distance(angles[:1], 0 * other[:1])
    use_other = np.cumsum(np.concatenate([starts_other, switches])) % 2 == 1
    return np.unwrap(_wrapped(np.where(use_other[:, None], other, angles)), axis=0)


def _principal(matrices: Floats, axes: Sequence[int]) -> Floats:
    i, j, k = axes
    sign = 1 if (j - i) % 3 == 1 else -1
    cosine = np.hypot(matrices[:, i, i], matrices[:, i, j])
    middle = np.arctan2(sign * matrices[:, i, k], cosine)
    first = np.arctan2(-sign * matrices[:, j, k], matrices[:, k, k])
    free = cosine > _LOCKED
    first = np.where(free, first, 0.0)
    first = first[np.maximum.accumulate(np.where(free, np.arange(len(free)), free.argmax()))]
    # Row j with the first turn undone gives the last angle, and stays exact in gimbal lock.
    row = np.cos(first)[:, None] * matrices[:, j] + sign * np.sin(first)[:, None] * matrices[:, k]
    return np.stack([first, middle, np.arctan2(sign * row[:, i], row[:, j])], axis=-1)


def _wrapped(angles: Floats) -> Floats:
    return np.asarray((angles + np.pi) % (2 * np.pi) - np.pi)


def _distance(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.abs(_wrapped(a - b)).sum(-1))
