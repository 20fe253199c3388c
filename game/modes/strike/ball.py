"""A ball's path as a row of parabolas, so that its place is exact at any time and frame rate."""

import math
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.momentum import GRAVITY

RADIUS = 0.11  # metres
_FALL = np.array([0.0, -GRAVITY, 0.0])
_BOUNCE = np.array([0.6, -0.6, 0.6])
_BOUNCES = 6
_SPIN = np.array([7.0, 2.0, 3.0])  # rad/s


class Arc(NamedTuple):
    """Free fall from `place` with `velocity`, starting at `time`."""

    time: float
    place: Floats
    velocity: Floats

    @classmethod
    def between(cls, time: float, place: Floats, destination: Floats, duration: float) -> "Arc":
        return cls(time, place, (destination - place) / duration - _FALL * duration / 2)

    def at(self, time: float | Floats) -> Floats:
        """(..., 3) for times (...)."""
        since = np.asarray(time - self.time)[..., None]
        return np.asarray(self.place + since * (self.velocity + since * _FALL / 2))

    def later(self, time: float) -> "Arc":
        """The same parabola, starting at `time`."""
        return Arc(time, self.at(time), self.velocity + (time - self.time) * _FALL)

    def deflected(self, factors: Floats | tuple[float, float, float]) -> "Arc":
        return self._replace(velocity=self.velocity * factors)

    @property
    def landing_time(self) -> float:
        rising, height = self.velocity[1], max(self.place[1] - RADIUS, 0.0)
        return float(self.time + (rising + math.sqrt(rising**2 + 2 * GRAVITY * height)) / GRAVITY)


class Ball(NamedTuple):
    """`arcs` are in order of time. Before the first, the ball waits at its start."""

    arcs: tuple[Arc, ...]

    def then(self, arc: Arc) -> "Ball":
        return Ball((*(earlier for earlier in self.arcs if earlier.time < arc.time), arc))

    def bouncing(self) -> "Ball":
        """The same path, with the floor under its last arc."""
        arcs = list(self.arcs)
        for _ in range(_BOUNCES):
            arcs.append(arcs[-1].later(arcs[-1].landing_time).deflected(_BOUNCE))
        return Ball(tuple(arcs))

    def at(self, time: float) -> Floats:
        time = min(max(time, self.arcs[0].time), self.arcs[-1].landing_time)
        return next(arc for arc in reversed(self.arcs) if arc.time <= time).at(time)

    def rotation(self, time: float) -> Floats:
        return rot.exp(_SPIN * max(time - self.arcs[0].time, 0.0))
