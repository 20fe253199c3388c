"""Somersaults and twists: the whole turns that a quaternion forgets."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.t_pose import LEFT, UP


class Turns(NamedTuple):
    """A pelvis's attitude is exp(somersault · axis) · (a small tilt) · yaw(twist). Radians, never wrapped.

    axis: (3,), world, unit; the gymnast's left at take-off, unless the somersault is sideways.
    somersaults: (poses,), forwards is positive. twists: (poses,), to the left is positive.
    """

    axis: Floats
    somersaults: Floats
    twists: Floats

    @property
    def counts(self) -> tuple[float, float]:
        """Somersaults and twists from the first pose to the last, in whole turns."""
        somersaults, twists = (float(a[-1] - a[0]) / (2 * np.pi) for a in (self.somersaults, self.twists))
        return somersaults, twists


def attitudes(body: Body, rotations: Floats) -> Floats:
    """The pelvis's rotations (..., 4) from standing and facing +Z, in poses (..., joints, 4)."""
    hips = body.humanoid.hips
    return rot.multiply(rotations[..., hips, :], rot.inverse(body.t_pose_world[1][hips]))


def measure_turns(attitude: Floats) -> Turns:
    """From attitudes (frames, 4) less than half a turn apart. The twist is counted from the first frame."""
    up, left = rot.rotate(attitude, UP), rot.rotate(attitude[0], LEFT)
    swept = np.cross(up[:-1], up[1:]).sum(0)
    # Without half a somersault to show the axis, the wobble of the spine would choose it.
    axis = rot.unit(swept * np.copysign(1.0, swept @ left)) if np.linalg.norm(swept) > 2 else left
    ahead = rot.unit(np.cross(axis, UP))
    somersaults = np.unwrap(np.arctan2(up @ ahead, up @ np.cross(ahead, axis)))
    seen = rot.rotate(rot.inverse(attitude), axis)
    twists = np.unwrap(np.arctan2(seen[:, 2], seen[:, 0]))
    return Turns(axis, somersaults, twists - twists[0])
