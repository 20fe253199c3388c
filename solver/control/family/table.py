"""A grid of samples baked for blending: every node in the frame of its nearest ground stage."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import formula
from solver.body.trajectory import Trajectory
from solver.control.family.channels import marks_of, pack
from solver.control.family.family import SampleGrid
from solver.control.family.track import COM, HEADING, LEFT_FOOT, RIGHT_FOOT, VELOCITY, ball_channel
from solver.control.records import record_type

# The columns of a stage's frame.
ANCHOR = 0  # x, y, z
TURN = 3
FALL = 4  # the gravity of the flight that leaves the stage
NO_PIVOT = -1
_ON_SAMPLE = 1e-12  # as a share of a cell


class StageLayout(NamedTuple):
    """A ground stage's nodes, the wider run of nodes held in its frame, and the stage that it orbits."""

    first: int
    last: int
    first_held: int
    last_held: int
    pivot: int


class Table(NamedTuple):
    """
    rows: (samples, nodes, channels) float32. marks: (nodes, 3), as in a track.
    frames: (samples, stages, 5). An orbiting stage's anchor is from its pivot's, in its own axes.
    stages: (stages,), records of `StageLayout`.
    ticks: (axes, most values), each axis's values, padded with infinity.
    """

    rows: Floats
    marks: Ints
    frames: Floats
    stages: NDArray[Any]
    ticks: Floats


class Mix(NamedTuple):
    """Flat sample indices and their weights, which sum to 1."""

    samples: Ints
    weights: Floats


def empty_mix(axes: int) -> Mix:
    return Mix(np.zeros(2**axes, np.int64), np.zeros(2**axes))


@formula
def cell_of(ticks: Floats, value: float) -> tuple[int, float, int]:
    """On one axis: the sample below `value`, how far it lies towards the next, and how many there are."""
    low = 0
    count = 1
    while count < len(ticks) and ticks[count] < np.inf:
        if ticks[count - 1] <= value:
            low = count - 1
        count += 1
    if count == 1:
        return 0, 0.0, 1
    return low, min(max((value - ticks[low]) / (ticks[low + 1] - ticks[low]), 0.0), 1.0), count


@formula
def mix_at(ticks: Floats, parameters: Floats, room: Mix) -> Mix:
    """Multilinear weights of the nearest samples, without those of weight zero; a view of `room`."""
    samples, weights = room
    samples[0] = 0
    weights[0] = 1.0
    used = 1
    for axis in range(len(ticks)):
        low, fraction, count = cell_of(ticks[axis], parameters[axis])
        between = _ON_SAMPLE < fraction < 1.0 - _ON_SAMPLE
        for k in range(used):
            samples[k] = samples[k] * count + low + (fraction >= 1.0 - _ON_SAMPLE)
            if between:
                samples[used + k] = samples[k] + 1
                weights[used + k] = weights[k] * fraction
                weights[k] *= 1.0 - fraction
        used *= 1 + between
    return Mix(samples[:used], weights[:used])


def _stage_layouts(grid: SampleGrid) -> NDArray[Any]:
    """The frame changes in the middle of each flight."""
    middles = grid.samples.flights.sum(1) // 2
    layouts = np.zeros(len(grid.samples.stages), record_type(StageLayout))
    layouts["first"], layouts["last"] = grid.samples.stages.T
    layouts["first_held"] = np.r_[0, middles + 1]
    layouts["last_held"] = np.r_[middles, len(grid.samples.contacts) - 1]
    layouts["pivot"] = NO_PIVOT
    for stage, pivot in grid.orbits:
        layouts["pivot"][stage] = pivot
    return layouts


def _same_hemisphere(rotations: Floats, first_pose: Floats) -> Floats:
    """(samples, nodes, joints, 4), signed alike along time and across samples: q and −q would cancel."""
    signs = np.empty(rotations.shape[:-1], np.float32)
    signs[:, 0] = np.einsum("sjk,jk->sj", rotations[:, 0], first_pose)
    signs[:, 1:] = np.einsum("snjk,snjk->snj", rotations[:, 1:], rotations[:, :-1])
    return np.asarray(rotations * np.cumprod(np.copysign(np.float32(1), signs), axis=1)[..., None])


def _flattened(grid: SampleGrid) -> Trajectory:
    """The samples along one leading axis."""
    count = grid.samples.times[..., 0].size
    fields = {
        name: field.reshape(count, *field.shape[len(grid.axes) :])
        for name, field in grid.samples._asdict().items()
        if name not in ("contacts", "stages")
    }
    return grid.samples._replace(**fields)


def _rows(samples: Trajectory, stages: NDArray[Any]) -> Floats:
    holder = np.repeat(np.arange(len(stages)), stages["last_held"] - stages["first_held"] + 1)
    anchors = samples.anchors[:, holder]
    unturn = rot.yaw(-samples.turns[:, holder])
    points = {ball_channel(foot): samples.footholds[:, :, foot] for foot in (LEFT_FOOT, RIGHT_FOOT)}
    points[COM] = samples.com
    rows = pack(samples, np.float32)
    for start, in_world in points.items():
        rows[..., start : start + 3] = rot.rotate(unturn, in_world - anchors)
    rows[..., VELOCITY : VELOCITY + 3] = rot.rotate(unturn, samples.com_velocity)
    rows[..., HEADING] = samples.heading - samples.turns[:, holder]
    return rows


def _frames(samples: Trajectory, orbits: tuple[tuple[int, int], ...]) -> Floats:
    frames = np.dstack([samples.anchors, samples.turns, np.pad(samples.gravity, ((0, 0), (0, 1)))])
    for stage, pivot in orbits:
        arm = samples.anchors[:, stage] - samples.anchors[:, pivot]
        frames[:, stage, ANCHOR:TURN] = rot.rotate(rot.yaw(-samples.turns[:, stage]), arm)
    return dense(frames)


def _ticks(grid: SampleGrid) -> Floats:
    ticks = np.full((len(grid.axes), max(len(axis.values) for axis in grid.axes)), np.inf)
    for row, axis in zip(ticks, grid.axes, strict=True):
        row[: len(axis.values)] = axis.values
    return ticks


def bake(grid: SampleGrid, first_pose: Floats | None = None) -> Table:
    """`first_pose` (joints, 4) picks the quaternions' signs at node 0, to agree with another table."""
    samples = _flattened(grid)
    if first_pose is None:
        first_pose = samples.rotations[0, 0]
    samples = samples._replace(rotations=_same_hemisphere(samples.rotations, first_pose))
    stages = _stage_layouts(grid)
    return Table(
        rows=_rows(samples, stages),
        marks=marks_of(samples),
        frames=_frames(samples, grid.orbits),
        stages=stages,
        ticks=_ticks(grid),
    )
