"""What a flight is made from."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.momentum import GRAVITY
from solver.flight.turns import Turns

MOST_KEYS = 60
POSITION_TOLERANCE = 0.25  # the paper's ε₁: of the root at a key, metres
ROTATION_TOLERANCE = 0.05  # the paper's ε₂: between unit quaternions at a key
ANGLE_TOLERANCE = 4 * np.arcsin(ROTATION_TOLERANCE / 2)  # the same as an angle, 5.7°


class Launch(NamedTuple):
    """The centre of mass at take-off: (3,), world, metres and m/s. Gravity is in m/s²."""

    position: Floats
    velocity: Floats
    gravity: float = GRAVITY

    def path(self, times: Floats) -> Floats:
        """The parabola (times, 3)."""
        return (
            self.position + np.outer(times, self.velocity) - np.outer(times**2, [0.0, self.gravity / 2, 0.0])
        )


class KeyPoses(NamedTuple):
    """
    times: (keys,), seconds, increasing from 0.
    rotations: (keys, joints, 4), local; joints above the hips are unrotated.
    turns: how many times the pelvis has gone round by each key.
    slack: (keys,), radians by which the pelvis may miss each key, beyond the tolerance.
    measured: whether the keys were captured, and so deserve more trust than written ones.
    """

    times: Floats
    rotations: Floats
    turns: Turns
    launch: Launch
    slack: Floats
    measured: bool = False
