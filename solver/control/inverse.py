"""Inverse control: the motion of a family that puts a joint on a target at a given moment."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.control.blend import Blender, workspace_for
from solver.control.calling import specialised
from solver.control.descent import CELL, HIT, Search, descend, try_angles
from solver.control.family import SampleGrid
from solver.control.probe import Moment, Probe
from solver.control.rig import empty_posture, rig_of

Triple = tuple[float, float, float]
_FRESH_STARTS = 4
_MOST_CANDIDATES = 256
_SAME_QUESTION = 0.05  # a target or moment that has moved less needs no new search of the whole family


class Hit(NamedTuple):
    """The nearest motion's `parameters`, its joint's `position` at `time`, and the `miss` in metres."""

    parameters: tuple[float, ...]
    position: Triple
    miss: float
    time: float


class Reacher:
    """Aims the point at `offset` in the frame of `joint`. Each solve starts from the one before."""

    def __init__(self, body: Body, grid: SampleGrid, joint: int, offset: Sequence[float] = (0, 0, 0)) -> None:
        self.blender, (x, y, z) = Blender(grid), map(float, offset)
        table, joints = self.blender.table, len(body.skeleton)
        work, joint = workspace_for(table), range(joints)[joint]
        self.probe = Probe(table, rig_of(body), joint, (x, y, z), work, empty_posture(joints))
        cells = np.array([len(axis.values) - 1 for axis in grid.axes], np.int64)
        self._search = Search(cells, cells * CELL / 2, *np.zeros((2, len(cells))), np.zeros((len(cells), 3)))
        self._downhill = specialised(descend, self.probe, self._search, (x, y, z), Moment(0.0, False))
        self._try = specialised(try_angles, self.probe, self._search, self._search.angles, Moment(0.0, False))
        self._ends = float(grid.samples.times.max()), len(table.marks) - 1
        self._searched: tuple[float, ...] = (math.inf,) * 4

    def solve(self, target: Sequence[float] | Floats, time: float = 0.0, node: float | None = None) -> Hit:
        """`target` is in the family's world. A fractional `node` replaces `time`, in seconds."""
        moment = Moment(float(time if node is None else node), node is not None)
        if not 0.0 <= moment.value <= self._ends[moment.in_nodes] + 1e-6:
            end, unit = self._ends[moment.in_nodes], "nodes" if moment.in_nodes else "s"
            raise InputError(f"The motion has no moment {moment.value:g}; choose from 0 to {end:.4g} {unit}.")
        goal = tuple(map(float, target))
        if len(goal) != 3 or not math.hypot(*goal) < 1e9:
            raise InputError(f"The target {goal} is not a point; give X,Y,Z in metres.")
        hit = self._descend(goal, moment)
        if hit.miss > HIT and math.dist((*goal, moment.value), self._searched) > _SAME_QUESTION:
            self._searched = (*goal, moment.value)
            return self._search_widely(goal, moment, hit)
        return hit

    def _descend(self, goal: tuple[float, ...], moment: Moment) -> Hit:
        point, time = self._downhill(self.probe, self._search, goal, moment)
        return Hit(tuple(self._search.parameters.tolist()), point, math.dist(point, goal), time)

    def _search_widely(self, goal: tuple[float, ...], moment: Moment, best: Hit) -> Hit:
        """Start again from the nearest samples and cell centres, in case `best` is only a local minimum."""
        search, kept = self._search, self._search.angles.copy()
        halves = np.indices(tuple(2 * search.cells + 1)).reshape(len(kept), -1).T
        if len(halves) > _MOST_CANDIDATES:
            halves = np.random.default_rng(0).choice(halves, _MOST_CANDIDATES, replace=False)
        starts = np.ascontiguousarray(halves * CELL / 2)
        misses = [math.dist(self._try(self.probe, search, start, moment)[0], goal) for start in starts]
        for start in starts[np.argsort(misses)[:_FRESH_STARTS]]:
            search.angles[:] = start
            if (hit := self._descend(goal, moment)).miss < best.miss - HIT / 10:
                best, kept = hit, search.angles.copy()
            if best.miss <= HIT:
                break
        search.angles[:] = kept
        return best
