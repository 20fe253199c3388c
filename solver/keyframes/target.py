"""The motion to be matched, seen in world space."""

from copy import copy
from dataclasses import replace
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints, dense
from solver.body.motion import Motion
from solver.keyframes.channels import to_channels
from solver.keyframes.keys import Keys

_FLESH = 0.015  # of the skeleton's size: the lever at which a joint's twist counts as a distance
_CUT_STEP, _CUT_CONTRAST, _CUT_REACH = 0.02, 6.0, 5


class Target:
    """
    motion: with quaternions that never change sign between frames.
    positions (frames, joints, 3), orientations (frames, joints, 4): world.
    size: the diagonal of a typical pose's box, metres.
    radius: metres of error per radian that a joint is turned wrongly, which its position cannot show.
    """

    def __init__(self, motion: Motion) -> None:
        self.motion = replace(motion, rotations=rot.continuous(rot.normalise(motion.rotations)))
        self.channels = to_channels(self.motion)
        self.positions, self.orientations = self.motion.world()
        self.size = float(np.median(np.linalg.norm(np.ptp(self.positions, axis=1), axis=-1))) or 1.0
        self.radius = _FLESH * self.size

    def __len__(self) -> int:
        return len(self.motion)

    def between(self, start: int, stop: int) -> Self:
        """Those frames alone, judged by the same measure."""
        part = copy(self)
        part.motion = self.motion[start:stop]
        part.channels = self.channels[start:stop]
        part.positions = self.positions[start:stop]
        part.orientations = self.orientations[start:stop]
        return part

    def points(self) -> Floats:
        """(frames, 3, points): the joints, and for each joint that turns a point which shows how."""
        turning = np.ptp(self.motion.rotations, axis=0).max(-1) > 0
        points = np.concatenate([self.positions, 2 * self.radius * self.orientations[:, turning, :3]], axis=1)
        return dense((points - points[0]).swapaxes(1, 2))

    def cuts(self) -> Ints:
        """Frames that the whole body jumps to, as after a T-pose or a teleport; the longest jump first."""
        if len(self) < 3:
            return np.zeros(0, np.int64)
        steps = np.linalg.norm(np.diff(self.positions, axis=0), axis=-1).mean(-1)
        around = sliding_window_view(np.pad(steps, _CUT_REACH), 2 * _CUT_REACH + 1)
        usual = np.delete(around, _CUT_REACH, axis=1).max(-1)
        found = np.flatnonzero(steps > np.maximum(_CUT_CONTRAST * usual, _CUT_STEP * self.size))
        return found[np.argsort(-steps[found])] + 1

    def worst_errors(self, keys: Keys) -> Floats:
        """(frames,), metres: of any joint's position, or of its orientation at `radius`."""
        positions, orientations = keys.recover().world()
        moved = np.linalg.norm(positions - self.positions, axis=-1).max(-1)
        cosine = np.abs(np.einsum("tjk,tjk->tj", orientations, self.orientations)).min(-1)
        return np.asarray(np.maximum(moved, self.radius * np.sqrt(8 * np.maximum(1 - cosine, 0))))
