"""Vector and quaternion formulas on components. Quaternions are (x, y, z, w).

Arguments are anything indexable and results are tuples, so kernels allocate nothing. The formulas
have no branches, which lets `rotations` run the same ones on whole NumPy arrays.
"""

from typing import Any

import numpy as np

from solver.body.compiled import formula

Vec = Any  # three components
Quat = Any  # four components
Real = Any  # a float, or an array of them

_TINY = 1e-30  # keeps 0/0 out of the formulas without changing any other value


@formula
def vec_at(array: Any, row: int) -> Vec:
    return array[row, 0], array[row, 1], array[row, 2]


@formula
def quat_at(array: Any, row: int) -> Quat:
    return array[row, 0], array[row, 1], array[row, 2], array[row, 3]


@formula
def put(array: Any, row: int, components: Any) -> None:
    for k in range(len(components)):
        array[row, k] = components[k]


@formula
def add(a: Vec, b: Vec) -> Vec:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@formula
def sub(a: Vec, b: Vec) -> Vec:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@formula
def scale(a: Vec, factor: Real) -> Vec:
    return a[0] * factor, a[1] * factor, a[2] * factor


@formula
def dot(a: Vec, b: Vec) -> Real:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@formula
def cross(a: Vec, b: Vec) -> Vec:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@formula
def norm(a: Vec) -> Real:
    return np.sqrt(dot(a, a) + _TINY)


@formula
def unit(a: Vec) -> Vec:
    return scale(a, 1.0 / norm(a))


@formula
def multiply(a: Quat, b: Quat) -> Quat:
    """The rotation b followed by a."""
    return (
        a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
        a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2],
        a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0],
        a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2],
    )


@formula
def inverse(q: Quat) -> Quat:
    return -q[0], -q[1], -q[2], q[3]


@formula
def normalise(q: Quat) -> Quat:
    factor = 1.0 / np.sqrt(dot(q, q) + q[3] * q[3] + _TINY)
    return q[0] * factor, q[1] * factor, q[2] * factor, q[3] * factor


@formula
def rotate(q: Quat, v: Vec) -> Vec:
    twice = scale(cross(q, v), 2.0)
    return add(add(v, scale(twice, q[3])), cross(q, twice))


@formula
def exp(rotation_vector: Vec) -> Quat:
    angle = norm(rotation_vector)
    x, y, z = scale(rotation_vector, np.sin(0.5 * angle) / angle)
    return x, y, z, np.cos(0.5 * angle)


@formula
def log(q: Quat) -> Vec:
    """The rotation vector of the short way round: the same for q and −q."""
    sine = norm(q)
    return scale(q, np.copysign(2.0, q[3]) * np.arctan2(sine, np.abs(q[3])) / sine)


@formula
def exp_rate(rotation_vector: Vec, change: Vec) -> Vec:
    """The angular velocity of exp(v), in its parent frame, when v changes at this rate (left Jacobian)."""
    angle = np.sqrt(dot(rotation_vector, rotation_vector) + 1e-10)
    once = cross(rotation_vector, change)
    first = scale(once, 2.0 * (np.sin(0.5 * angle) / angle) ** 2)
    second = scale(cross(rotation_vector, once), (angle - np.sin(angle)) / angle**3)
    return add(change, add(first, second))


@formula
def slerp(a: Quat, b: Quat, fraction: Real) -> Quat:
    """The short way from a to b."""
    return multiply(a, exp(scale(log(multiply(inverse(a), b)), fraction)))


@formula
def yaw(angle: Real) -> Quat:
    """A turn about +Y, which takes +Z towards +X."""
    return 0.0 * angle, np.sin(0.5 * angle), 0.0 * angle, np.cos(0.5 * angle)
