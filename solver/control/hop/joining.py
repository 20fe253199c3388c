"""Joining a plan in mid-stance: how much that asks of the floor, and the join itself."""

import numpy as np

from solver.body.algebra import Vec, add, scale, sub, vec_at
from solver.body.compiled import formula, lean_kernel
from solver.body.momentum import GRAVITY
from solver.control.family.bridging import Window, bridge, lean_for, window_of
from solver.control.family.track import COM, FEET, GRIP, HEADING, ROTATIONS, Track, vec_from
from solver.control.hop.plans import Scratch

# The most that a join may add to the solved motion, each per unit of the floor's upward push.
_LEAN, _LIFT = 0.15, 0.6  # along the floor, and off it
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
    value, rate = work.now[c] - track.values[window.first, c], work.rates[c] - track.rates[window.first, c]
    a, b = lean_for(window, value, rate, 0.0)
    return a + b * window.duration, a


@formula
def _share_used(solved: Vec, joined: Vec, limit: float) -> float:
    """Of the margin between a vector's length along the floor and its limit."""
    before = np.sqrt(solved[0] ** 2 + solved[2] ** 2)
    return float((np.sqrt(joined[0] ** 2 + joined[2] ** 2) - before) / max(limit - before, _LEEWAY))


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
def strain(track: Track, nodes: tuple[int, int], work: Scratch, last_channel: int) -> float:
    """How hard it is to join `track` at nodes[0] and be on it by nodes[1]; up to 1 is allowed."""
    window, worst = window_of(track, nodes[0], nodes[1]), 0.0
    for c in range(HEADING, last_channel + 1):
        if c == HEADING or c >= ROTATIONS:
            early, late = _lean(track, window, work, c)
            worst = max(worst, max(abs(early), abs(late)) / (_TWIST if c == HEADING else _FLAIL))
    x, y, z = _lean(track, window, work, COM), _lean(track, window, work, 1), _lean(track, window, work, 2)
    offset = sub(vec_from(work.now, COM), vec_at(track.values, nodes[0]))
    drift = sub(vec_from(work.rates, COM), vec_at(track.rates, nodes[0]))
    for node in range(nodes[0], nodes[1]):
        step = track.times[node + 1] - track.times[node]
        share = (track.times[node] + 0.5 * step - track.times[nodes[0]]) / window.duration
        lean = add(scale((x[0], y[0], z[0]), 1.0 - share), scale((x[1], y[1], z[1]), share))
        worst = max(worst, max(np.sqrt(lean[0] ** 2 + lean[2] ** 2) / _LEAN, abs(lean[1]) / _LIFT))
        change = sub(vec_at(track.rates, node + 1), vec_at(track.rates, node))
        force = add(scale(change, 1.0 / step), (0.0, GRAVITY, 0.0))
        if force[1] > _BEARING:
            worst = max(worst, _floor_strain(track, node, force, lean, add(offset, scale(drift, 0.5 * step))))
        gained = scale(lean, step * max(force[1], 0.0))
        offset, drift = add(offset, scale(add(drift, scale(gained, 0.5)), step)), add(drift, gained)
    return worst


@lean_kernel
def join(track: Track, nodes: tuple[int, int], work: Scratch, abrupt: bool) -> None:
    """Offset `track` to pass through `work.now` and `work.rates` at nodes[0], and be itself by nodes[1].

    `abrupt` leaves the root's change of speed to the first segment, as root warping does.
    """
    entry, gap = nodes[0], work.gap
    if abrupt:
        for c in range(FEET):
            track.rates[entry, c] = work.rates[c]
    for foot in range(2):
        if not track.marks[entry, foot]:
            for c in (FEET + 3 * foot, FEET + 3 * foot + 1, FEET + 3 * foot + 2, GRIP + foot):
                track.values[entry, c] = work.now[c]
    window = window_of(track, entry, nodes[1])
    for c in range(len(gap)):
        gap[c] = 0.0 if FEET <= c < ROTATIONS else work.now[c] - track.values[entry, c]
    for c in range(len(gap)):
        work.rates[c] = 0.0 if FEET <= c < ROTATIONS else work.rates[c] - track.rates[entry, c]
    bridge(track, window, (1.0, 0.0, 0.0), gap)
    bridge(track, window_of(track, entry, nodes[1]), (0.0, 1.0, 0.0), work.rates)
