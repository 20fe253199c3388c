"""Holding a flight's angular momentum constant at the output rate, by turning the whole body a little.

Between two frames, an extra turn δ in the body's axes adds K·δ / h to the angular momentum, where
K is the inertia tensor taken across those frames. So any constant momentum fixes every δ, and
Newton's method finds the constant whose turns add up to nothing.
"""

import numpy as np

from solver.body import rotations as rot
from solver.body.algebra import Vec, dot, exp, inverse, log, multiply, put, quat_at, rotate, sub, vec_at
from solver.body.arrays import Floats, dense
from solver.body.compiled import lean_kernel

_CLOSED = 1e-7  # radians left at touchdown
_NUDGE = 1e-6  # m²/s
_MOST_STEPS = 12
_LEAST_W = np.cos(0.5 / 2)  # a turn of over half a radian is a different motion, not a correction


@lean_kernel
def _turn_through(momenta: Floats, yielding: Floats, wanted: Floats, turns: Floats) -> Vec:
    """Fill `turns` after the first, given h·K⁻¹ (steps, 3, 3); returns the last as a rotation vector."""
    for k in range(len(momenta)):
        turn, give = quat_at(turns, k), yielding[k]
        lack = sub(rotate(inverse(turn), (wanted[0], wanted[1], wanted[2])), vec_at(momenta, k))
        extra = dot(vec_at(give, 0), lack), dot(vec_at(give, 1), lack), dot(vec_at(give, 2), lack)
        put(turns, k + 1, multiply(turn, exp(extra)))
    return log(quat_at(turns, len(momenta)))


def steadying_turns(weights: Floats, arms: Floats, step: float) -> Floats:
    """World rotations (frames, 4) about the centre of mass, none at either end, for one flight.

    `weights` and `arms` are its `point_masses`.
    """
    across = np.swapaxes(arms[1:], 1, 2) @ (weights[:, None] * arms[:-1])
    momenta = dense((across[:, [2, 0, 1], [1, 2, 0]] - across[:, [1, 2, 0], [2, 0, 1]]) / step)
    yielding = dense(step * np.linalg.inv(np.einsum("kii->k", across)[:, None, None] * np.eye(3) - across))
    turns, wanted = rot.identity(len(arms)), momenta.mean(0)
    for _ in range(_MOST_STEPS):
        left = np.array(_turn_through(momenta, yielding, wanted, turns))
        if left @ left < _CLOSED**2 and turns[:, 3].min() > _LEAST_W:
            return turns
        nudged = np.array(
            [_turn_through(momenta, yielding, row, turns) for row in wanted + _NUDGE * np.eye(3)]
        )
        wanted = wanted - _NUDGE * np.linalg.solve((nudged - left).T, left)
    return rot.identity(len(arms))
