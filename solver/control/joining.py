"""Joining a plan in mid-stance: how much that asks of the floor, and the join itself."""

import numpy as np

from solver.body.algebra import add, scale, sub, vec_at
from solver.body.compiled import formula, lean_kernel
from solver.body.momentum import GRAVITY
from solver.control.bridging import Window, bridge, lean_for, window_of
from solver.control.plans import Scratch
from solver.control.track import COM, FEET, GRIP, HEADING, ROTATIONS, Track

# The most that a join may add to the solved motion, each per unit of the floor's upward push.
_LEAN = 0.16  # along the floor; it moves the centre of pressure by this share of the body's height
_LIFT = 0.35
_TWIST = 1.5  # rad/m, of the heading
_FLAIL = 0.8  # 1/m, of any quaternion component
_FRICTION = 0.85  # the most that the whole force may need, unless the solved motion needs more
_BEARING = 0.3 * GRAVITY  # ratios of a smaller force say nothing


@formula
def _lean(track: Track, window: Window, work: Scratch, c: int) -> tuple[float, float]:
    """The extra acceleration of a channel over the floor's push, at the window's start and end."""
    value, rate = work.now[c] - track.values[window.first, c], work.rates[c] - track.rates[window.first, c]
    a, b = lean_for(window, value, rate, 0.0)
    return a + b * window.duration, a


@lean_kernel
def strain(track: Track, nodes: tuple[int, int], work: Scratch, last_channel: int) -> float:
    """How hard it is to join `track` at nodes[0] and be on it by nodes[1]; up to 1 is allowed."""
    window = window_of(track, nodes[0], nodes[1])
    x, y, z = _lean(track, window, work, COM), _lean(track, window, work, 1), _lean(track, window, work, 2)
    twist, worst = _lean(track, window, work, HEADING), 0.0
    for c in range(ROTATIONS, last_channel + 1):
        early, late = _lean(track, window, work, c)
        worst = max(worst, max(abs(early), abs(late)) / _FLAIL)
    for node in range(nodes[0], nodes[1]):
        step = track.times[node + 1] - track.times[node]
        late = (track.times[node] + 0.5 * step - track.times[nodes[0]]) / window.duration
        lean = add(scale((x[0], y[0], z[0]), 1.0 - late), scale((x[1], y[1], z[1]), late))
        worst = max(worst, np.hypot(lean[0], lean[2]) / _LEAN, abs(lean[1]) / _LIFT)
        worst = max(worst, abs(twist[0] + late * (twist[1] - twist[0])) / _TWIST)
        change = scale(sub(vec_at(track.rates, node + 1), vec_at(track.rates, node)), 1.0 / step)
        push = change[1] + GRAVITY
        if push > _BEARING:
            solved = np.hypot(change[0], change[2]) / push
            needed = np.hypot(change[0] / push + lean[0], change[2] / push + lean[2]) / max(
                1.0 + lean[1], 0.1
            )
            worst = max(worst, (needed - solved) / max(_FRICTION - solved, 0.02))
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
