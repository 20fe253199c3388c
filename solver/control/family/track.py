"""A track: every quantity of a motion as a channel, with its value and rate at each node.

Cubic Hermite segments join the nodes. Blending, offsetting and sampling then treat all channels alike.
"""

from typing import NamedTuple, cast

import numpy as np

from solver.body.algebra import Vec
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.body.splines import hermite_rates, hermite_weights

# Where each quantity starts. GRIP is how firmly IK holds each ball to its FEET channels. VELOCITY
# and STEP, the time since the node before, only serve to blend a track's COM rates and its times.
COM, HEADING, FEET, GRIP, VELOCITY, STEP, ROTATIONS = 0, 3, 4, 10, 12, 15, 16
# Columns of `marks` after the two feet's contacts, and its values there.
EDGE, TAKE_OFF, TOUCHDOWN = 2, 1, -1
ZERO = cast(int, np.int64(0))  # numba compiles a kernel once more for each literal that it is handed
_STEEPEST_SKID = 1.5  # a ball's speed along the floor over its speed off it, as contact starts or ends


class Track(NamedTuple):
    """times: (nodes,). values, rates: (nodes, channels). marks: (nodes, 3) int8."""

    times: Floats
    values: Floats
    rates: Floats
    marks: Ints


def empty_track(channels: int, *shape: int) -> Track:
    """`shape` ends with the number of nodes."""
    values, rates = np.zeros((*shape, channels)), np.zeros((*shape, channels))
    return Track(np.zeros(shape), values, rates, np.zeros((*shape, 3), np.int8))


def part_of(track: Track, nodes: slice) -> Track:
    return Track(track.times[nodes], track.values[nodes], track.rates[nodes], track.marks[nodes])


@formula
def vec_from(row: Floats, start: int) -> Vec:
    return row[start], row[start + 1], row[start + 2]


@formula
def _differentiate(track: Track, node: int, nodes: tuple[int, int], last_channel: int) -> None:
    """The slope of the parabola through three nodes; at a flight's edge they are all in the flight."""
    a = max(min(node - 1 + track.marks[node, EDGE], nodes[1] - 2), nodes[0])
    times, values, rates = track.times, track.values, track.rates
    p, q, r = times[a] - times[node], times[a + 1] - times[node], times[a + 2] - times[node]
    before, after = -(q + r) / ((p - q) * (p - r)), -(p + q) / ((r - p) * (r - q))
    slopes, early, middle, late = (
        rates[node, HEADING:],
        values[a, HEADING:],
        values[a + 1, HEADING:],
        values[a + 2, HEADING:],
    )
    for c in range(last_channel + 1 - HEADING):
        slopes[c] = before * (early[c] - middle[c]) + after * (late[c] - middle[c])
    for c in range(GRIP, GRIP + 2):
        if not 0.01 < values[node, c] < 0.99:
            rates[node, c] = 0.0


@formula
def leave_floor(track: Track, foot: int, planted: int, free: int) -> None:
    """Set a ball's rates between two neighbouring nodes, so that it neither dips nor skids."""
    x, y, z = FEET + 3 * foot, FEET + 3 * foot + 1, FEET + 3 * foot + 2
    values, rates = track.values, track.rates
    step = track.times[free] - track.times[planted]
    for c in range(x, z + 1):
        rates[planted, c] = 2.0 * (values[free, c] - values[planted, c]) / step - rates[free, c]
    sign = np.sign(step)
    steepest = 3.0 * max(values[free, y] - values[planted, y], 0.0) / abs(step)  # still monotonic
    rise = min(max(sign * rates[planted, y], 0.0), steepest)
    rates[planted, y], rates[free, y] = sign * rise, sign * min(sign * rates[free, y], steepest)
    skid = np.sqrt(rates[planted, x] ** 2 + rates[planted, z] ** 2)
    if skid > _STEEPEST_SKID * rise:
        rates[planted, x] *= _STEEPEST_SKID * rise / skid
        rates[planted, z] *= _STEEPEST_SKID * rise / skid


@lean_kernel
def set_rates(track: Track, nodes: tuple[int, int], last_channel: int) -> None:
    """Fill the rates of nodes first..last, at least three, but for the centre of mass's, which are solved."""
    first, last = nodes
    for node in range(first, last + 1):
        _differentiate(track, node, nodes, last_channel)
    for foot in range(2):
        for node in range(first, last):
            lifting = track.marks[node, foot] - track.marks[node + 1, foot]
            if lifting != 0:
                leave_floor(track, foot, node + (lifting < 0), node + (lifting > 0))


@formula
def segment_at(times: Floats, time: float) -> int:
    """The node that starts the segment holding `time`; the first or last segment beyond the ends."""
    node = 0
    while node < len(times) - 2 and times[node + 1] <= time:
        node += 1
    return node


@formula
def sample(track: Track, node: int, time: float, now: Floats) -> None:
    """Fill `now` (channels,) with the values at `time`, in the segment that starts at `node`."""
    values, rates = track.values, track.rates
    step = track.times[node + 1] - track.times[node]
    a, b, c, d = hermite_weights((time - track.times[node]) / step, step)
    for k in range(len(now)):
        now[k] = a * values[node, k] + b * rates[node, k] + c * values[node + 1, k] + d * rates[node + 1, k]
    for foot in range(2):
        if track.marks[node, foot] and track.marks[node + 1, foot]:
            for k in range(FEET + 3 * foot, FEET + 3 * foot + 3):
                now[k] = values[node, k]


@lean_kernel
def sample_rates(track: Track, node: int, time: float, now: Floats) -> None:
    """Like `sample`, for the rates of the first len(now) channels."""
    values, rates = track.values, track.rates
    step = track.times[node + 1] - track.times[node]
    slope, start, end = hermite_rates((time - track.times[node]) / step, step)
    for k in range(len(now)):
        now[k] = slope * (values[node + 1, k] - values[node, k]) + start * rates[node, k]
        now[k] += end * rates[node + 1, k]
