"""A move set baked for blending. A phase's poses are its role's two nearest speeds plus its variations."""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.family.table import cell_of
from solver.control.runner.moves.channels import FEET, POINT, SPANS, foot_at
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.moves.roles import (
    BRAKE,
    CLIMB,
    DESCEND,
    DRIVE,
    GENTLE,
    INSIDE,
    OUTSIDE,
    VARIATIONS,
)
from solver.control.runner.state import Phase

_SLOWEST = len(VARIATIONS)  # a role's variations come first, and then its speeds
_GUARD = 1  # node beyond each end of a phase, which gives the end its slope
_QUICKEST = 0.3  # the least that variations leave of a duration


class MoveTable(NamedTuple):
    """In the athlete's size.

    rows: (roles, samples, 2, nodes, channels) float32.
    timing: (roles, samples): a speed's duration, or the share by which a variation changes it.
    speeds: (roles, most speeds), padded with infinity.
    """

    rows: Floats
    timing: Floats
    speeds: Floats


class Blend(NamedTuple):
    samples: tuple[int, int, int, int, int, int]
    weights: tuple[float, float, float, float, float, float]


def bake(moves: MoveSet) -> MoveTable:
    slowness = np.sqrt(moves.size)
    most = max(len(samples.speeds) for samples in moves.roles)
    shape = len(moves.roles), _SLOWEST + most
    rows = np.zeros((*shape, 2, SPANS + 1 + 2 * _GUARD, moves.roles[0].rows.shape[-1]), np.float32)
    timing = np.zeros(shape)
    speeds = np.full((len(moves.roles), most), np.inf)
    for role, samples in enumerate(moves.roles):
        count = len(samples.speeds)
        rows[role, : _SLOWEST + count, :, _GUARD:-_GUARD] = np.concatenate([samples.changes, samples.rows])
        timing[role, : _SLOWEST + count] = np.r_[samples.tempos - 1, samples.durations / slowness]
        speeds[role, :count] = samples.speeds / slowness
    for side in range(2):
        rows[..., foot_at(side) + POINT : foot_at(side) + POINT + 3] /= moves.size
    rows[..., 0, :] = 3 * (rows[..., 1, :] - rows[..., 2, :]) + rows[..., 3, :]
    rows[..., -1, :] = 3 * (rows[..., -2, :] - rows[..., -3, :]) + rows[..., -4, :]
    return MoveTable(rows, timing, speeds)


@formula
def blend_of(table: MoveTable, phase: Phase) -> Blend:
    low, share, count = cell_of(table.speeds[phase.role], phase.speed)
    return Blend(
        (
            _SLOWEST + low,
            _SLOWEST + min(low + 1, count - 1),
            DRIVE if phase.drive > 0.0 else BRAKE,
            INSIDE if phase.bank > 0.0 else OUTSIDE,
            CLIMB if phase.climb > 0.0 else DESCEND,
            GENTLE,
        ),
        (1.0 - share, share, abs(phase.drive), abs(phase.bank), abs(phase.climb), phase.gentle),
    )


@formula
def usual_duration(table: MoveTable, phase: Phase) -> float:
    """Of the whole phase, in its style."""
    samples, weights = blend_of(table, phase)
    duration = 0.0
    tempo = 1.0
    for k in range(len(samples)):
        timing = weights[k] * table.timing[phase.role, samples[k]]
        if samples[k] >= _SLOWEST:
            duration += timing
        else:
            tempo *= 1.0 + timing
    return duration * max(tempo, _QUICKEST)


@formula
def channel_at(table: MoveTable, phase: Phase, blend: Blend, node: int, channel: int) -> float:
    value = 0.0
    for k in range(len(blend.samples)):
        if blend.weights[k] != 0.0:
            value += (
                blend.weights[k]
                * table.rows[phase.role, blend.samples[k], phase.side, node + _GUARD, channel]
            )
    return value


@formula
def foot_point(table: MoveTable, phase: Phase, blend: Blend, node: int, side: int) -> Vec:
    """From the centre of mass, in the body's axes."""
    first = foot_at(side) + POINT
    return (
        channel_at(table, phase, blend, node, first),
        channel_at(table, phase, blend, node, first + 1),
        channel_at(table, phase, blend, node, first + 2),
    )


@formula
def sample_poses(
    table: MoveTable, phase: Phase, progress: float, pace: float, values: Floats, rates: Floats
) -> None:
    """Fill the feet's and joints' channels by Catmull-Rom. `pace` is the progress made in a second."""
    node = min(max(int(progress * SPANS), 0), SPANS - 1)
    u = progress * SPANS - node
    shares = (
        -0.5 * u * (1.0 - u) ** 2,
        1.0 + u * u * (1.5 * u - 2.5),
        u * (0.5 + u * (2.0 - 1.5 * u)),
        0.5 * u * u * (u - 1.0),
    )
    slopes = (u * (2.0 - 1.5 * u) - 0.5, u * (4.5 * u - 5.0), 0.5 + u * (4.0 - 4.5 * u), u * (1.5 * u - 1.0))
    posed = values[FEET : table.rows.shape[-1]]
    moving = rates[FEET : table.rows.shape[-1]]
    for c in range(len(posed)):
        posed[c] = 0.0
        moving[c] = 0.0
    samples, weights = blend_of(table, phase)
    for k in range(len(samples)):
        if weights[k] == 0.0:
            continue
        rows = table.rows[phase.role, samples[k], phase.side]
        first = rows[node, FEET:]
        second = rows[node + 1, FEET:]
        third = rows[node + 2, FEET:]
        fourth = rows[node + 3, FEET:]
        rate_weight = weights[k] * pace * SPANS
        for c in range(len(posed)):
            value = (
                shares[0] * first[c] + shares[1] * second[c] + shares[2] * third[c] + shares[3] * fourth[c]
            )
            slope = (
                slopes[0] * first[c] + slopes[1] * second[c] + slopes[2] * third[c] + slopes[3] * fourth[c]
            )
            posed[c] += weights[k] * value
            moving[c] += rate_weight * slope
