"""Where one point of the body is at one moment of a blend, after leg IK, without playing the rest."""

from typing import NamedTuple

from solver.body.algebra import Vec, add, quat_at, rotate, vec_at
from solver.body.arrays import Floats
from solver.control.calling import inlined
from solver.control.family.blend import Workspace, blend_path
from solver.control.family.mixing import mix_nodes
from solver.control.family.table import Mix, Table
from solver.control.family.track import (
    LAST_PATH_CHANNEL,
    ROTATIONS,
    ZERO,
    Span,
    sample,
    segment_at,
    set_rates,
)
from solver.control.pose.posing import pose_body
from solver.control.pose.rig import Posture, Rig


class Probe(NamedTuple):
    """A family, a point at `offset` in the frame of `joint`, and the memory to find it with."""

    table: Table
    rig: Rig
    joint: int
    offset: tuple[float, float, float]
    work: Workspace
    pose: Posture


class Moment(NamedTuple):
    """In seconds from the start or, if `in_nodes`, as a fractional node."""

    value: float
    in_nodes: bool


@inlined
def locate(probe: Probe, parameters: Floats, moment: Moment) -> tuple[Vec, float]:
    """The point in the world, and the time in seconds."""
    work = probe.work
    used = blend_path(probe.table, parameters, ZERO + LAST_PATH_CHANNEL, work)
    times = work.track.times
    time = moment.value
    if moment.in_nodes:
        before = min(int(time), len(times) - 2)
        time = times[before] + (time - before) * (times[before + 1] - times[before])
    time = min(time, times[-1])
    node = segment_at(times, time)
    last_channel = len(work.now) - 1
    nearby = Span(max(node - 2, 0), min(node + 3, len(times) - 1))  # all that the segment's rates depend on
    mix = Mix(work.mix.samples[:used], work.mix.weights[:used])
    mix_nodes(probe.table, mix, nearby, Span(ROTATIONS, last_channel), work.track, ZERO)
    set_rates(work.track, nearby, last_channel)
    sample(work.track, node, time, work.now)
    pose_body(probe.rig, work.now, probe.pose)
    arm = rotate(quat_at(probe.pose.world, probe.joint), probe.offset)
    return add(vec_at(probe.pose.positions, probe.joint), arm), time
