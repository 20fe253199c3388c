"""The steps that blend a table's samples into a track."""

import numpy as np

from solver.body.algebra import Vec, add, put, rotate, vec_at, yaw
from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.control.family.bridging import bridge, window_of
from solver.control.family.table import FALL, TURN, Mix, Table
from solver.control.family.track import COM, FEET, HEADING, STEP, VELOCITY, Track, vec_from

Frame = tuple[float, float, float, float]  # an anchor and a turn
Range = tuple[int, int]  # first and last
_ABSORBED_WITHIN = 0.4  # seconds of stance


@lean_kernel
def mix_nodes(table: Table, mix: Mix, nodes: Range, channels: Range, track: Track, shift: int) -> None:
    """Blend these channels of the table's `nodes` into the track's, which are `shift` further on."""
    low, high = channels[0], channels[1] + 1
    for node in range(nodes[0], nodes[1] + 1):
        blended = track.values[node + shift, low:high]
        for c in range(len(blended)):
            blended[c] = 0.0
        for k in range(3):
            track.marks[node + shift, k] = table.marks[node, k]
    for k in range(len(mix.samples)):
        weight = mix.weights[k]
        for node in range(nodes[0], nodes[1] + 1):
            blended, row = track.values[node + shift, low:high], table.rows[mix.samples[k], node, low:high]
            for c in range(len(blended)):
                blended[c] += weight * row[c]


@formula
def mix_frame(table: Table, mix: Mix, stage: int) -> tuple[Frame, float]:
    """A stage's frame as the table holds it, and the gravity of the flight that leaves it."""
    x = y = z = turn = gravity = 0.0
    for k in range(len(mix.samples)):
        row, weight = table.frames[mix.samples[k], stage], mix.weights[k]
        x, y, z = x + weight * row[0], y + weight * row[1], z + weight * row[2]
        turn, gravity = turn + weight * row[TURN], gravity + weight * row[FALL]
    return (x, y, z, turn), gravity


@formula
def store(row: Floats, start: int, vector: Vec) -> None:
    row[start], row[start + 1], row[start + 2] = vector


@lean_kernel
def place(track: Track, nodes: Range, frame: Frame) -> None:
    """Carry blended nodes out of their stage's frame, and time them from the node before."""
    turn, anchor = yaw(frame[TURN]), (frame[0], frame[1], frame[2])
    for node in range(nodes[0], nodes[1] + 1):
        row = track.values[node]
        for start in (COM, FEET, FEET + 3):
            store(row, start, add(anchor, rotate(turn, vec_from(row, start))))
        put(track.rates, node, rotate(turn, vec_from(row, VELOCITY)))
        row[HEADING] += frame[TURN]
        track.times[node] = row[STEP] + (track.times[node - 1] if node else 0.0)


@formula
def free_fall(track: Track, flight: Range, gravity: float) -> None:
    """Put the flight's centre of mass on the parabola between its two ends."""
    first, last = flight
    duration = track.times[last] - track.times[first]
    for c in range(3):
        pull = -gravity if c == 1 else 0.0
        start = track.values[first, c]
        speed = (track.values[last, c] - start) / duration - 0.5 * pull * duration
        for node in range(first, last + 1):
            t = track.times[node] - track.times[first]
            track.values[node, c], track.rates[node, c] = (
                start + t * (speed + 0.5 * pull * t),
                speed + pull * t,
            )


@formula
def _absorb(track: Track, edge: int, bound: int, solved: Vec, gap: Floats) -> None:
    """Ease the stance from `edge` towards node `bound` into the flight's velocity, from its `solved` one."""
    direction, inner = np.sign(bound - edge), edge
    while inner != bound and abs(track.times[inner] - track.times[edge]) < _ABSORBED_WITHIN:
        inner += direction
    if abs(inner - edge) >= 2:
        for c in range(3):
            gap[c], track.rates[edge, c] = track.rates[edge, c] - solved[c], solved[c]
        window = window_of(track, min(inner, edge), max(inner, edge))
        bridge(track, window, (0.0, 1.0, 0.0) if direction > 0 else (0.0, 0.0, 1.0), gap[:3])


@lean_kernel
def fly(track: Track, flight: Range, stances: Range, gravity: float, gap: Floats) -> None:
    """Make a flight exact, and absorb the change of velocity in the nodes out to `stances`.

    `gap` is scratch memory.
    """
    solved = vec_at(track.rates, flight[0]), vec_at(track.rates, flight[1])
    free_fall(track, flight, gravity)
    for end in range(2):
        _absorb(track, flight[end], stances[end], solved[end], gap)
