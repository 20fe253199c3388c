"""A strobe picture of the skill in progress: the poses already passed, fanned out behind the gymnast."""

from collections.abc import Sequence

import numpy as np

from game.modes.trampoline.gymnast import Gymnast, Phase, Posture
from game.render import palette
from game.render.scene import Character, Line, Scene
from solver.body.arrays import Floats

_DRIFT = 3.3  # m/s, at which the past slides away to the left of the screen
_INTERVAL, _MEMORY = 0.24, 1.6  # seconds
_TRAIL_STEP = 1 / 40


class Traces:
    def __init__(self) -> None:
        self._poses: list[tuple[float, Posture]] = []
        self._toes: list[tuple[float, Floats]] = []
        self._time = 0.0

    def step(self, dt: float, gymnast: Gymnast, showing_off: bool) -> None:
        self._time += dt
        self._poses = [(time, pose) for time, pose in self._poses if self._time - time < _MEMORY]
        if gymnast.phase is not Phase.FLYING or not showing_off:
            self._toes = []
            return
        if gymnast.time > _INTERVAL / 2 and self._is_due(self._poses, _INTERVAL):
            self._poses.append((self._time, gymnast.posture))
        if self._is_due(self._toes, _TRAIL_STEP):
            balls = [leg.ball for leg in gymnast.body.humanoid.legs]
            self._toes = [
                *self._toes[-round(_MEMORY / _TRAIL_STEP) :],
                (self._time, gymnast.posture.positions[balls].mean(0)),
            ]

    def draw(self, scene: Scene, gymnast: Gymnast, right: Floats) -> None:
        """`right` (3,) points across the screen."""
        for time, (positions, rotations, _) in self._poses:
            age = self._time - time
            opacity = 0.6 * min(age / 0.25, 1.0) * (1 - (age / _MEMORY) ** 2)
            scene.characters.append(
                Character(gymnast.body, positions - _DRIFT * age * right, rotations, palette.CREAM, opacity)
            )
        if len(self._toes) > 1:
            points = [point - _DRIFT * (self._time - time) * right for time, point in self._toes]
            scene.lines.append(
                Line(
                    np.array(points),
                    palette.faded(palette.GOLD, 0.85 * min(1.0, 4 * gymnast.time_left)),
                    0.035,
                )
            )

    def _is_due(self, records: Sequence[tuple[float, object]], interval: float) -> bool:
        return not records or self._time - records[-1][0] >= interval
