"""Toes have no mass, so they are posed after the solve: straight, or bent to lie on the floor."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.body.algebra import add, exp, multiply, put, quat_at, rotate, scale, vec_at
from solver.body.arrays import Bools, Floats, Ints, dense
from solver.body.body import Body
from solver.body.compiled import brief_kernel
from solver.body.t_pose import FORWARD, LEFT
from solver.spacetime.clip.freedoms import freedoms_of
from solver.spacetime.clip.seed import Seed
from solver.spacetime.terms.pose import Poses

_TOE_LENGTH = 0.09  # leg lengths
_MOST_BEND = np.radians(70)


class _Toes(NamedTuple):
    """forward, hinge: (2, 3), in each foot's frame. A foot with no toes has no hinge.

    straight: (2, 4), local rotations. length: metres.
    joints: (2, 3), each ball in the skeleton, and it and its parent among the solver's kept joints.
    """

    forward: Floats
    hinge: Floats
    straight: Floats
    length: float
    joints: Ints


@lru_cache(maxsize=8)
def _toes_of(body: Body) -> _Toes:
    skeleton, balls = body.skeleton, [leg.ball for leg in body.humanoid.legs]
    forward, hinge = (
        np.array([body.in_joint_frame(int(foot), axis) for foot in skeleton.parents[balls]])
        for axis in (FORWARD, LEFT)
    )
    hinge[skeleton.end_sites[balls]] = 0.0
    freedoms = freedoms_of(body)
    kept = np.searchsorted(freedoms.kept, balls)
    joints = np.stack([balls, kept, freedoms.parents[kept]], axis=1)
    return _Toes(forward, hinge, body.t_pose[balls], _TOE_LENGTH * body.leg_length, joints)


def finish_feet(seed: Seed, poses: Poses, com: Floats, rotations: Floats) -> Floats:
    """Set the toes in the local `rotations` (nodes, joints, 4), and return the footholds (nodes, 2, 3)."""
    footholds, contacts = seed.feet.balls.copy(), dense(seed.nodes.contacts, bool)
    _bend(_toes_of(seed.body), poses, com, contacts, seed.floor, rotations, footholds)
    return footholds


@brief_kernel
def _bend(
    toes: _Toes, poses: Poses, com: Floats, planted: Bools, floor: Floats, rotations: Floats, balls: Floats
) -> None:
    for t in range(len(com)):
        for foot in range(2):
            joint, ball, parent = toes.joints[foot, 0], toes.joints[foot, 1], toes.joints[foot, 2]
            room = 0.0
            if not planted[t, foot]:
                put(balls[t], foot, add(vec_at(com, t), vec_at(poses.positions[t], ball)))
                room = balls[t, foot, 1] - floor[t]
            drop = -rotate(quat_at(poses.world[t], parent), vec_at(toes.forward, foot))[1]
            allowed = np.pi / 2 * min(max(room / (1.5 * toes.length), 0.0), 1.0)
            bend = min(max(np.arcsin(min(max(drop, 0.0), 1.0)) - allowed, 0.0), _MOST_BEND)
            turn = exp(scale(vec_at(toes.hinge, foot), -bend))
            put(rotations[t], joint, multiply(turn, quat_at(toes.straight, foot)))
