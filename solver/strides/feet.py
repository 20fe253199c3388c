"""A foot as the running character describes it: a point on its sole, a yaw and a pitch."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.t_pose import FORWARD, LEFT
from solver.control.runner.limbs.figure import heel_length, raised_toes


class Feet(NamedTuple):
    """points: (..., 2, 3), metres. yaws, pitches: (..., 2), radians."""

    points: Floats
    yaws: Floats
    pitches: Floats


def feet_of(body: Body, positions: Floats, world: Floats) -> Feet:
    """From world joint positions (..., joints, 3) and rotations (..., joints, 4)."""
    ankles = [leg.ankle for leg in body.humanoid.legs]
    balls = [leg.ball for leg in body.humanoid.legs]
    turns = rot.multiply(world[..., ankles, :], rot.inverse(body.t_pose_world[1][ankles]))
    across = rot.rotate(turns, LEFT)
    yaws = np.arctan2(-across[..., 2], across[..., 0])
    along = rot.rotate(rot.multiply(rot.yaw(-yaws), turns), FORWARD)
    pitches = np.arctan2(-along[..., 1], along[..., 2])
    up, ahead = raised_toes(np.minimum(pitches, 0.0), heel_length(body), body.sole_depth)
    lift = np.stack([ahead * np.sin(yaws), up, ahead * np.cos(yaws)], axis=-1)
    return Feet(positions[..., balls, :] - lift, yaws, pitches)
