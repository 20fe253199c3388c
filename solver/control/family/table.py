"""A grid of samples baked for blending: every node in the frame of its nearest ground stage."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import formula
from solver.body.trajectory import Trajectory
from solver.control.family.channels import marks_of, pack
from solver.control.family.family import SampleGrid
from solver.control.family.track import COM, FEET, HEADING, VELOCITY

# Columns of a stage's frame, after its anchor. FALL is the gravity of the flight that leaves it.
TURN, FALL = 3, 4
_ON_SAMPLE = 1e-12  # as a share of a cell


class Table(NamedTuple):
    """
    rows: (samples, nodes, channels) float32. marks: (nodes, 3), as in a track.
    frames: (samples, stages, 5). An orbiting stage's anchor is from its pivot's, in its own axes.
    spans: (stages, 5): first and last node; first and last node in its frame; pivot stage or −1.
    ticks: (axes, most values), each axis's values, padded with infinity.
    """

    rows: Floats
    marks: Ints
    frames: Floats
    spans: Ints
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
    low, count = 0, 1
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
    samples[0], weights[0], used = 0, 1.0, 1
    for axis in range(len(ticks)):
        low, fraction, count = cell_of(ticks[axis], parameters[axis])
        between = _ON_SAMPLE < fraction < 1.0 - _ON_SAMPLE
        for k in range(used):
            samples[k] = samples[k] * count + low + (fraction >= 1.0 - _ON_SAMPLE)
            if between:
                samples[used + k], weights[used + k] = samples[k] + 1, weights[k] * fraction
                weights[k] *= 1.0 - fraction
        used *= 1 + between
    return Mix(samples[:used], weights[:used])


def _spans(grid: SampleGrid) -> Ints:
    stages, nodes = grid.samples.stages, len(grid.samples.contacts)
    middles = (stages[:-1, 1] + stages[1:, 0]) // 2
    pivots = [dict(grid.orbits).get(stage, -1) for stage in range(len(stages))]
    return dense(np.c_[stages, np.r_[0, middles + 1], np.r_[middles, nodes - 1], pivots], np.int64)


def _same_hemisphere(rotations: Floats, first_pose: Floats) -> Floats:
    """(samples, nodes, joints, 4), signed alike along time and across samples: q and −q would cancel."""
    signs = np.empty(rotations.shape[:-1], np.float32)
    signs[:, 0] = np.einsum("sjk,jk->sj", rotations[:, 0], first_pose)
    signs[:, 1:] = np.einsum("snjk,snjk->snj", rotations[:, 1:], rotations[:, :-1])
    return np.asarray(rotations * np.cumprod(np.copysign(np.float32(1), signs), axis=1)[..., None])


def bake(grid: SampleGrid, first_pose: Floats | None = None) -> Table:
    """`first_pose` (joints, 4) picks the quaternions' signs at node 0, to agree with another table."""
    count, spans = grid.samples.times[..., 0].size, _spans(grid)
    fields = [field.reshape(count, *field.shape[len(grid.axes) :]) for field in grid.samples[:-2]]
    flat = Trajectory._make([*fields, *grid.samples[-2:]])
    signed = _same_hemisphere(flat.rotations, flat.rotations[0, 0] if first_pose is None else first_pose)
    owner = np.repeat(np.arange(len(spans)), spans[:, 3] - spans[:, 2] + 1)
    anchors, unturn = flat.anchors[:, owner], rot.yaw(-flat.turns[:, owner])
    rows = pack(flat._replace(rotations=signed), np.float32)
    for start, points in ((COM, flat.com), *((FEET + 3 * f, flat.footholds[:, :, f]) for f in (0, 1))):
        rows[..., start : start + 3] = rot.rotate(unturn, points - anchors)
    rows[..., VELOCITY : VELOCITY + 3] = rot.rotate(unturn, flat.com_velocity)
    rows[..., HEADING] = flat.heading - flat.turns[:, owner]
    frames = np.dstack([flat.anchors, flat.turns, np.pad(flat.gravity, ((0, 0), (0, 1)))])
    for stage, pivot in grid.orbits:
        arm = flat.anchors[:, stage] - flat.anchors[:, pivot]
        frames[:, stage, :TURN] = rot.rotate(rot.yaw(-flat.turns[:, stage]), arm)
    ticks = np.full((len(grid.axes), max(len(axis.values) for axis in grid.axes)), np.inf)
    for row, axis in zip(ticks, grid.axes, strict=True):
        row[: len(axis.values)] = axis.values
    return Table(rows, marks_of(flat), dense(frames), spans, ticks)
