"""A track: every quantity of a motion as a channel, with its value and rate at each node.

Cubic Hermite segments join the nodes. Blending, offsetting and sampling then treat all channels alike.
"""

from typing import NamedTuple, cast

import numpy as np

from solver.body.algebra import Vec
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.body.splines import hermite_rates, hermite_weights

# The channel at which each quantity starts.
COM = 0
HEADING = 3
FEET = 4  # the left ball, then the right
GRIP = 10  # how firmly IK holds each ball to its FEET channels
VELOCITY = 12  # only serves to blend the rates of COM
STEP = 15  # the time since the node before; only serves to blend the times
ROTATIONS = 16
HEIGHT = COM + 1
LAST_PATH_CHANNEL = ROTATIONS - 1

# The columns of `marks`: whether each foot is planted, and TAKE_OFF or TOUCHDOWN at a flight's edge.
LEFT_FOOT, RIGHT_FOOT, EDGE = range(3)
MARK_COLUMNS = 3
TAKE_OFF = 1
TOUCHDOWN = -1

ZERO = cast(int, np.int64(0))  # numba compiles a kernel once more for each literal that it is handed
_STEEPEST_SKID = 1.5  # a ball's speed along the floor over its speed off it, as contact starts or ends


class Span(NamedTuple):
    """A run of nodes or of channels, both ends included."""

    first: int
    last: int


class Track(NamedTuple):
    """times: (nodes,). values, rates: (nodes, channels). marks: (nodes, 3) int8."""

    times: Floats
    values: Floats
    rates: Floats
    marks: Ints


def empty_track(channels: int, *shape: int) -> Track:
    """`shape` ends with the number of nodes."""
    return Track(
        times=np.zeros(shape),
        values=np.zeros((*shape, channels)),
        rates=np.zeros((*shape, channels)),
        marks=np.zeros((*shape, MARK_COLUMNS), np.int8),
    )


def part_of(track: Track, nodes: slice) -> Track:
    return Track(track.times[nodes], track.values[nodes], track.rates[nodes], track.marks[nodes])


@formula
def track_at(tracks: Track, index: int) -> Track:
    """One of several tracks that share a leading axis."""
    return Track(tracks.times[index], tracks.values[index], tracks.rates[index], tracks.marks[index])


@formula
def ball_channel(foot: int) -> int:
    return FEET + 3 * foot


@formula
def store(row: Floats, start: int, vector: Vec) -> None:
    row[start], row[start + 1], row[start + 2] = vector


@formula
def vec_from(row: Floats, start: int) -> Vec:
    return row[start], row[start + 1], row[start + 2]


@formula
def _differentiate(track: Track, node: int, nodes: Span, last_channel: int) -> None:
    """The slope of the parabola through three nodes; at a flight's edge they are all in the flight."""
    times, values, rates, marks = track
    first = max(min(node - 1 + marks[node, EDGE], nodes.last - 2), nodes.first)
    p = times[first] - times[node]
    q = times[first + 1] - times[node]
    r = times[first + 2] - times[node]
    before = -(q + r) / ((p - q) * (p - r))
    after = -(p + q) / ((r - p) * (r - q))
    early = values[first, HEADING:]
    middle = values[first + 1, HEADING:]
    late = values[first + 2, HEADING:]
    slopes = rates[node, HEADING:]
    for c in range(last_channel + 1 - HEADING):
        slopes[c] = before * (early[c] - middle[c]) + after * (late[c] - middle[c])
    for c in range(GRIP, GRIP + 2):
        if not 0.01 < values[node, c] < 0.99:
            rates[node, c] = 0.0


@formula
def leave_floor(track: Track, foot: int, planted: int, free: int) -> None:
    """Set a ball's rates between two neighbouring nodes, so that it neither dips nor skids."""
    times, values, rates, _ = track
    x = ball_channel(foot)
    y = x + 1
    z = x + 2
    step = times[free] - times[planted]
    for c in range(x, z + 1):
        rates[planted, c] = 2.0 * (values[free, c] - values[planted, c]) / step - rates[free, c]
    sign = np.sign(step)
    steepest = 3.0 * max(values[free, y] - values[planted, y], 0.0) / abs(step)  # still monotonic
    rise = min(max(sign * rates[planted, y], 0.0), steepest)
    rates[planted, y] = sign * rise
    rates[free, y] = sign * min(sign * rates[free, y], steepest)
    skid = np.sqrt(rates[planted, x] ** 2 + rates[planted, z] ** 2)
    if skid > _STEEPEST_SKID * rise:
        rates[planted, x] *= _STEEPEST_SKID * rise / skid
        rates[planted, z] *= _STEEPEST_SKID * rise / skid


@lean_kernel
def set_rates(track: Track, nodes: Span, last_channel: int) -> None:
    """Fill the rates of three or more nodes, but for the centre of mass's, which are solved."""
    for node in range(nodes.first, nodes.last + 1):
        _differentiate(track, node, nodes, last_channel)
    for foot in range(2):
        for node in range(nodes.first, nodes.last):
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
    times, values, rates, marks = track
    step = times[node + 1] - times[node]
    a, b, c, d = hermite_weights((time - times[node]) / step, step)
    for k in range(len(now)):
        now[k] = a * values[node, k] + b * rates[node, k] + c * values[node + 1, k] + d * rates[node + 1, k]
    for foot in range(2):
        if marks[node, foot] and marks[node + 1, foot]:
            for k in range(ball_channel(foot), ball_channel(foot) + 3):
                now[k] = values[node, k]


@lean_kernel
def sample_rates(track: Track, node: int, time: float, now: Floats) -> None:
    """Like `sample`, for the rates of the first len(now) channels."""
    times, values, rates, _ = track
    step = times[node + 1] - times[node]
    slope, start, end = hermite_rates((time - times[node]) / step, step)
    for k in range(len(now)):
        now[k] = slope * (values[node + 1, k] - values[node, k]) + start * rates[node, k]
        now[k] += end * rates[node + 1, k]
