"""Joining a plan in mid-stance: how much that asks of the floor, and the join itself."""

import numpy as np

from solver.body.algebra import Vec, add, scale, sub, vec_at
from solver.body.compiled import formula, lean_kernel
from solver.body.momentum import GRAVITY
from solver.control.family.bridging import (
    CLOSING_A_GAP,
    SHEDDING_A_RATE,
    Ends,
    Window,
    bridge,
    lean_for,
    window_of,
)
from solver.control.family.track import (
    COM,
    FEET,
    GRIP,
    HEADING,
    ROTATIONS,
    ZERO,
    Span,
    Track,
    ball_channel,
    vec_from,
)
from solver.control.hop.plans import Scratch

# The most that a join may add to the solved motion, each per unit of the floor's upward push.
_LEAN = 0.15  # along the floor
_LIFT = 0.6  # off it
_TWIST = 1.5  # rad/m, of the heading
_FLAIL = 2.0  # 1/m, of any quaternion component
# The most that the joined motion may need, unless the solved one needs as much already.
_FRICTION = 0.8
_TIPPING = 0.3  # the centre of pressure's distance from the balls, over the centre of mass's height
_LEEWAY = 0.04
_PIVOTING = 1.2  # a body on planted feet turns as it shifts, which moves the pressure this much further
_BEARING = 0.5 * GRAVITY  # ratios of a smaller force say nothing


@formula
def _lean(track: Track, window: Window, work: Scratch, c: int) -> tuple[float, float]:
    """The extra acceleration of a channel over the floor's push, at the window's start and end."""
    value = work.now[c] - track.values[window.first, c]
    rate = work.rates[c] - track.rates[window.first, c]
    a, b = lean_for(window, Ends(value, rate, 0.0))
    return a + b * window.duration, a


@formula
def _level_length(vector: Vec) -> float:
    x, _, z = vector
    return float(np.sqrt(x**2 + z**2))


@formula
def _share_used(solved: Vec, joined: Vec, limit: float) -> float:
    """Of the margin between a vector's length along the floor and its limit."""
    before = _level_length(solved)
    return (_level_length(joined) - before) / max(limit - before, _LEEWAY)


@formula
def _floor_strain(track: Track, node: int, force: Vec, lean: Vec, offset: Vec) -> float:
    """Friction and tipping in one segment, when `lean` joins its `force` and `offset` moves the body."""
    row = track.values[node]
    above = scale(add(vec_from(row, COM), vec_from(track.values[node + 1], COM)), 0.5)
    above = sub(above, scale(add(vec_from(row, FEET), vec_from(row, FEET + 3)), 0.5))
    solved = scale(force, 1.0 / force[1])
    joined = scale(add(solved, lean), 1.0 / max(1.0 + lean[1], 0.1))
    pressure = sub(scale(above, 1.0 / above[1]), solved)
    moved = sub(scale(offset, 1.0 / above[1]), scale(sub(joined, solved), _PIVOTING))
    return max(_share_used(solved, joined, _FRICTION), _share_used(pressure, add(pressure, moved), _TIPPING))


@lean_kernel
def strain(track: Track, nodes: Span, work: Scratch, last_channel: int) -> float:
    """How hard it is to join `track` at the first of `nodes` and be on it by the last; up to 1 is allowed."""
    window = window_of(track, nodes)
    worst = 0.0
    for c in range(HEADING, last_channel + 1):
        if c == HEADING or c >= ROTATIONS:
            early, late = _lean(track, window, work, c)
            worst = max(worst, max(abs(early), abs(late)) / (_TWIST if c == HEADING else _FLAIL))
    early_x, late_x = _lean(track, window, work, ZERO + COM)
    early_y, late_y = _lean(track, window, work, ZERO + COM + 1)
    early_z, late_z = _lean(track, window, work, ZERO + COM + 2)
    offset = sub(vec_from(work.now, COM), vec_at(track.values, nodes.first))
    drift = sub(vec_from(work.rates, COM), vec_at(track.rates, nodes.first))
    for node in range(nodes.first, nodes.last):
        step = track.times[node + 1] - track.times[node]
        share = (track.times[node] + 0.5 * step - track.times[nodes.first]) / window.duration
        lean = add(scale((early_x, early_y, early_z), 1.0 - share), scale((late_x, late_y, late_z), share))
        worst = max(worst, max(_level_length(lean) / _LEAN, abs(lean[1]) / _LIFT))
        change = sub(vec_at(track.rates, node + 1), vec_at(track.rates, node))
        force = add(scale(change, 1.0 / step), (0.0, GRAVITY, 0.0))
        if force[1] > _BEARING:
            worst = max(worst, _floor_strain(track, node, force, lean, add(offset, scale(drift, 0.5 * step))))
        gained = scale(lean, step * max(force[1], 0.0))
        offset = add(offset, scale(add(drift, scale(gained, 0.5)), step))
        drift = add(drift, gained)
    return worst


@lean_kernel
def join(track: Track, nodes: Span, work: Scratch, abrupt: bool) -> None:
    """Offset `track` to pass through `work.now` and `work.rates`, and be itself again by `nodes.last`.

    `abrupt` leaves the root's change of speed to the first segment, as root warping does.
    """
    entry = nodes.first
    gap = work.gap
    if abrupt:
        for c in range(FEET):
            track.rates[entry, c] = work.rates[c]
    for foot in range(2):
        if not track.marks[entry, foot]:
            ball = ball_channel(foot)
            for c in (ball, ball + 1, ball + 2, GRIP + foot):
                track.values[entry, c] = work.now[c]
    for c in range(len(gap)):
        gap[c] = 0.0 if FEET <= c < ROTATIONS else work.now[c] - track.values[entry, c]
    for c in range(len(gap)):
        work.rates[c] = 0.0 if FEET <= c < ROTATIONS else work.rates[c] - track.rates[entry, c]
    bridge(track, window_of(track, nodes), CLOSING_A_GAP, gap)
    bridge(track, window_of(track, nodes), SHEDDING_A_RATE, work.rates)
