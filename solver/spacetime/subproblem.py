"""One step of the solver: the least of the linearised rows, with every limit still one-sided.

A factorisation has to guess which limits the step will reach. Conjugate gradients, preconditioned with
that factor, then put the guess right, and each of their rounds costs about a sixth of another factorisation.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.skyline import Skyline, least_squares_step
from solver.spacetime.sparsity import Jacobian, row_product
from solver.spacetime.terms import AT_MOST, HARD, SOFT

_BRAKE, _FAR = 0.15, 100.0  # a share of a limit's stiffness, and the margins beyond which it is left out
_MOST_ROUNDS = 8
_OF_OBJECTIVE, _OF_GAIN = 5e-4, 0.005  # a round that gains less than either share is the last
_GUESSED_RIGHT = 1e-5  # share of the objective


class Subproblem(NamedTuple):
    """Scratch memory. step, descent, direction: (unknowns,). The rest: (rows,).

    firmness: each row's squared weight while it acts. before: its value where the step starts.
    after: its linearised value where the step ends. rates: how that changes along `direction`.
    """

    step: Floats
    descent: Floats
    direction: Floats
    firmness: Floats
    before: Floats
    after: Floats
    rates: Floats
    pulls: Floats

    @classmethod
    def empty(cls, unknowns: int, firmness: Floats) -> "Subproblem":
        return cls._make([*np.zeros((3, unknowns)), firmness, *np.zeros((4, len(firmness)))])


@lean_kernel
def guess_stiffness(kinds: Ints, values: Floats, margin: float, sub: Subproblem, stiffness: Floats) -> None:
    """Start a step at these `values`. A limit within about `margin`, in units of the objective, brakes it.

    Unbraked, a step would run far through such limits, and many rounds would be spent on coming back.
    """
    for row in range(len(values)):
        value, own = values[row], sub.firmness[row]
        slack, room = kinds[row] == AT_MOST and value <= 0.0, own * value * value
        brake = _BRAKE * margin / (margin + room) if room < _FAR * margin else 0.0
        stiffness[row] = own * brake if slack else own
        sub.pulls[row], sub.before[row] = 0.0 if slack else own * value, value


@lean_kernel
def find_step(
    kinds: Ints, jacobian: Jacobian, stiffness: Floats, damping: float, factor: Skyline, sub: Subproblem
) -> bool:
    """Fill `step` and `after`. False if the rounds ran out while they still gained."""
    for k in range(len(sub.step)):
        sub.step[k] = 0.0
    least_squares_step(jacobian, sub.pulls, factor, sub.step)
    for row in range(len(kinds)):
        sub.after[row] = sub.before[row] + (row_product(jacobian, row, sub.step) if stiffness[row] else 0.0)
    start, end, power = objective_at(kinds, sub.firmness, sub.before), promised(kinds, sub), 0.0
    if _misjudged(kinds, stiffness, sub) < _GUESSED_RIGHT * end:
        return True
    for _ in range(_MOST_ROUNDS):
        power = _next_direction(kinds, jacobian, stiffness, damping, factor, sub, power)
        if _advance(kinds, damping, sub) < max(_OF_OBJECTIVE * end, _OF_GAIN * abs(start - end)):
            return True
    return False


@formula
def objective_at(kinds: Ints, firmness: Floats, values: Floats) -> float:
    total = 0.0
    for row in range(len(kinds)):
        idle = (kinds[row] == HARD) | ((kinds[row] == AT_MOST) & (values[row] <= 0.0))
        total += 0.0 if idle else firmness[row] * values[row] * values[row]
    return total


@formula
def promised(kinds: Ints, sub: Subproblem) -> float:
    """The objective that the linearised rows give for the whole step."""
    return objective_at(kinds, sub.firmness, sub.after)


@formula
def squared_length(kinds: Ints, sub: Subproblem) -> float:
    """Of the step, in units of the objective. Coming back from beyond a limit adds nothing to it."""
    total = 0.0
    for row in range(len(kinds)):
        total += sub.firmness[row] * (sub.after[row] - sub.before[row]) ** 2 if kinds[row] == SOFT else 0.0
    return total


@formula
def _misjudged(kinds: Ints, stiffness: Floats, sub: Subproblem) -> float:
    """How far the limits' guessed pulls are from their true ones, in units of the objective."""
    total = 0.0
    for row in range(len(kinds)):
        guessed = stiffness[row] * (sub.after[row] - min(sub.before[row], 0.0))
        error = guessed - sub.firmness[row] * max(sub.after[row], 0.0)
        total += error * error / sub.firmness[row] if kinds[row] == AT_MOST else 0.0
    return total


@formula
def _next_direction(
    kinds: Ints,
    jacobian: Jacobian,
    stiffness: Floats,
    damping: float,
    factor: Skyline,
    sub: Subproblem,
    last_power: float,
) -> float:
    """Fletcher-Reeves. A round's power is its gradient's squared length, as the factor measures it."""
    for row in range(len(kinds)):
        slack = (kinds[row] == AT_MOST) & (sub.after[row] <= 0.0)
        sub.pulls[row] = 0.0 if slack else sub.firmness[row] * sub.after[row]
    for k in range(len(sub.step)):
        sub.descent[k] = -damping * sub.step[k]
    least_squares_step(jacobian, sub.pulls, factor, sub.descent)
    power = 0.0
    for k in range(len(sub.step)):
        power -= damping * sub.step[k] * sub.descent[k]
    for row in range(len(kinds)):
        rate = row_product(jacobian, row, sub.descent) if stiffness[row] else 0.0
        power, sub.pulls[row] = power - sub.pulls[row] * rate, rate
    _carry(sub.direction, power / last_power if last_power else 0.0, sub.descent)
    _carry(sub.rates, power / last_power if last_power else 0.0, sub.pulls)
    return power


@formula
def _carry(old: Floats, share: float, new: Floats) -> None:
    for k in range(len(old)):
        old[k] = new[k] + (share * old[k] if share else 0.0)


@formula
def _advance(kinds: Ints, damping: float, sub: Subproblem) -> float:
    """Move to the least along `direction`, by Newton's method on its quadratic pieces. Returns the gain."""
    along, squared, distance, first_slope = 0.0, 1e-30, 0.0, 0.0
    for k in range(len(sub.step)):
        along, squared = along + sub.step[k] * sub.direction[k], squared + sub.direction[k] ** 2
    for attempt in range(4):
        slope, curvature = damping * (along + distance * squared), damping * squared
        for row in range(len(kinds)):
            value = sub.after[row] + distance * sub.rates[row]
            force = 0.0 if (kinds[row] == AT_MOST) & (value <= 0.0) else sub.firmness[row] * sub.rates[row]
            slope, curvature = slope + force * value, curvature + force * sub.rates[row]
        first_slope = first_slope if attempt else slope
        distance -= slope / curvature
    for row in range(len(kinds)):
        sub.after[row] += distance * sub.rates[row]
    for k in range(len(sub.step)):
        sub.step[k] += distance * sub.direction[k]
    return -first_slope * distance
