"""The way along a course: its main line, its shortcuts, and how far a runner has come."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.body.arrays import Floats

_WINDOW = 14.0  # metres along the course within which a runner is looked for, so that bends cannot be skipped
_PREFER_MAIN = 0.6  # metres


class Jump(NamedTuple):
    """edge: metres along its line. length: from there to where the feet can land. rise: metres up."""

    edge: float
    length: float
    rise: float = 0.0


@dataclass(frozen=True, eq=False)
class Line:
    """points: (n, 3), on the floor. marks: (n,), metres along it. progress: (n,), metres along the main line.

    paces: (n,), the speed that suits the stretch up to each point, m/s.
    """

    points: Floats
    marks: Floats
    progress: Floats
    paces: Floats
    jumps: Sequence[Jump]

    def point(self, along: float) -> Floats:
        return np.array([np.interp(along, self.marks, column) for column in self.points.T])

    def heading(self, along: float, behind: float = 0.1, ahead: float = 0.1) -> float:
        along = min(along, self.marks[-1])
        x, _, z = self.point(along + ahead) - self.point(along - behind)
        return math.atan2(x, z)

    def pace(self, start: float, end: float) -> float:
        """The slowest between two marks."""
        first, last = np.searchsorted(self.marks, (start, end)).clip(max=len(self.marks) - 1)
        return float(self.paces[first : last + 1].min())

    def next_jump(self, along: float) -> Jump | None:
        """The first whose edge lies ahead."""
        return next((jump for jump in self.jumps if jump.edge > along), None)


class Place(NamedTuple):
    """along: metres on `line`. progress: metres on the main line. off: metres from `line`, seen from above."""

    line: Line
    along: float
    progress: float
    off: float = 0.0


class Route:
    def __init__(self, main: Line, shortcuts: Sequence[Line] = ()) -> None:
        self.main = main
        self.shortcuts = shortcuts
        lines = (main, *shortcuts)
        self._lines = [line for line in lines for _ in line.marks[1:]]
        rows = [np.column_stack([line.points[:, ::2], line.marks, line.progress]) for line in lines]
        self._starts = np.concatenate([row[:-1] for row in rows])
        self._steps = np.concatenate([np.diff(row, axis=0) for row in rows])
        self._penalties = np.array([_PREFER_MAIN * (line is not main) for line in self._lines])

    def at(self, progress: float) -> Place:
        return Place(self.main, progress, progress)

    def locate(self, position: ArrayLike, near: float | None = None) -> Place:
        """The nearest place to (x, y, z), among those with about the progress `near`."""
        offsets = np.asarray(position)[::2] - self._starts[:, :2]
        ways = self._steps[:, :2]
        shares = ((offsets * ways).sum(1) / self._steps[:, 2] ** 2).clip(0, 1)[:, None]
        distances = np.hypot(*(offsets - shares * ways).T)
        along, progress = (self._starts[:, 2:] + shares * self._steps[:, 2:]).T
        too_far = 0.0 if near is None else np.maximum(np.abs(progress - near) - _WINDOW, 0.0)
        best = int((distances + self._penalties + 100 * too_far).argmin())
        return Place(self._lines[best], float(along[best]), float(progress[best]), float(distances[best]))
