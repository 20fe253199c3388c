"""A body's measurements, as a tailor would take them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from precompute.character.skin.loft import refined
from solver.body.arrays import Floats, Ints
from solver.body.body import Body

_USUAL_LEG, _USUAL_TRUNK = 0.84, 0.50  # metres, of the athlete that the patterns are drawn for
FINEST = 2


@dataclass(frozen=True)
class Build:
    """Places are in the T-pose. `detail` runs from 0, a rough shape for shadows and ghosts, to `FINEST`."""

    body: Body
    detail: int

    @property
    def at(self) -> Floats:
        return self.body.t_pose_world[0]

    @cached_property
    def hips(self) -> Floats:
        """Midway between the hip joints."""
        return np.asarray(self.at[[leg.hip for leg in self.body.humanoid.legs]].mean(0))

    @cached_property
    def shoulders(self) -> Floats:
        return np.asarray(self.at[[arm.shoulder for arm in self.body.humanoid.arms]].mean(0))

    @cached_property
    def scale(self) -> float:
        """What the patterns' metres are multiplied by."""
        trunk = float(np.linalg.norm(self.shoulders - self.hips))
        return (self.body.leg_length + trunk) / (_USUAL_LEG + _USUAL_TRUNK)

    def sides(self, finest: int) -> int:
        """How many sides a ring has, an even number, given how many it has at the finest detail."""
        return max(4, 2 * round(finest * (0.4, 0.67, 1.0)[self.detail] / 2))

    def pattern(self, rows: ArrayLike) -> tuple[Floats, Ints]:
        """A table's columns (k, rings), smoothed, and its last one, the paint up to the next ring."""
        table, times = np.asarray(rows, float), int(self.detail == FINEST)
        return refined(table[:, :-1], times).T, np.repeat(table[:-1, -1:].astype(np.int64), 2**times, axis=0)
