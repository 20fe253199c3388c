"""The path of the centre of mass under a posed jump: free fall in the air, and pushed from under the feet."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from precompute.character.keyposes.script import FPS
from solver.body.arrays import Bools, Floats
from solver.body.momentum import GRAVITY

_EXACT = 300.0  # weight of what must hold, beside 1 for a metre of posed height
_FORCE, _JERK = 0.2, 2.0  # per metre of second and third difference

_Term = tuple[sparse.csr_array, Floats | float, Floats]


def _differences(count: int, order: int) -> sparse.csr_array:
    matrix = sparse.eye_array(count, format="csr")
    for _ in range(order):
        matrix = matrix[1:] - matrix[:-1]
    return matrix


def _least_squares(*terms: _Term) -> Floats:
    """The x that minimises Σ |weights · (matrix x − target)|² over (matrix, weights, target)."""
    weights = sparse.diags_array(np.concatenate([np.broadcast_to(w, len(b)) for _, w, b in terms]))
    matrix = weights @ sparse.vstack([term[0] for term in terms])
    target = weights @ np.concatenate([term[2] for term in terms])
    return np.asarray(spsolve((matrix.T @ matrix).tocsc(), matrix.T @ target))


def _at_rest(values: Floats) -> _Term:
    """The first three frames hold the first value, and the last three the last."""
    ends = _differences(len(values), 0)[[0, 1, 2, -3, -2, -1]]
    return ends, _EXACT, values[[0, 0, 0, -1, -1, -1]]


def height_path(posed: Floats, keyed: Bools, grounded: Bools) -> Floats:
    """(frames,): the heights that pass the `posed` ones at `keyed` frames with the gentlest ground force.

    Between keys the pose is no guide: joint angles ease into a take-off, and the body must not.
    """
    count = len(posed)
    falling = np.where(grounded[1:-1], 0.0, -GRAVITY / FPS**2)
    return _least_squares(
        (_differences(count, 0), 1.0 * (keyed & grounded), posed),
        _at_rest(posed),
        (_differences(count, 2), np.where(grounded[1:-1], _FORCE, _EXACT), falling),
        (_differences(count, 3), _JERK, np.zeros(count - 3)),
    )


def level_path(heights: Floats, pressure: Floats) -> Floats:
    """(frames, 2), x and z: the ground force points from `pressure` (frames, 2) at the centre of mass.

    (g + ÿ)(x − p) = y ẍ. In the air g + ÿ is zero, so the speed is constant.
    """
    count = len(heights)
    load = (np.diff(heights, 2) + GRAVITY / FPS**2).clip(0) / heights[1:-1]
    pendulum = sparse.diags_array(load) @ _differences(count, 0)[1:-1] - _differences(count, 2)
    return _least_squares(
        (pendulum, _EXACT, load[:, None] * pressure[1:-1]),
        _at_rest(pressure),
    )
