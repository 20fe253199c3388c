"""A body and its poses, as the plain arrays that kernels take."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints, dense
from solver.body.body import Body
from solver.body.t_pose import KNEE_AXIS


class Rig(NamedTuple):
    """
    parents: (joints,). offsets: (joints, 3).
    weights: (joints, 4), each joint's first moment of mass in its own frame, then its mass, as
        shares of the body's mass.
    legs: (2, 4), hip, knee, ankle and ball. hinges: (2, 3), each knee's axis in its own frame.
    heel: metres, the ankle's height above the ball of a flat foot.
    """

    parents: Ints
    offsets: Floats
    weights: Floats
    legs: Ints
    hinges: Floats
    hips: int
    heel: float


class Posture(NamedTuple):
    """World `positions` (..., joints, 3), and `world` and `local` rotations (..., joints, 4)."""

    positions: Floats
    world: Floats
    local: Floats


def rig_of(body: Body) -> Rig:
    shares, at = body.mass.masses / body.mass.masses.sum(), body.t_pose_world[0]
    return Rig(
        dense(body.skeleton.parents, np.int64),
        dense(body.skeleton.offsets),
        dense(np.c_[shares[:, None] * body.mass.centres, shares]),
        np.array(body.humanoid.legs, np.int64),
        np.array([body.in_joint_frame(leg.knee, KNEE_AXIS) for leg in body.humanoid.legs]),
        int(body.humanoid.hips),
        float(np.mean([at[leg.ankle, 1] - at[leg.ball, 1] for leg in body.humanoid.legs])),
    )


def empty_posture(*shape: int) -> Posture:
    """`shape` ends with the number of joints."""
    return Posture(np.empty((*shape, 3)), np.empty((*shape, 4)), np.empty((*shape, 4)))
