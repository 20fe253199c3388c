"""Rotations batched over leading axes: quaternions (..., 4) as xyzw, vectors (..., 3), radians.

These are `algebra`'s formulas, so that Python and the kernels agree. SciPy's `Rotation` could not serve both.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solver.body import algebra
from solver.body.arrays import Floats

IDENTITY = np.array([0.0, 0.0, 0.0, 1.0])


def _components(array: ArrayLike) -> list[Floats]:
    values = np.asarray(array, dtype=float)
    return [values[..., k] for k in range(values.shape[-1])]


def _batched(formula: Callable[..., Any], *arrays: ArrayLike) -> Floats:
    return np.stack(formula(*map(_components, arrays)), axis=-1)


def identity(*shape: int) -> Floats:
    return np.tile(IDENTITY, (*shape, 1))


def multiply(a: ArrayLike, b: ArrayLike) -> Floats:
    """The rotation b followed by a."""
    return _batched(algebra.multiply, a, b)


def inverse(q: ArrayLike) -> Floats:
    return _batched(algebra.inverse, q)


def normalise(q: ArrayLike) -> Floats:
    return _batched(algebra.normalise, q)


def rotate(q: ArrayLike, vectors: ArrayLike) -> Floats:
    return _batched(algebra.rotate, q, vectors)


def unit(vectors: ArrayLike) -> Floats:
    """Unit vectors; a zero vector stays zero."""
    return _batched(algebra.unit, vectors)


def exp(rotation_vectors: ArrayLike) -> Floats:
    return _batched(algebra.exp, rotation_vectors)


def log(q: ArrayLike) -> Floats:
    """Rotation vectors of length at most π."""
    return _batched(algebra.log, q)


def slerp(a: ArrayLike, b: ArrayLike, fraction: ArrayLike) -> Floats:
    """The short way from a to b; `fraction` (...) broadcasts against the leading axes."""
    return np.stack(algebra.slerp(_components(a), _components(b), np.asarray(fraction)), axis=-1)


def yaw(angles: ArrayLike) -> Floats:
    """Turns (...) about +Y."""
    return np.stack(algebra.yaw(np.asarray(angles, dtype=float)), axis=-1)


def angle_between(a: ArrayLike, b: ArrayLike) -> Floats:
    """The angle (...) of the shortest rotation from quaternion a to b."""
    return np.asarray(np.linalg.norm(log(multiply(inverse(a), b)), axis=-1))


def continuous(q: Floats) -> Floats:
    """The same rotations (frames, ..., 4), signed so that neighbouring frames never oppose."""
    signs = np.ones(q.shape[:-1])
    signs[1:] = np.cumprod(np.where((q[1:] * q[:-1]).sum(-1) < 0, -1.0, 1.0), axis=0)
    return q * signs[..., None]


def swing(start: ArrayLike, end: ArrayLike) -> Floats:
    """The shortest rotation that takes direction `start` to direction `end`."""
    a, b = np.broadcast_arrays(unit(start), unit(end))
    w = 1.0 + (a * b).sum(-1, keepdims=True)
    any_normal = np.cross(a, np.eye(3)[np.abs(a).argmin(-1)])
    return normalise(np.concatenate([np.where(w < 1e-12, any_normal, np.cross(a, b)), w], axis=-1))


def align(start: ArrayLike, start_side: ArrayLike, end: ArrayLike, end_side: ArrayLike) -> Floats:
    """The rotation that takes `start` to `end` exactly, and `start_side` as near to `end_side` as it can."""
    first, axis = swing(start, end), unit(end)
    a, b = np.cross(axis, rotate(first, start_side)), np.cross(axis, np.asarray(end_side))
    twist = np.arctan2((np.cross(a, b) * axis).sum(-1), (a * b).sum(-1))
    return multiply(exp(axis * twist[..., None]), first)


def to_matrix(q: ArrayLike) -> Floats:
    """Matrices (..., 3, 3) that act on column vectors."""
    return np.swapaxes(rotate(np.asarray(q)[..., None, :], np.eye(3)), -1, -2)


def from_matrix(matrices: Floats) -> Floats:
    """Quaternions of rotation matrices (..., 3, 3)."""
    trace = np.trace(matrices, axis1=-2, axis2=-1)
    outer = np.empty((*matrices.shape[:-2], 4, 4))  # 4 q qᵀ; its largest row is the best conditioned
    outer[..., :3, :3] = matrices + np.swapaxes(matrices, -1, -2) + (1 - trace)[..., None, None] * np.eye(3)
    skew = matrices[..., [2, 0, 1], [1, 2, 0]] - matrices[..., [1, 2, 0], [2, 0, 1]]
    outer[..., 3, :3] = outer[..., :3, 3] = skew
    outer[..., 3, 3] = 1 + trace
    largest = np.diagonal(outer, axis1=-2, axis2=-1).argmax(-1)
    return normalise(np.take_along_axis(outer, largest[..., None, None], axis=-2)[..., 0, :])
