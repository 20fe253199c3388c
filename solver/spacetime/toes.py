"""Toes have no mass, so they are posed after the solve: straight, or bent to lie on the floor."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.body.algebra import exp, multiply, put, quat_at, rotate, scale, vec_at
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.compiled import lean_kernel
from solver.body.t_pose import FORWARD, LEFT
from solver.spacetime.seed import Seed

_TOE_LENGTH = 0.09  # leg lengths
_MOST_BEND = np.radians(70)


class _Toes(NamedTuple):
    """forward, hinge: (2, 3), in each foot's frame. A foot with no toes has no hinge.

    straight: (2, 4), local rotations. length: metres.
    """

    forward: Floats
    hinge: Floats
    straight: Floats
    length: float


@lru_cache(maxsize=8)
def _toes_of(body: Body) -> _Toes:
    skeleton, balls = body.skeleton, [leg.ball for leg in body.humanoid.legs]
    forward, hinge = (
        np.array([body.in_joint_frame(int(foot), axis) for foot in skeleton.parents[balls]])
        for axis in (FORWARD, LEFT)
    )
    hinge[skeleton.end_sites[balls]] = 0.0
    return _Toes(forward, hinge, body.t_pose[balls], _TOE_LENGTH * body.leg_length)


def toe_rotations(seed: Seed, balls: Floats, feet: Floats) -> Floats:
    """(nodes, 2, 4), local. `balls` (nodes, 2, 3) and their parents' rotations `feet` are in the world."""
    room = np.where(seed.nodes.contacts, 0.0, balls[..., 1] - seed.floor[:, None])
    rotations = np.array(feet, order="C")
    _bend(_toes_of(seed.body), np.ascontiguousarray(room), rotations)
    return rotations


@lean_kernel
def _bend(toes: _Toes, room: Floats, rotations: Floats) -> None:
    """Replace each foot's world rotation by its toes' local one."""
    for t in range(len(room)):
        for foot in range(2):
            drop = -rotate(quat_at(rotations[t], foot), vec_at(toes.forward, foot))[1]
            allowed = np.pi / 2 * min(max(room[t, foot] / (1.5 * toes.length), 0.0), 1.0)
            bend = min(max(np.arcsin(min(max(drop, 0.0), 1.0)) - allowed, 0.0), _MOST_BEND)
            turn = exp(scale(vec_at(toes.hinge, foot), -bend))
            put(rotations[t], foot, multiply(turn, quat_at(toes.straight, foot)))
