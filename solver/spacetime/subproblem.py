"""One step of the solver: the least of the linearised rows, with every limit still one-sided.

A factorisation has to guess which limits the step will reach. Conjugate gradients, preconditioned with
that factor, then put the guess right, at about a tenth of another factorisation a round.

The factor gives pulls, one for each row, that balance at the step. Only a limit's can differ from its true
pull, so that difference is the whole gradient, and a round need look at no other row.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.linalg.skyline import Skyline, least_squares_step
from solver.spacetime.linalg.sparsity import Jacobian, row_product
from solver.spacetime.terms.terms import AT_MOST, HARD, SOFT

_BRAKE = 0.15  # a share of a limit's stiffness
_FAR = 100.0  # margins, beyond which a limit is left out
_MOST_ROUNDS = 8
_OF_OBJECTIVE = 5e-4  # a round that gains less than either share is the last
_OF_GAIN = 0.005
_GUESSED_RIGHT = 1e-5  # share of the objective


class Subproblem(NamedTuple):
    """Scratch memory. step, descent, direction: (unknowns,). The rest: (rows,).

    firmness: each row's squared weight while it acts. before: its value where the step starts.
    after: its linearised value where the step ends. near: begins with the limits that are in the factor.
    balanced: a limit's pull in the balance. rates, drifts: how `after` and that change along `direction`.
    descent_rates: how `after` changes along `descent`.
    """

    step: Floats
    descent: Floats
    direction: Floats
    firmness: Floats
    near: Ints
    before: Floats
    after: Floats
    pulls: Floats
    balanced: Floats
    rates: Floats
    drifts: Floats
    descent_rates: Floats

    @classmethod
    def empty(cls, unknowns: int, firmness: Floats) -> "Subproblem":
        rows = len(firmness)
        return cls._make([*np.zeros((3, unknowns)), firmness, np.zeros(rows, int), *np.zeros((7, rows))])


@lean_kernel
def guess_stiffness(kinds: Ints, values: Floats, margin: float, sub: Subproblem, stiffness: Floats) -> None:
    """Start a step at these `values`. A limit within about `margin`, in units of the objective, brakes it.

    Unbraked, a step would run far through such limits, and many rounds would be spent on coming back.
    """
    for row in range(len(values)):
        value = values[row]
        own = sub.firmness[row]
        slack = kinds[row] == AT_MOST and value <= 0.0
        room = own * value * value
        brake = _BRAKE * margin / (margin + room) if room < _FAR * margin else 0.0
        stiffness[row] = own * brake if slack else own
        sub.pulls[row] = 0.0 if slack else own * value
        sub.before[row] = value


@lean_kernel
def find_step(kinds: Ints, jacobian: Jacobian, stiffness: Floats, factor: Skyline, sub: Subproblem) -> bool:
    """Fill `step` and `after`. False if the rounds ran out while they still gained."""
    least_squares_step(jacobian, sub.pulls, factor, sub.step)
    _predict(jacobian, stiffness, sub)
    start = objective_at(kinds, sub.firmness, sub.before)
    end = promised(kinds, sub)
    near, misjudged = _balance(kinds, stiffness, sub)
    if misjudged < _GUESSED_RIGHT * end:
        return True
    power = 0.0
    gaining = True
    little = max(_OF_OBJECTIVE * end, _OF_GAIN * abs(start - end))
    for _ in range(_MOST_ROUNDS):
        if gaining:
            power = _next_direction(near, jacobian, stiffness, factor, sub, power)
            gaining = _advance(near, sub) >= little
    _predict(jacobian, stiffness, sub)
    return not gaining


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
def _predict(jacobian: Jacobian, stiffness: Floats, sub: Subproblem) -> None:
    for row in range(len(stiffness)):
        sub.after[row] = sub.before[row] + (row_product(jacobian, row, sub.step) if stiffness[row] else 0.0)


@formula
def _balance(kinds: Ints, stiffness: Floats, sub: Subproblem) -> tuple[Ints, float]:
    """The limits in the factor, and how far their pulls are from the true ones, in units of the objective."""
    count = 0
    misjudged = 0.0
    for row in range(len(kinds)):
        sub.pulls[row] = 0.0
        if kinds[row] == AT_MOST and stiffness[row]:
            sub.near[count] = row
            count += 1
            sub.rates[row] = sub.drifts[row] = 0.0
            sub.balanced[row] = stiffness[row] * (sub.after[row] - min(sub.before[row], 0.0))
            misjudged += _excess(sub, row, 0.0) ** 2 / sub.firmness[row]
    return sub.near[:count], misjudged


@formula
def _excess(sub: Subproblem, row: int, distance: float) -> float:
    """A limit's true pull less its balanced one, so far along `direction`."""
    true = sub.firmness[row] * max(sub.after[row] + distance * sub.rates[row], 0.0)
    return float(true - sub.balanced[row] - distance * sub.drifts[row])


@formula
def _next_direction(
    near: Ints, jacobian: Jacobian, stiffness: Floats, factor: Skyline, sub: Subproblem, last_power: float
) -> float:
    """Fletcher-Reeves. A round's power is its gradient's squared length, as the factor measures it."""
    for row in near:
        sub.pulls[row] = _excess(sub, row, 0.0)
    least_squares_step(jacobian, sub.pulls, factor, sub.descent)
    power = 0.0
    for row in near:
        sub.descent_rates[row] = row_product(jacobian, row, sub.descent)
        power -= sub.pulls[row] * sub.descent_rates[row]
    kept = power / last_power if last_power else 0.0
    for k in range(len(sub.step)):
        sub.direction[k] = sub.descent[k] + (kept * sub.direction[k] if kept else 0.0)
    for row in near:
        rate = sub.descent_rates[row]
        sub.rates[row] = rate + kept * sub.rates[row]
        sub.drifts[row] = stiffness[row] * rate + sub.pulls[row] + kept * sub.drifts[row]
    return power


@formula
def _advance(near: Ints, sub: Subproblem) -> float:
    """Move to the least along `direction`, by Newton's method on its quadratic pieces. Returns the gain."""
    distance = first_slope = 0.0
    for attempt in range(4):
        slope = curvature = 0.0
        for row in near:
            rate = sub.rates[row]
            acting = sub.after[row] + distance * rate > 0.0
            slope += _excess(sub, row, distance) * rate
            curvature += (acting * sub.firmness[row] * rate - sub.drifts[row]) * rate
        first_slope = first_slope if attempt else slope
        distance -= slope / curvature if curvature > 0.0 else 0.0
    for row in near:
        sub.after[row] += distance * sub.rates[row]
        sub.balanced[row] += distance * sub.drifts[row]
    for k in range(len(sub.step)):
        sub.step[k] += distance * sub.direction[k]
    return -first_slope * distance
