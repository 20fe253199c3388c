"""The way along a course: its main line, its shortcuts, and how far a runner has come."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.body.arrays import Floats

_WINDOW = 14.0  # metres along the course within which a runner is looked for, so that bends cannot be skipped
_LOOK_AHEAD = 6.5  # metres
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

    def heading(self, along: float) -> float:
        x, _, z = self.point(along + 0.1) - self.point(along - 0.1)
        return math.atan2(x, z)

    def along(self, position: ArrayLike) -> float:
        """Of a straight line: how far along it a point (x, y, z) lies; negative before it."""
        way = (self.points[-1] - self.points[0])[::2]
        return float((position - self.points[0])[::2] @ way / (way @ way) * self.marks[-1])

    def pace(self, start: float, end: float) -> float:
        """The slowest between two marks."""
        first, last = np.searchsorted(self.marks, (start, end)).clip(max=len(self.marks) - 1)
        return float(self.paces[first : last + 1].min())

    def next_jump(self, along: float) -> Jump | None:
        """The first whose edge lies ahead."""
        return next((jump for jump in self.jumps if jump.edge > along), None)


class Place(NamedTuple):
    """along: metres on `line`. progress: metres on the main line. off: metres beside `line`."""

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

    def ahead(self, line: Line, along: float) -> Floats:
        """A point of a line, which goes on along the main one where a shortcut or a lap ends."""
        beyond = along - line.marks[-1]
        if beyond <= 0:
            return line.point(along)
        is_lap = line is self.main and math.dist(line.points[0], line.points[-1]) < 0.1
        return self.main.point(beyond if is_lap else line.progress[-1] + beyond)

    def way(self, place: Place) -> float:
        """The heading in which the next few metres lie."""
        along = min(place.along, self.main.marks[-1] - 1)
        x, _, z = self.ahead(place.line, along + _LOOK_AHEAD) - place.line.point(along - 0.5)
        return math.atan2(x, z)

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
