"""Holding a flight's angular momentum constant at the output rate, by turning the whole body a little.

Between two frames, an extra turn δ in the body's axes adds K·δ / h to the angular momentum, where
K is the inertia tensor taken across those frames. So any constant momentum fixes every δ, and
Newton's method finds the constant whose turns add up to nothing.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.algebra import (
    Vec,
    add,
    dot,
    exp,
    inverse,
    log,
    multiply,
    put,
    quat_at,
    rotate,
    scale,
    sub,
    vec_at,
)
from solver.body.arrays import Floats, Ints, dense
from solver.body.body import Body
from solver.body.compiled import lean_kernel
from solver.body.mass import second_moments

_CLOSED = 1e-7  # radians left at touchdown
_NUDGE = 1e-6  # m²/s
_MOST_STEPS = 12
_LEAST_W = np.cos(0.5 / 2)  # a turn of over half a radian is a different motion, not a correction


class _Solids(NamedTuple):
    """The joints that carry mass. Per kilogram of body and in each one's frame: its `shares` (solids,),
    `centres` (solids, 3), and `spokes` (solids, 3, 3), whose Σ r rᵀ is its second moment."""

    joints: Ints
    shares: Floats
    centres: Floats
    spokes: Floats


@lru_cache(maxsize=8)
def _solids_of(body: Body) -> _Solids:
    joints = np.flatnonzero(body.mass.masses > 0)
    kilograms = body.mass.masses.sum()
    spreads, axes = np.linalg.eigh(second_moments(body.mass.inertias[joints]) / kilograms)
    spokes = np.swapaxes(axes, 1, 2) * np.sqrt(spreads.clip(0))[..., None]
    return _Solids(
        joints, dense(body.mass.masses[joints] / kilograms), dense(body.mass.centres[joints]), dense(spokes)
    )


@lean_kernel
def _weigh(solids: _Solids, positions: Floats, world: Floats, com: Floats, arms: Floats) -> None:
    """Fill `com` (frames, 3), and `arms` (frames, 4 × solids, 3), whose Σ r rᵀ is the body's about it."""
    for frame in range(len(com)):
        centre = (0.0, 0.0, 0.0)
        for k, joint in enumerate(solids.joints):
            turn = quat_at(world[frame], joint)
            own = add(vec_at(positions[frame], joint), rotate(turn, vec_at(solids.centres, k)))
            centre = add(centre, scale(own, solids.shares[k]))
            put(arms[frame], 4 * k, own)
            for spoke in range(3):
                put(arms[frame], 4 * k + 1 + spoke, rotate(turn, vec_at(solids.spokes[k], spoke)))
        put(com, frame, centre)
        for k, share in enumerate(solids.shares):
            put(arms[frame], 4 * k, scale(sub(vec_at(arms[frame], 4 * k), centre), np.sqrt(share)))


@lean_kernel
def _turn_through(momenta: Floats, yielding: Floats, wanted: Floats, turns: Floats) -> Vec:
    """Fill `turns` after the first, given h·K⁻¹ (steps, 3, 3); returns the last as a rotation vector."""
    for k in range(len(momenta)):
        turn, give = quat_at(turns, k), yielding[k]
        lack = sub(rotate(inverse(turn), (wanted[0], wanted[1], wanted[2])), vec_at(momenta, k))
        extra = dot(vec_at(give, 0), lack), dot(vec_at(give, 1), lack), dot(vec_at(give, 2), lack)
        put(turns, k + 1, multiply(turn, exp(extra)))
    return log(quat_at(turns, len(momenta)))


def steadying_turns(body: Body, positions: Floats, world: Floats, step: float) -> tuple[Floats, Floats]:
    """For one flight's world poses: rotations (frames, 4), none at either end, and the centres of mass
    (frames, 3) about which they turn."""
    solids = _solids_of(body)
    com = np.empty((len(positions), 3))
    arms = np.empty((len(positions), 4 * len(solids.joints), 3))
    _weigh(solids, dense(positions), dense(world), com, arms)
    try:
        return _closing_turns(np.swapaxes(arms[1:], 1, 2) @ arms[:-1], step), com
    except np.linalg.LinAlgError:  # a body of an absurd size or mass goes without
        return rot.identity(len(arms)), com


def _closing_turns(across: Floats, step: float) -> Floats:
    """`across` (steps, 3, 3) is Σ m r(t + h) r(t)ᵀ."""
    momenta = dense((across[:, [2, 0, 1], [1, 2, 0]] - across[:, [1, 2, 0], [2, 0, 1]]) / step)
    yielding = dense(step * np.linalg.inv(np.einsum("kii->k", across)[:, None, None] * np.eye(3) - across))
    turns = rot.identity(len(across) + 1)
    wanted = momenta.mean(0)
    for _ in range(_MOST_STEPS):
        left = np.array(_turn_through(momenta, yielding, wanted, turns))
        if left @ left < _CLOSED**2 and turns[:, 3].min() > _LEAST_W:
            return turns
        nudged = np.array(
            [_turn_through(momenta, yielding, row, turns) for row in wanted + _NUDGE * np.eye(3)]
        )
        wanted = wanted - _NUDGE * np.linalg.solve((nudged - left).T, left)
    return rot.identity(len(turns))
