"""The player's pick of a contact point, the place that it sends the ball to, and the target there."""

import math
from typing import NamedTuple

import numpy as np

from game.input.controls import Stick, clipped
from game.modes.strike.reach import Jump, Reach
from solver.body.arrays import Floats

_CURSOR_SPEED = 0.65  # widths of the pitch a second, at full stick
_DRIFT, _DRIFT_RATE = 0.16, 1.1  # of the last target: a share of the pitch's width, and rad/s
_EASIEST = 0.62  # of the first target's radius is left on the last


class Pitch(NamedTuple):
    """The rectangle `corner + cursor @ sides` that can be aimed at. A cursor (2,) runs from 0 to 1.

    radius: of the first target, metres.
    """

    corner: Floats
    sides: Floats
    radius: float

    def at(self, cursor: Floats) -> Floats:
        return np.asarray(self.corner + cursor @ self.sides)


class Aim:
    """One ball's choices. The cursor places both the contact point, seen from above, and the shot.

    difficulty: from 0 to 1; the target shrinks and starts to drift.
    """

    def __init__(self, reach: Reach, pitch: Pitch, random: np.random.Generator, difficulty: float) -> None:
        self._reach, self._pitch, self._difficulty = reach, pitch, difficulty
        self._height, self._phase = random.uniform(0, 1), random.uniform(0, math.tau)
        self._home = np.array(
            [0.5 + random.choice((-1, 1)) * random.uniform(0.2, 0.34), random.uniform(0.25, 0.75)]
        )
        self.radius = pitch.radius * (1 - (1 - _EASIEST) * difficulty)
        self.cursor = np.full(2, 0.5)
        self.called = False
        self.jump: Jump = reach.jump_to(self.contact)

    @property
    def contact(self) -> Floats:
        low, high = self._reach.box
        return np.asarray(low + (high - low) * (self.cursor[0], self._height, self.cursor[1]))

    @property
    def shot(self) -> Floats:
        return self._pitch.at(self.cursor)

    @property
    def target(self) -> Floats:
        return self._pitch.at(self._target_cursor)

    @property
    def miss(self) -> float:
        """In radii of the target."""
        return float(np.linalg.norm(self.shot - self.target)) / self.radius

    @property
    def stick_to_target(self) -> Stick:
        return clipped(*(9 * (self._target_cursor - self.cursor)))

    def step(self, dt: float, stick: Stick) -> None:
        """The target holds still once the ball has been called for."""
        self._phase += 0.0 if self.called else _DRIFT_RATE * dt
        if any(stick):
            self.cursor = (self.cursor + _CURSOR_SPEED * dt * np.array(stick)).clip(0, 1)
            self.jump = self._reach.jump_to(self.contact)

    @property
    def _target_cursor(self) -> Floats:
        return np.asarray(self._home + np.array([_DRIFT * self._difficulty * math.sin(self._phase), 0.0]))
