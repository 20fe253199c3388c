"""A family's axes: which part of an edit each parameter varies."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.control.family.blend import Blender
from solver.control.family.family import Axis, SampleGrid
from solver.spacetime.clip.seed import Nodes, Seed, facing, place
from solver.spacetime.edit import Edit, check_edit, first_guess
from solver.spacetime.families.sampling import Index, collect, stacked, start_grid, values_at, workers
from solver.spacetime.problem import Problem
from solver.spacetime.solution import Solution, solve_problem

UNITS = {"x": "m", "y": "m", "z": "m", "line": "m", "turn": "deg", "circle": "deg", "apex": "m"}
_ON_THE_SPOT = 0.15  # m; a shorter jump has no direction of its own
_USUAL_RADIUS = 0.6  # m, for the circle round such a jump


class Variation(NamedTuple):
    """kind: one of UNITS. `number` is a ground stage, or a flight for "apex". `values` increase.

    x, y, z, turn and apex add to the edit. line moves the stage along its jump. circle swings it
    round the stage at the jump's other end, `radius` metres away (by default as far as it is),
    facing the way that the jump goes.
    """

    kind: str
    number: int
    values: tuple[float, ...]
    radius: float | None = None

    @property
    def axis(self) -> Axis:
        return Axis(f"{self.kind}{self.number}", UNITS[self.kind], np.array(self.values, float))

    @property
    def pivot(self) -> int:
        return self.number - 1 if self.number else 1


class BlendError(NamedTuple):
    """The worst over the middles of all cells, metres.

    joints: from a blended joint to where a solve of that edit puts it.
    feet: from a planted foot to its footprint, before leg IK removes it.
    """

    joints: float
    feet: float


def edit_at(seed: Seed, base: Edit, variations: Sequence[Variation], values: Sequence[float]) -> Edit:
    moves = {stage: np.array(base.moves.get(stage, (0, 0, 0)), float) for stage in range(len(seed.stages))}
    turns, apexes = dict(base.turns), dict(base.apexes)
    # A circle goes round where the other axes have put its pivot.
    for variation, value in sorted(zip(variations, values, strict=True), key=lambda p: p[0].kind == "circle"):
        kind, number = variation.kind, variation.number
        if kind == "apex":
            apexes[number] = apexes.get(number, 0.0) + value
        elif kind == "turn":
            turns[number] = turns.get(number, 0.0) + np.radians(value)
        elif kind in "xyz":
            moves[number]["xyz".index(kind)] += value
        elif kind == "line":
            moves[number] += value * rot.rotate(rot.yaw(_jump(seed, base, variation)[0]), [0, 0, 1])
        else:
            direction, length = _jump(seed, base, variation)
            radius = variation.radius or (length if length > _ON_THE_SPOT else _USUAL_RADIUS)
            arm = rot.rotate(rot.yaw(direction + np.radians(value)), [0, 0, radius if number else -radius])
            centre = seed.anchors[variation.pivot] + moves[variation.pivot]
            moves[number][::2] = (centre + arm - seed.anchors[number])[::2]
            askew = (direction - _facing(seed, number) + np.pi) % (2 * np.pi) - np.pi
            turns[number] = turns.get(number, 0.0) + askew + np.radians(value)
    return replace(base, moves={s: (m[0], m[1], m[2]) for s, m in moves.items()}, turns=turns, apexes=apexes)


def _facing(seed: Seed, stage: int) -> float:
    """Where the hips face in the middle of a ground stage."""
    return float(facing(seed.body, seed.nodes.rotations[seed.stages[stage].sum() // 2]))


def _jump(seed: Seed, base: Edit, variation: Variation) -> tuple[float, float]:
    """The direction and length of the jump that lands on the stage; for stage 0, that leaves it."""
    first, second = sorted([variation.number, variation.pivot])
    start, end = (seed.anchors[stage] + base.moves.get(stage, 0.0) for stage in (first, second))
    x, _, z = end - start
    length = float(np.hypot(x, z))
    return float(np.arctan2(x, z)) if length > _ON_THE_SPOT else _facing(seed, first), length


def check_variations(seed: Seed, variations: Sequence[Variation]) -> None:
    for kind, number, values, _ in variations:
        check_edit(seed, Edit(apexes={number: 0}) if kind == "apex" else Edit(turns={number: 0}))
        if len(values) < 2 or (np.diff(values) <= 0).any():
            raise InputError(f"The {kind} axis needs at least 2 samples, in increasing order.")
    if len({variation[:2] for variation in variations}) < len(variations):
        raise InputError("Two axes vary the same thing; remove one.")


def solve_family(
    seed: Seed, base: Edit, variations: Sequence[Variation], solved_one: Callable[[], None]
) -> tuple[SampleGrid, BlendError]:
    check_edit(seed, base)
    check_variations(seed, variations)
    axes = tuple(variation.axis for variation in variations)
    orbits = tuple((v.number, v.pivot) for v in variations if v.kind == "circle")
    with workers() as pool:
        edits = EditGrid(pool, seed, axes, lambda values: edit_at(seed, base, variations, values))
        return edits.finish(solved_one, orbits)


def solve_count(axes: Sequence[Axis]) -> int:
    """How many times an `EditGrid` reports progress: once a sample and once a cell."""
    counts = np.array([len(axis.values) for axis in axes])
    return int(counts.prod() + (counts - 1).prod())


class EditGrid:
    """Starts to solve an edit at every sample, and one amid every cell to measure the blend by."""

    def __init__(
        self, pool: Executor, seed: Seed, axes: tuple[Axis, ...], edit_for: Callable[[list[float]], Edit]
    ) -> None:
        self._seed, self._axes, self._edit_for, self._unedited = seed, axes, edit_for, Problem(seed)
        self._cells = [axis._replace(values=(axis.values[1:] + axis.values[:-1]) / 2) for axis in axes]
        self._samples = start_grid(pool, axes, lambda index, warm: self._solve(values_at(axes, index), warm))
        self._middles = start_grid(pool, self._cells, lambda index, _: self._solve_middle(index))

    def finish(
        self, solved_one: Callable[[], None], orbits: tuple[tuple[int, int], ...] = ()
    ) -> tuple[SampleGrid, BlendError]:
        paths = {index: sample.trajectory for index, sample in collect(self._samples, solved_one)}
        grid, body = SampleGrid(self._axes, stacked(self._axes, paths), orbits), self._seed.body
        blend, balls, worst = Blender(grid), [leg.ball for leg in body.humanoid.legs], np.zeros(2)
        for index, truth in collect(self._middles, solved_one):
            blended = blend(np.array(values_at(self._cells, index)))
            at, wanted = (place(body, Nodes.of(path))[0] for path in (blended, truth.trajectory))
            misses = at - wanted, (at[:, balls] - blended.footholds)[blended.contacts]
            worst = np.maximum(worst, [np.linalg.norm(miss, axis=-1).max() for miss in misses])
        return grid, BlendError(*map(float, worst))

    def _solve(self, values: list[float], warm: Floats | None) -> Solution:
        return solve_problem(self._unedited.moved(*first_guess(self._seed, self._edit_for(values))), warm)

    def _solve_middle(self, cell: Index) -> Solution:
        corners = (tuple(np.add(cell, corner)) for corner in np.ndindex(*[2] * len(cell)))
        changes = [self._samples[corner].result().change for corner in corners]
        return self._solve(values_at(self._cells, cell), np.mean(changes, axis=0))
