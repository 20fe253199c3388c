"""Plain poses for any body, where its clip has none to offer. Angles are in degrees."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.t_pose import ELBOW_AXES, FORWARD, LEFT


class LegAngles(NamedTuple):
    """Each joint's flexion: the thigh forwards, the heel back and the toes up."""

    hip: float
    knee: float
    ankle: float


STRETCHED = LegAngles(hip=12, knee=18, ankle=-18)
CROUCHED = LegAngles(hip=90, knee=90, ankle=30)
_AT_EASE = LegAngles(hip=7, knee=13, ankle=6)


def made_up_pose(body: Body, lean: float = 0.0, arms_back: float = 0.0) -> Floats:
    """(joints, 4): standing at ease, facing +Z."""
    pose = with_legs(body, body.t_pose, (_AT_EASE, _AT_EASE))
    _turn(body, pose, body.humanoid.hips, lean * LEFT)
    for arm, side, elbow in zip(body.humanoid.arms, (1, -1), ELBOW_AXES, strict=True):
        _turn(body, pose, arm.elbow, 18 * elbow)
        _turn(body, pose, arm.shoulder, -78 * side * FORWARD)
        _turn(body, pose, arm.shoulder, arms_back * LEFT)
    return pose


def with_legs(body: Body, pose: Floats, legs: tuple[LegAngles, LegAngles]) -> Floats:
    """A copy of `pose` (joints, 4) with these left and right legs."""
    pose = pose.copy()
    for leg, angles in zip(body.humanoid.legs, legs, strict=True):
        below = body.skeleton.subtree(leg.hip)
        pose[below] = body.t_pose[below]
        for joint, degrees in ((leg.hip, -angles.hip), (leg.knee, angles.knee), (leg.ankle, -angles.ankle)):
            _turn(body, pose, joint, degrees * LEFT)
    return pose


def _turn(body: Body, pose: Floats, joint: int, degrees: Floats) -> None:
    """By an anatomical rotation vector."""
    turn = body.in_joint_frame(int(body.skeleton.parents[joint]), np.radians(degrees))
    pose[joint] = rot.multiply(rot.exp(turn), pose[joint])
