"""Closing a gap inside a stance with a force that the floor can give.

The offset's acceleration is N(t)·(a + b·r), where N is the floor's upward push and r the time left.
It vanishes wherever the feet bear no weight, and a + b·r is the extra friction that it needs.
"""

from typing import NamedTuple

from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.body.momentum import GRAVITY
from solver.control.family.track import HEIGHT, Span, Track

_LEAST_PUSH = 0.5  # m/s²; keeps the two equations solvable over nodes that bear no weight


class Window(NamedTuple):
    """Nodes first..last, at least three: their duration, and the integrals of N, N·r and N·r²."""

    first: int
    last: int
    duration: float
    total: float
    once: float
    twice: float


class Ends(NamedTuple):
    """An offset starts at this `value` and `rate`, and ends at zero with `end_rate`."""

    value: float
    rate: float
    end_rate: float


CLOSING_A_GAP = Ends(1.0, 0.0, 0.0)
SHEDDING_A_RATE = Ends(0.0, 1.0, 0.0)
GAINING_A_RATE = Ends(0.0, 0.0, 1.0)


@formula
def _segment(track: Track, node: int, last: int) -> tuple[float, float, float]:
    """A segment's duration, its N per kilogram, and r at its middle."""
    step = track.times[node + 1] - track.times[node]
    push = (track.rates[node + 1, HEIGHT] - track.rates[node, HEIGHT]) / step + GRAVITY
    return step, max(push, _LEAST_PUSH), track.times[last] - track.times[node] - 0.5 * step


@formula
def window_of(track: Track, nodes: Span) -> Window:
    first, last = nodes
    total = once = twice = 0.0
    for node in range(first, last):
        step, push, left = _segment(track, node, last)
        total += step * push
        once += step * push * left
        twice += step * push * left**2
    return Window(first, last, track.times[last] - track.times[first], total, once, twice)


@formula
def lean_for(window: Window, ends: Ends) -> tuple[float, float]:
    """(a, b) of the offset with these ends."""
    impulse = ends.end_rate - ends.rate
    travel = -ends.value - ends.rate * window.duration
    determinant = window.total * window.twice - window.once * window.once
    a = (impulse * window.twice - travel * window.once) / determinant
    b = (travel * window.total - impulse * window.once) / determinant
    return a, b


@lean_kernel
def bridge(track: Track, window: Window, ends: Ends, gap: Floats) -> None:
    """Add `gap` (leading channels,) times the offset with these `ends`."""
    value, rate, _ = ends
    a, b = lean_for(window, ends)
    for node in range(window.first, window.last + 1):
        step, push, left = _segment(track, node, window.last) if node < window.last else (0.0, 0.0, 0.0)
        values = track.values[node]
        rates = track.rates[node]
        for c in range(len(gap)):
            values[c] += value * gap[c]
            rates[c] += rate * gap[c]
        change = step * push * (a + b * left)
        value += step * (rate + 0.5 * change)
        rate += change
