"""Gauss-Newton sequential quadratic programming.

Hard rows enter each step with a weight so large that the step satisfies their linearisation,
which keeps the system positive definite and banded. Steps are judged by the objective plus each
hard row's violation times its multiplier, after a second-order correction that reuses the
factorisation. The whole loop is one kernel, so solves on several threads do not wait for each other.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.assembly import Batch, factorise
from solver.spacetime.pose import Poses
from solver.spacetime.rows import Evaluation, Rows, evaluate
from solver.spacetime.skyline import Skyline, least_squares_step
from solver.spacetime.sparsity import row_product
from solver.spacetime.terms import AT_MOST, HARD, SOFT

FEASIBILITY = 2e-6  # of weighted hard rows: metres for feet, ten times this for momenta
OPTIMALITY = 1e-3  # the share of the objective that the last step gained; at 1e-2, neighbours blend badly
_STIFFNESS = 1e10
_MOST_ITERATIONS = 120
_LARGEST_TURN = 0.9  # radians in one step
_LEAST_DAMPING = 1e-6
_FIRST_MARGIN, _NARROWING = 0.1, 0.2  # in units of the objective, and its factor from step to step
_BRAKE, _FAR = 0.15, 30.0  # a share of a limit's stiffness, and the margins beyond which it is left out
_VALUES, _SLOPES = np.False_, np.True_  # numba would compile `evaluate` once for each literal


class Outcome(NamedTuple):
    """`values` and `poses` are those at x, until the solve's scratch memory is used again."""

    x: Floats
    values: Floats
    poses: Poses
    objective: float
    iterations: int
    converged: bool


class Scratch(NamedTuple):
    """trial, step, correction: (unknowns,). The rest: (rows,).

    before: the values where the step starts. prices: each hard row's weight in the merit.
    """

    evaluation: Evaluation
    batch: Batch
    matrix: Skyline
    trial: Floats
    step: Floats
    correction: Floats
    before: Floats
    prices: Floats
    pulls: Floats

    @classmethod
    def empty(cls, rows: Rows) -> "Scratch":
        vectors = *np.zeros((3, len(rows.sparsity.places))), *np.zeros((3, len(rows.kinds)))
        return cls(Evaluation.empty(rows), Batch.empty(rows.sparsity), Skyline.empty(rows.sparsity), *vectors)


def minimise(rows: Rows, start: Floats, scratch: Scratch | None = None) -> Outcome:
    """`scratch` may have served any rows with the same `pattern` and `sparsity`."""
    scratch, x = scratch or Scratch.empty(rows), start.copy()
    objective, iterations, converged = _iterate(rows, x, scratch)
    return Outcome(x, scratch.evaluation.values, scratch.evaluation.poses, objective, iterations, converged)


@lean_kernel
def _iterate(rows: Rows, x: Floats, scratch: Scratch) -> tuple[float, int, bool]:
    trial, damping, iteration, idle = scratch.trial, _LEAST_DAMPING, 0, 0
    for row in rows.hard:
        scratch.prices[row] = 0.0
    objective, penalty, violation = _try(rows, x, 0.0, scratch)
    while iteration < _MOST_ITERATIONS and damping < 1e7:
        iteration += 1
        margin = _FIRST_MARGIN * _NARROWING ** (iteration - 1)
        fraction, gain = _find_step(rows, damping, margin, scratch), 0.0
        objective, penalty, violation = _judge(rows, scratch)
        merit = objective + penalty
        while fraction > 1e-3:
            objective, penalty, violation = _try(rows, x, fraction, scratch)
            # A correction restores the constraints; it cannot save a step whose objective is far worse.
            if objective < 1.2 * merit and penalty > 0.3 * OPTIMALITY * objective:
                objective, penalty, violation = _correct(rows, 1.0 - fraction, scratch)
            gain = merit - objective - penalty
            if gain > -1e-6 * merit:
                break
            fraction *= 0.45
        if not fraction > 1e-3:
            fraction, gain = 0.0, 0.0
            objective, penalty, violation = _try(rows, x, 0.0, scratch)
        # A step may gain little only because it crossed a limit, so it must also have promised little.
        enough = OPTIMALITY * (objective + 0.1)
        idle = idle + 1 if gain < enough else 0
        settled = violation < 1e-3 and (
            idle >= 4 or (idle > 0 and merit - _promised(rows, scratch) < 3 * enough)
        )
        for _ in range(4):
            if settled and violation > FEASIBILITY and fraction > 0.0:
                objective, penalty, violation = _correct(rows, 0.0, scratch)
        for k in range(len(x)):
            x[k] = trial[k]
        if settled and violation <= FEASIBILITY:
            return objective, iteration, True
        if fraction == 1.0:
            damping = max(damping / 4, _LEAST_DAMPING)
        elif fraction < 0.3:
            damping = max(3 * damping, 0.1)
    return objective, iteration, False


