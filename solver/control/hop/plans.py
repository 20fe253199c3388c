"""Plans: a character's track from now to its next touchdown, or to rest, in world axes."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.control.calling import inlined
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.mixing import fly, mix_frame, mix_nodes, place
from solver.control.family.table import FALL, Mix, cell_of, empty_mix, mix_at
from solver.control.family.track import (
    EDGE,
    LEFT_FOOT,
    RIGHT_FOOT,
    ZERO,
    Span,
    Track,
    empty_track,
    set_rates,
    store,
)
from solver.control.hop.baked_chain import JUMP_AXES, TURN_AXIS, BakedChain
from solver.control.hop.stance import NO_JUMP, Jump, Stance, after_jump, frame_of, part_way

STAND, START, LINK, STOP = range(4)  # the kinds of plan
BREATH_END = 2  # the last node of a STAND
_BREATH_OUT = 2.2  # seconds
_BREATH_IN = 1.7


class Plan(NamedTuple):
    """`previous` is the jump that arrived at `stance`. A `warped` jump is the hop on the spot, dragged."""

    kind: int
    stance: Stance
    previous: Jump
    jump: Jump
    warped: bool


class Extent(NamedTuple):
    """A laid-out plan's last node on the ground, and its last node of all."""

    grounded: int
    last: int


class Scratch(NamedTuple):
    """Memory that all characters share. `now` and `rates` (channels,) hold the one being served."""

    track: Track
    mix: Mix
    parameters: Floats
    now: Floats
    rates: Floats
    gap: Floats


def empty_scratch(channels: int, nodes: int) -> Scratch:
    return Scratch(
        track=empty_track(channels, nodes),
        mix=empty_mix(2 * JUMP_AXES),
        parameters=np.zeros(2 * JUMP_AXES),
        now=np.zeros(channels),
        rates=np.zeros(channels),
        gap=np.zeros(channels),
    )


def most_nodes(chain: BakedChain) -> int:
    """In any plan."""
    nodes = chain.nodes
    link = nodes.link_take_off + nodes.touchdown - nodes.take_off
    stop = LINK_OVERLAP + nodes.end - nodes.touchdown
    return max(nodes.touchdown, link, stop) + 1


@formula
def set_parameters(chain: BakedChain, jump: Jump, parameters: Floats) -> None:
    """Fill the three parameters whose blend lands exactly on `jump`."""
    turns = chain.hops.ticks[TURN_AXIS]
    low, fraction, count = cell_of(turns, np.degrees(jump.turn))
    below = 0.5 * np.radians(turns[low])
    above = 0.5 * np.radians(turns[min(low + 1, count - 1)])
    cosine = (1.0 - fraction) * np.cos(below) + fraction * np.cos(above)
    sine = (1.0 - fraction) * np.sin(below) + fraction * np.sin(above)
    shrink = cosine * cosine + sine * sine
    x = (jump.x * cosine - jump.z * sine) / shrink
    z = (jump.x * sine + jump.z * cosine) / shrink
    store(parameters, 0, (x, z, np.degrees(jump.turn)))


@inlined
def _lay_out_jump(
    chain: BakedChain, plan: Plan, entry: int, channels: Span, track: Track, work: Scratch
) -> Extent:
    nodes = chain.nodes
    first = max(entry - LINK_OVERLAP, 0)
    linked = plan.kind == LINK
    take_off = nodes.link_take_off if linked else nodes.take_off
    shift = take_off - nodes.take_off
    middle = nodes.middle + shift
    touchdown = nodes.touchdown + shift
    mix = mix_at(chain.hops.ticks, work.parameters[JUMP_AXES:], work.mix)
    gravity = mix_frame(chain.hops, mix, ZERO, ZERO + FALL)
    mix_nodes(
        chain.hops, mix, Span(nodes.take_off if linked else first, nodes.touchdown), channels, track, shift
    )
    if linked:
        mix = mix_at(chain.links.ticks, work.parameters, work.mix)
        mix_nodes(chain.links, mix, Span(first, take_off), channels, track, ZERO)
    if plan.warped:
        place(track, Span(first, take_off), frame_of(plan.stance))
        for node in range(take_off + 1, touchdown + 1):
            dragged = part_way(NO_JUMP, plan.jump, (node - take_off) / (touchdown - take_off))
            place(track, Span(node, node), frame_of(after_jump(plan.stance, dragged)))
    else:
        place(track, Span(first, middle), frame_of(plan.stance))
        place(track, Span(middle + 1, touchdown), frame_of(after_jump(plan.stance, plan.jump)))
    within = Span(take_off if plan.warped else entry, touchdown)
    fly(track, Span(take_off, touchdown), within, gravity, work.gap)
    return Extent(take_off, touchdown)


@inlined
def _lay_out_stop(
    chain: BakedChain, plan: Plan, first: int, channels: Span, track: Track, work: Scratch
) -> Extent:
    shift = LINK_OVERLAP - chain.nodes.touchdown
    last = chain.nodes.end + shift
    mix = mix_at(chain.hops.ticks, work.parameters[:JUMP_AXES], work.mix)
    mix_nodes(chain.hops, mix, Span(first - shift, chain.nodes.end), channels, track, shift)
    place(track, Span(first, last), frame_of(plan.stance))
    return Extent(last, last)


@formula
def _rest(track: Track, node: int) -> None:
    for c in range(track.rates.shape[1]):
        track.rates[node, c] = 0.0


@lean_kernel
def lay_out(
    chain: BakedChain, plan: Plan, entry: int, last_channel: int, track: Track, work: Scratch
) -> Extent:
    """Fill `track` with a start, link or stop, to be entered at the node `entry`.

    Links and stops touch down at node `LINK_OVERLAP`.
    """
    first = max(entry - LINK_OVERLAP, 0)
    set_parameters(chain, plan.previous, work.parameters[:JUMP_AXES])
    set_parameters(chain, NO_JUMP if plan.warped else plan.jump, work.parameters[JUMP_AXES:])
    track.times[max(first - 1, 0)] = 0.0
    if plan.kind == STOP:
        extent = _lay_out_stop(chain, plan, first, Span(0, last_channel), track, work)
    else:
        extent = _lay_out_jump(chain, plan, entry, Span(0, last_channel), track, work)
    set_rates(track, Span(first, extent.last), last_channel)
    if plan.kind == STOP:
        _rest(track, extent.last)
    elif plan.kind == START and first == 0:
        _rest(track, first)
    return extent


@lean_kernel
def lay_out_breath(chain: BakedChain, stance: Stance, depth: float, track: Track) -> Extent:
    """Three nodes: the standing pose, a breath out, and the standing pose again."""
    standing = chain.hops.rows[0, 0]
    for node, breathed in enumerate((0.0, depth, 0.0)):
        for c in range(len(standing)):
            track.values[node, c] = standing[c] + breathed * chain.breath[c]
        track.marks[node, LEFT_FOOT] = stance.left_bears
        track.marks[node, RIGHT_FOOT] = stance.right_bears
        track.marks[node, EDGE] = 0
    place(track, Span(0, BREATH_END), frame_of(stance))
    for node, time in enumerate((0.0, _BREATH_OUT, _BREATH_OUT + _BREATH_IN)):
        track.times[node] = time
        _rest(track, node)
    return Extent(BREATH_END, BREATH_END)
