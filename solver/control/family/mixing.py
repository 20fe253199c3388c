"""The steps that blend a table's samples into a track."""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec, add, put, rotate, vec_at, yaw
from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.control.family.bridging import GAINING_A_RATE, SHEDDING_A_RATE, bridge, window_of
from solver.control.family.table import Mix, Table
from solver.control.family.track import (
    COM,
    FEET,
    HEADING,
    HEIGHT,
    MARK_COLUMNS,
    STEP,
    VELOCITY,
    Span,
    Track,
    store,
    vec_from,
)

_ABSORBED_WITHIN = 0.4  # seconds of stance


class Frame(NamedTuple):
    """A ground stage's anchor in the world, and its turn about +Y."""

    x: float
    y: float
    z: float
    turn: float


@lean_kernel
def mix_nodes(table: Table, mix: Mix, nodes: Span, channels: Span, track: Track, shift: int) -> None:
    """Blend these channels of the table's `nodes` into the track's, which are `shift` further on."""
    stop = channels.last + 1
    for node in range(nodes.first, nodes.last + 1):
        blended = track.values[node + shift, channels.first : stop]
        for c in range(len(blended)):
            blended[c] = 0.0
        for column in range(MARK_COLUMNS):
            track.marks[node + shift, column] = table.marks[node, column]
    for k in range(len(mix.samples)):
        weight = mix.weights[k]
        for node in range(nodes.first, nodes.last + 1):
            blended = track.values[node + shift, channels.first : stop]
            row = table.rows[mix.samples[k], node, channels.first : stop]
            for c in range(len(blended)):
                blended[c] += weight * row[c]


@formula
def mix_frame(table: Table, mix: Mix, stage: int, column: int) -> float:
    """One column of a stage's frame, as the table holds it."""
    blended = 0.0
    for k in range(len(mix.samples)):
        blended += mix.weights[k] * table.frames[mix.samples[k], stage, column]
    return blended


@lean_kernel
def place(track: Track, nodes: Span, frame: Frame) -> None:
    """Carry blended nodes out of their stage's frame, and time them from the node before."""
    turn = yaw(frame.turn)
    anchor = frame.x, frame.y, frame.z
    for node in range(nodes.first, nodes.last + 1):
        row = track.values[node]
        for start in (COM, FEET, FEET + 3):
            store(row, start, add(anchor, rotate(turn, vec_from(row, start))))
        put(track.rates, node, rotate(turn, vec_from(row, VELOCITY)))
        row[HEADING] += frame.turn
        track.times[node] = row[STEP] + (track.times[node - 1] if node else 0.0)


@formula
def _free_fall(track: Track, flight: Span, gravity: float) -> None:
    """Put the flight's centre of mass on the parabola between its two ends."""
    duration = track.times[flight.last] - track.times[flight.first]
    for c in range(COM, COM + 3):
        pull = -gravity if c == HEIGHT else 0.0
        start = track.values[flight.first, c]
        speed = (track.values[flight.last, c] - start) / duration - 0.5 * pull * duration
        for node in range(flight.first, flight.last + 1):
            t = track.times[node] - track.times[flight.first]
            track.values[node, c] = start + t * (speed + 0.5 * pull * t)
            track.rates[node, c] = speed + pull * t


@formula
def _absorb(track: Track, edge: int, bound: int, solved: Vec, gap: Floats) -> None:
    """Ease the stance from `edge` towards node `bound` into the flight's velocity, from its `solved` one."""
    direction = np.sign(bound - edge)
    inner = edge
    while inner != bound and abs(track.times[inner] - track.times[edge]) < _ABSORBED_WITHIN:
        inner += direction
    if abs(inner - edge) >= 2:
        for c in range(3):
            gap[c] = track.rates[edge, c] - solved[c]
            track.rates[edge, c] = solved[c]
        window = window_of(track, Span(min(inner, edge), max(inner, edge)))
        bridge(track, window, SHEDDING_A_RATE if direction > 0 else GAINING_A_RATE, gap[:3])


@lean_kernel
def fly(track: Track, flight: Span, within: Span, gravity: float, gap: Floats) -> None:
    """Make a flight exact, and absorb the change of velocity in the other nodes `within`.

    `gap` is scratch memory.
    """
    leaving = vec_at(track.rates, flight.first)
    landing = vec_at(track.rates, flight.last)
    _free_fall(track, flight, gravity)
    _absorb(track, flight.first, within.first, leaving, gap)
    _absorb(track, flight.last, within.last, landing, gap)
