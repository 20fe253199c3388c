"""A character's limbs from tick to tick: rows of channels, and the two ways that one row follows another.

A channel's VALUE is its NOMINAL, which the plan and the move set give, plus an offset. When the plan
changes, the nominal jumps and the offset takes up the difference, so the value stays smooth.
"""

import numpy as np

from solver.body.algebra import Quat, Vec, exp, multiply, yaw
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.splines import hermite_rates, hermite_weights
from solver.control.runner.floor import leaning
from solver.control.runner.moves.channels import HEADING, SPIN, TILT

# LATER is what the latest tick shows: the value, with a NUDGE that keeps a leg clear of the other and of
# what the plan knows, and a DODGE for what a foot is about to hit all the same.
VALUE, RATE, NOMINAL, NOMINAL_RATE, EARLIER, LATER, NUDGE, NUDGE_RATE, DODGE, DODGE_RATE = range(10)
MEMORY_ROWS = 10


@formula
def vector_in(row: Floats, first: int) -> Vec:
    return row[first], row[first + 1], row[first + 2]


@formula
def put_vector(row: Floats, first: int, vector: Vec) -> None:
    for k in range(3):
        row[first + k] = vector[k]


@formula
def floor_vector_in(row: Floats, first: int) -> complex:
    return complex(row[first], row[first + 1])


@formula
def put_floor_vector(row: Floats, first: int, vector: complex) -> None:
    row[first] = vector.real
    row[first + 1] = vector.imag


@formula
def body_turn(row: Floats) -> Quat:
    """From the body's axes to the world's."""
    upright = multiply(leaning(floor_vector_in(row, TILT)), yaw(row[HEADING]))
    return multiply(exp(vector_in(row, SPIN)), upright)


@formula
def fade(memory: Floats, first: int, stop: int, stiffness: float, dt: float) -> None:
    """Let these offsets die away as a critically damped spring does; `stiffness` is in 1/s."""
    decay = np.exp(-stiffness * dt)
    offsets = memory[VALUE, first:stop]
    rates = memory[RATE, first:stop]
    for c in range(len(offsets)):
        drift = rates[c] + stiffness * offsets[c]
        offsets[c] = decay * (offsets[c] + drift * dt)
        rates[c] = decay * (rates[c] - stiffness * drift * dt)


@formula
def steered(
    value: float, rate: float, goal: float, goal_rate: float, left: float, dt: float
) -> tuple[float, float]:
    """A value and its rate, `dt` along the cubic that reaches its goal in `left` seconds."""
    if left <= dt + 1e-9:
        return goal, goal_rate
    start, start_rate, end, end_rate = hermite_weights(dt / left, left)
    slope, first_rate, last_rate = hermite_rates(dt / left, left)
    return (
        start * value + start_rate * rate + end * goal + end_rate * goal_rate,
        slope * (goal - value) + first_rate * rate + last_rate * goal_rate,
    )


@formula
def steer(memory: Floats, channel: int, goal: float, goal_rate: float, left: float, dt: float) -> None:
    """The same for a channel's offset."""
    memory[VALUE, channel], memory[RATE, channel] = steered(
        memory[VALUE, channel], memory[RATE, channel], goal, goal_rate, left, dt
    )


@formula
def follow(memory: Floats, channel: int, goal: float, stiffness: float, dt: float) -> float:
    """Take a channel's nudge `dt` towards a goal, as a critically damped spring does, and return it."""
    decay = np.exp(-stiffness * dt)
    offset = memory[NUDGE, channel] - goal
    rate = memory[NUDGE_RATE, channel]
    drift = (rate + stiffness * offset) * dt
    memory[NUDGE, channel] = goal + decay * (offset + drift)
    memory[NUDGE_RATE, channel] = decay * (rate - stiffness * drift)
    return float(memory[NUDGE, channel])


@formula
def add_nominal(memory: Floats, first: int, stop: int, sign: float) -> None:
    """Turn values into offsets with a `sign` of −1, and back with 1."""
    for row, nominal in ((VALUE, NOMINAL), (RATE, NOMINAL_RATE)):
        changed = memory[row, first:stop]
        added = memory[nominal, first:stop]
        for c in range(len(changed)):
            changed[c] += sign * added[c]
