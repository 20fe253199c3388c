"""Blending one motion out of a family of any dimension."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.body.algebra import add, put, rotate, vec_at, yaw
from solver.body.arrays import Floats
from solver.body.compiled import lean_kernel
from solver.body.errors import InputError
from solver.body.trajectory import Trajectory
from solver.control.family.channels import unpack
from solver.control.family.family import Axis, SampleGrid
from solver.control.family.mixing import Frame, fly, mix_frame, mix_nodes, place
from solver.control.family.table import ANCHOR, FALL, NO_PIVOT, TURN, Mix, Table, bake, empty_mix, mix_at
from solver.control.family.track import ZERO, Span, Track, empty_track

_ROUNDING = 1e-6  # a parameter this far past its axis's end is still on it


class Workspace(NamedTuple):
    """What a blend fills: its `track` and stage `frames` (stages, 5); `mix` and `now` are scratch."""

    track: Track
    frames: Floats
    mix: Mix
    now: Floats


def workspace_for(table: Table) -> Workspace:
    nodes, channels = table.rows.shape[1:]
    frames = np.zeros(table.frames.shape[1:])
    return Workspace(empty_track(channels, nodes), frames, empty_mix(len(table.ticks)), np.zeros(channels))


@lean_kernel
def blend_path(table: Table, parameters: Floats, last_channel: int, work: Workspace) -> int:
    """Blend the channels up to `last_channel`; returns how many samples `work.mix` now holds."""
    track = work.track
    frames = work.frames
    mix = mix_at(table.ticks, parameters, work.mix)
    mix_nodes(table, mix, Span(0, len(track.times) - 1), Span(0, last_channel), track, ZERO)
    for index in range(len(frames)):
        for column in range(frames.shape[1]):
            frames[index, column] = mix_frame(table, mix, index, column)
    for index in range(len(frames)):
        stage = table.stages[index]
        turn = frames[index, TURN]
        if stage.pivot != NO_PIVOT:
            arm = rotate(yaw(turn), vec_at(frames, index))
            put(frames, index, add(vec_at(frames, stage.pivot), arm))
        x, y, z = vec_at(frames, index)
        place(track, Span(stage.first_held, stage.last_held), Frame(x, y, z, turn))
    for index in range(len(frames) - 1):
        before = table.stages[index]
        after = table.stages[index + 1]
        flight = Span(before.last, after.first)
        fly(track, flight, Span(before.first, after.last), frames[index, FALL], work.now)
    return len(mix.samples)


def checked(axes: Sequence[Axis], parameters: Sequence[float] | Floats) -> Floats:
    """The parameters as an array, once each is known to lie on its axis."""
    values = np.array(parameters, float).ravel()
    if len(values) != len(axes):
        names = ",".join(axis.name for axis in axes)
        raise InputError(f"This family's parameters are {names}; give {len(axes)}, not {len(values)}.")
    for (name, unit, ticks), value in zip(axes, values, strict=True):
        if not ticks[0] - _ROUNDING <= value <= ticks[-1] + _ROUNDING:
            span = f"{ticks[0]:g} to {ticks[-1]:g} {unit}"
            raise InputError(f"{name} = {value:g} is outside this family; choose from {span}.")
    return values


class Blender:
    """A grid baked once, for many blends."""

    def __init__(self, grid: SampleGrid) -> None:
        self.grid = grid
        self.table = bake(grid)

    def __call__(self, parameters: Sequence[float] | Floats) -> Trajectory:
        work = workspace_for(self.table)
        blend_path(self.table, checked(self.grid.axes, parameters), len(work.now) - 1, work)
        stages = self.grid.samples._replace(
            anchors=work.frames[:, ANCHOR:TURN], turns=work.frames[:, TURN], gravity=work.frames[:-1, FALL]
        )
        return unpack(work.track, stages)

    def mix(self, parameters: Sequence[float] | Floats) -> Mix:
        """The samples that these parameters blend, as flat indices into the grid, and their weights."""
        return mix_at(self.table.ticks, np.array(parameters, float), empty_mix(len(self.grid.axes)))


def blend(grid: SampleGrid, parameters: Sequence[float] | Floats) -> Trajectory:
    """The motion at `parameters`, one for each axis and in its unit.

    Each ground stage blends in its own frame, so footprints keep their shape and land exactly.
    """
    return Blender(grid)(parameters)
