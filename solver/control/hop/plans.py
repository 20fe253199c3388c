"""Plans: a character's track from now to its next touchdown, or to rest, in world axes.

A jump here is (x, z, turn): metres in the frame of the stance that it leaves, and radians.
"""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec, rotate, scale, yaw
from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.control.calling import inlined
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.mixing import Frame, fly, mix_frame, mix_nodes, place
from solver.control.family.table import Mix, cell_of, empty_mix, mix_at
from solver.control.family.track import ZERO, Track, empty_track, set_rates
from solver.control.hop.moves import Moves

STAND, START, LINK, STOP = range(4)
NO_JUMP = (0.0, 0.0, 0.0)
_BREATH_OUT, _BREATH_IN = 2.2, 1.7  # seconds


class Plan(NamedTuple):
    """`previous` is the jump that arrived at `stance`. A `warped` jump is the hop on the spot, dragged."""

    move: int
    stance: Frame
    previous: Vec
    jump: Vec
    warped: bool


class Scratch(NamedTuple):
    """Memory that all characters share. `now` and `rates` (channels,) hold the one being served."""

    track: Track
    mix: Mix
    parameters: Floats
    now: Floats
    rates: Floats
    gap: Floats


def empty_scratch(channels: int, nodes: int) -> Scratch:
    return Scratch(empty_track(channels, nodes), empty_mix(6), np.zeros(6), *np.zeros((3, channels)))


@formula
def after_jump(stance: Frame, jump: Vec) -> Frame:
    x, _, z = rotate(yaw(stance[3]), (jump[0], 0.0, jump[1]))
    return stance[0] + x, stance[1], stance[2] + z, stance[3] + jump[2]


@formula
def set_parameters(turns: Floats, jump: Vec, parameters: Floats) -> None:
    """Fill the three parameters whose blend lands exactly on `jump`; `turns` is that axis, in degrees."""
    low, fraction, count = cell_of(turns, np.degrees(jump[2]))
    below, above = 0.5 * np.radians(turns[low]), 0.5 * np.radians(turns[min(low + 1, count - 1)])
    cosine = (1.0 - fraction) * np.cos(below) + fraction * np.cos(above)
    sine = (1.0 - fraction) * np.sin(below) + fraction * np.sin(above)
    shrink = cosine * cosine + sine * sine
    parameters[0] = (jump[0] * cosine - jump[1] * sine) / shrink
    parameters[1] = (jump[0] * sine + jump[1] * cosine) / shrink
    parameters[2] = np.degrees(jump[2])


@inlined
def _plan_jump(
    moves: Moves, plan: Plan, start: tuple[int, int], track: Track, work: Scratch
) -> tuple[int, int]:
    hops, links, (entry, last_channel) = moves.hops, moves.links, start
    first, channels, linked = max(entry - LINK_OVERLAP, 0), (ZERO, last_channel), plan.move == LINK
    take_off = links.spans[0, 1] if linked else hops.spans[0, 1]
    shift = take_off - hops.spans[0, 1]
    middle, touchdown = hops.spans[0, 3] + shift, hops.spans[1, 0] + shift
    mix = mix_at(hops.ticks, work.parameters[3:], work.mix)
    gravity = mix_frame(hops, mix, ZERO)[1]
    mix_nodes(hops, mix, (hops.spans[0, 1] if linked else first, hops.spans[1, 0]), channels, track, shift)
    if linked:
        mix_nodes(
            links, mix_at(links.ticks, work.parameters, work.mix), (first, take_off), channels, track, ZERO
        )
    if plan.warped:
        place(track, (first, take_off), plan.stance)
        for node in range(take_off + 1, touchdown + 1):
            share = (node - take_off) / (touchdown - take_off)
            place(track, (node, node), after_jump(plan.stance, scale(plan.jump, share)))
    else:
        place(track, (first, middle), plan.stance)
        place(track, (middle + 1, touchdown), after_jump(plan.stance, plan.jump))
    fly(track, (take_off, touchdown), (take_off if plan.warped else entry, touchdown), gravity, work.gap)
    return take_off, touchdown


@formula
def _rest(track: Track, node: int) -> None:
    for c in range(track.rates.shape[1]):
        track.rates[node, c] = 0.0


@lean_kernel
def lay_out(moves: Moves, plan: Plan, start: tuple[int, int], track: Track, work: Scratch) -> tuple[int, int]:
    """Fill `track` with a start, link or stop, to be entered at node start[0], up to channel start[1].

    Returns the last node on the ground and the last node of all. Links and stops touch down at
    node `LINK_OVERLAP`.
    """
    hops, first = moves.hops, max(start[0] - LINK_OVERLAP, 0)
    set_parameters(hops.ticks[2], plan.previous, work.parameters[:3])
    set_parameters(hops.ticks[2], NO_JUMP if plan.warped else plan.jump, work.parameters[3:])
    track.times[max(first - 1, 0)] = 0.0
    if plan.move == STOP:
        shift, end = LINK_OVERLAP - hops.spans[1, 0], hops.spans[1, 1]
        mix = mix_at(hops.ticks, work.parameters[:3], work.mix)
        mix_nodes(hops, mix, (first - shift, end), (ZERO, start[1]), track, shift)
        grounded = last = end + shift
        place(track, (first, last), plan.stance)
    else:
        grounded, last = _plan_jump(moves, plan, start, track, work)
    set_rates(track, (first, last), start[1])
    if plan.move == STOP or (plan.move == START and first == 0):
        _rest(track, last if plan.move == STOP else first)
    return grounded, last


@lean_kernel
def lay_out_breath(moves: Moves, stance: Frame, depth: float, track: Track) -> None:
    """Three nodes: the standing pose, a breath out, and the standing pose again."""
    for node in range(3):
        for c in range(len(moves.breath)):
            track.values[node, c] = moves.hops.rows[0, 0, c] + (node == 1) * depth * moves.breath[c]
        for k in range(3):
            track.marks[node, k] = moves.hops.marks[0, k]
    place(track, (ZERO, ZERO + 2), stance)
    for node, time in enumerate((0.0, _BREATH_OUT, _BREATH_OUT + _BREATH_IN)):
        track.times[node] = time
        _rest(track, node)
