"""How high the feet are over a level floor, for clips whose feet cannot be trusted to stand still."""

import numpy as np

from solver.body.arrays import Floats
from solver.body.body import Body


def foot_points(body: Body, positions: Floats) -> Floats:
    """(frames, foot, ball or ankle, 3), from all joints' positions."""
    return positions[:, [[leg.ball, leg.ankle] for leg in body.humanoid.legs]]


def sole_heights(body: Body, positions: Floats) -> Floats:
    """(frames, foot, ball or heel): the height of the ball, and that of a flat foot's under the ankle."""
    standing = foot_points(body, body.t_pose_world[0][None])[0, ..., 1]
    return np.asarray(foot_points(body, positions)[..., 1] - (standing - standing[:, :1]))


def lowest_sole(body: Body, positions: Floats) -> Floats:
    """(frames,)"""
    return np.asarray(sole_heights(body, positions).min((1, 2)))
