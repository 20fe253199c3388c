"""Inverse control: the motion of a family that puts a joint on a target at a given moment."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.control.aim.descent import HIT, descend, try_angles
from solver.control.aim.probe import Moment, Probe
from solver.control.aim.search_step import CELL, search_from_middle
from solver.control.calling import specialised
from solver.control.family.blend import Blender, workspace_for
from solver.control.family.family import SampleGrid
from solver.control.pose.rig import empty_posture, rig_of

Triple = tuple[float, float, float]
_MOST_CANDIDATES = 256
_COLD_STARTS = 64
_WARM_STARTS = 2
_FOLLOWING = 0.05  # a target and moment this near to the last one missed need no full search again
_NOWHERE = (math.inf,) * 4
_OUT_OF_REACH = 0.1  # metres outside the box around the candidates


class Hit(NamedTuple):
    """The nearest motion's `parameters`, its joint's `position` at `time`, and the `miss` in metres."""

    parameters: tuple[float, ...]
    position: Triple
    miss: float
    time: float


class Reacher:
    """Aims the point at `offset` in the frame of `joint`. Each solve starts from the one before."""

    def __init__(self, body: Body, grid: SampleGrid, joint: int, offset: Sequence[float] = (0, 0, 0)) -> None:
        x, y, z = map(float, offset)
        joints = len(body.skeleton)
        self.blender = Blender(grid)
        table = self.blender.table
        self.probe = Probe(
            table=table,
            rig=rig_of(body),
            joint=range(joints)[joint],
            offset=(x, y, z),
            work=workspace_for(table),
            pose=empty_posture(joints),
        )
        self._search = search_from_middle([len(axis.values) - 1 for axis in grid.axes])
        self._downhill = specialised(descend, self.probe, self._search, (x, y, z), Moment(0.0, False), True)
        self._try = specialised(try_angles, self.probe, self._search, self._search.angles, Moment(0.0, False))
        self._duration = float(grid.samples.times.max())
        self._last_node = len(table.marks) - 1
        self._missed: tuple[float, ...] = _NOWHERE
        self._searched: tuple[float, ...] = _NOWHERE

    def solve(
        self,
        target: Sequence[float] | Floats,
        time: float = 0.0,
        node: float | None = None,
        thorough: bool = False,
    ) -> Hit:
        """`target` is in the family's world. A fractional `node` replaces `time`, in seconds.

        A miss starts a search of the whole family, which is cut short while a target stays out of
        reach unless `thorough`.
        """
        moment = Moment(float(time if node is None else node), node is not None)
        end = self._last_node if moment.in_nodes else self._duration
        if not 0.0 <= moment.value <= end + 1e-6:
            unit = "nodes" if moment.in_nodes else "s"
            raise InputError(f"The motion has no moment {moment.value:g}; choose from 0 to {end:.4g} {unit}.")
        goal = tuple(map(float, target))
        if len(goal) != 3 or not math.hypot(*goal) < 1e9:
            raise InputError(f"The target {goal} is not a point; give X,Y,Z in metres.")
        hit = self._descend(goal, moment, warm=True)
        question = (*goal, moment.value)
        following = not thorough and math.dist(question, self._missed) < _FOLLOWING
        if hit.miss > HIT and not (following and math.dist(question, self._searched) < _FOLLOWING):
            self._searched = question
            hit = self._search_widely(goal, moment, hit, _WARM_STARTS if following else _COLD_STARTS)
        self._missed = question if hit.miss > HIT else _NOWHERE
        return hit

    def _descend(self, goal: tuple[float, ...], moment: Moment, warm: bool) -> Hit:
        point, time = self._downhill(self.probe, self._search, goal, moment, warm)
        return Hit(tuple(self._search.parameters.tolist()), point, math.dist(point, goal), time)

    def _search_widely(self, goal: tuple[float, ...], moment: Moment, best: Hit, tries: int) -> Hit:
        """Start again from the nearest samples and cell centres, in case `best` is only a local minimum."""
        search = self._search
        kept = search.angles.copy()
        halves = np.indices(tuple(2 * search.cells + 1)).reshape(len(kept), -1).T
        if len(halves) > _MOST_CANDIDATES:
            halves = np.random.default_rng(0).choice(halves, _MOST_CANDIDATES, replace=False)
        starts = np.ascontiguousarray(halves * CELL / 2)
        offsets = np.subtract([self._try(self.probe, search, start, moment)[0] for start in starts], goal)
        if max(offsets.min(0).max(), -offsets.max(0).min()) > _OUT_OF_REACH:
            tries = _WARM_STARTS
        for start in starts[np.argsort(np.linalg.norm(offsets, axis=1))[:tries]]:
            search.angles[:] = start
            if (hit := self._descend(goal, moment, warm=False)).miss < best.miss - HIT / 10:
                best = hit
                kept = search.angles.copy()
            if best.miss <= HIT:
                break
        search.angles[:] = kept
        return best