@formula
def _judge(rows: Rows, scratch: Scratch) -> tuple[float, float, float]:
    """The objective, the priced violations and the worst violation, at the point last evaluated."""
    values, objective, penalty, worst = scratch.evaluation.values, 0.0, 0.0, 0.0
    for row in range(len(values)):
        weighted, hard = rows.weights[row] * values[row], rows.kinds[row] == HARD
        objective += 0.0 if hard or (rows.kinds[row] == AT_MOST and weighted <= 0.0) else weighted * weighted
        penalty += scratch.prices[row] * abs(weighted)
    for row in rows.hard:
        worst = max(worst, abs(rows.weights[row] * values[row]))
    return objective, penalty, worst


@formula
def _try(rows: Rows, x: Floats, fraction: float, scratch: Scratch) -> tuple[float, float, float]:
    for k in range(len(x)):
        scratch.trial[k] = x[k] + (fraction * scratch.step[k] if fraction else 0.0)
    evaluate(rows, scratch.trial, scratch.evaluation, _VALUES)
    return _judge(rows, scratch)


@formula
def _correct(rows: Rows, remaining: float, scratch: Scratch) -> tuple[float, float, float]:
    """Move the trial point to where the hard rows keep only the `remaining` share of their values before."""
    _, jacobian, values, stiffness = scratch.evaluation
    for row in range(len(values)):
        scratch.pulls[row] = 0.0
    for row in rows.hard:
        scratch.pulls[row] = stiffness[row] * (values[row] - remaining * scratch.before[row])
    least_squares_step(jacobian, scratch.pulls, scratch.matrix, scratch.correction)
    for k in range(len(scratch.trial)):
        scratch.trial[k] += scratch.correction[k]
    evaluate(rows, scratch.trial, scratch.evaluation, _VALUES)
    return _judge(rows, scratch)


@formula
def _weigh(rows: Rows, margin: float, scratch: Scratch) -> None:
    """Each row's stiffness and pull in the next step.

    A limit that is near but not reached brakes the step without pulling, so the optimum stays where it
    is. Unbraked, a step runs through such limits, and the next ones are spent on coming back.
    """
    _, _, values, stiffness = scratch.evaluation
    for row in range(len(values)):
        value, own = values[row], rows.weights[row] ** 2 * (_STIFFNESS if rows.kinds[row] == HARD else 1.0)
        slack, room = rows.kinds[row] == AT_MOST and value <= 0.0, own * value * value
        brake = _BRAKE * margin / (margin + room) if room < _FAR * margin else 0.0
        stiffness[row] = own * brake if slack else own
        scratch.pulls[row], scratch.before[row] = 0.0 if slack else own * value, value


@formula
def _find_step(rows: Rows, damping: float, margin: float, scratch: Scratch) -> float:
    """The step from the trial point, new prices, and the largest fraction of the step worth trying."""
    _, jacobian, values, stiffness = scratch.evaluation
    _weigh(rows, margin, scratch)
    evaluate(rows, scratch.trial, scratch.evaluation, _SLOPES)
    if not factorise(jacobian, stiffness, damping, scratch.batch, scratch.matrix):
        return 0.0
    least_squares_step(jacobian, scratch.pulls, scratch.matrix, scratch.step)
    for row in rows.hard:
        multiplier = (
            2 * _STIFFNESS * rows.weights[row] * abs(values[row] + row_product(jacobian, row, scratch.step))
        )
        scratch.prices[row] = max(1.2 * multiplier + 0.1, 0.5 * (scratch.prices[row] + multiplier))
    turn = _LARGEST_TURN
    for start in rows.nodes:
        for k in range(start + 3, start + 3 + len(rows.body.joints)):
            turn = max(turn, abs(scratch.step[k]))
    return 1.0 if turn == _LARGEST_TURN else _LARGEST_TURN / turn


@formula
def _promised(rows: Rows, scratch: Scratch) -> float:
    """The objective that the linearised rows give for the whole step."""
    (_, jacobian, _, stiffness), total = scratch.evaluation, 0.0
    for row in range(len(rows.kinds)):
        if rows.kinds[row] == SOFT or (rows.kinds[row] == AT_MOST and scratch.before[row] > 0.0):
            value = scratch.before[row] + row_product(jacobian, row, scratch.step)
            total += stiffness[row] * value * value
    return total
