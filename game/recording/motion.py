"""Recording the first player's motion."""

import numpy as np

from game.modes.base import Figure
from game.recording import FPS
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion

_SAME_MOMENT = 1e-9  # seconds


class MotionRecorder:
    """It runs on the game's clock, so neither the frame rate, a pause nor slow motion shows in the result.

    A file holds one skeleton, so rounds on any body but the first are left out.
    """

    def __init__(self) -> None:
        self.body: Body | None = None
        self._roots: list[Floats] = []
        self._rotations: list[Floats] = []
        self._wait = 1 / FPS

    def until_next_frame(self, dt: float) -> float:
        """How much of `dt` may pass before a pose is due."""
        return self._wait if self._wait < dt - _SAME_MOMENT else dt

    def advance(self, dt: float, figure: Figure) -> None:
        self._wait -= dt
        if self._wait > _SAME_MOMENT:
            return
        self._wait += 1 / FPS
        self.body = self.body or figure.body
        if figure.body.skeleton.names == self.body.skeleton.names:
            self._roots.append(figure.positions[0].copy())
            self._rotations.append(figure.rotations.copy())

    def motion(self) -> Motion | None:
        """None where nothing was played."""
        if self.body is None:
            return None
        skeleton = self.body.skeleton
        return Motion(
            skeleton, FPS, np.array(self._roots), local_rotations(skeleton, np.array(self._rotations))
        )
