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
from solver.spacetime.linalg.assembly import Batch, factorise
from solver.spacetime.linalg.skyline import Skyline, least_squares_step
from solver.spacetime.subproblem import (
    Subproblem,
    find_step,
    guess_stiffness,
    objective_at,
    promised,
    squared_length,
)
from solver.spacetime.terms.pose import Poses
from solver.spacetime.terms.rows import Evaluation, Rows, evaluate
from solver.spacetime.terms.terms import FIRST_ANGLE, HARD

FEASIBILITY = 2e-6  # of weighted hard rows: metres for feet, ten times this for momenta
OPTIMALITY = 1e-3  # the share of the objective that is left to gain; at 1e-2, neighbours blend badly
_SHORT = 6.0  # times that share: after so short a step, if it went as promised, little is left
_STIFFNESS = 1e10
_MOST_ITERATIONS = 120
_LARGEST_TURN = 0.9  # radians in one step
_LEAST_DAMPING = 1e-6
_FIRST_MARGIN = 0.1  # in units of the objective
_NARROWING = 0.5  # its factor from step to step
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
    """trial, correction: (unknowns,). prices: (hard rows,), each one's weight in the merit."""

    evaluation: Evaluation
    batch: Batch
    matrix: Skyline
    sub: Subproblem
    trial: Floats
    correction: Floats
    prices: Floats

    @classmethod
    def empty(cls, rows: Rows) -> "Scratch":
        unknowns = len(rows.sparsity.places)
        firmness = rows.weights**2
        firmness[rows.kinds == HARD] *= _STIFFNESS
        return cls(
            Evaluation.empty(rows),
            Batch.empty(rows.sparsity),
            Skyline.empty(rows.sparsity),
            Subproblem.empty(unknowns, firmness),
            trial=np.zeros(unknowns),
            correction=np.zeros(unknowns),
            prices=np.zeros(len(rows.hard)),
        )


def minimise(rows: Rows, start: Floats, scratch: Scratch | None = None) -> Outcome:
    """`scratch` may have served any rows with the same `weights`, `pattern` and `sparsity`."""
    scratch = scratch or Scratch.empty(rows)
    x = start.copy()
    objective, iterations, converged = _iterate(rows, x, scratch)
    return Outcome(x, scratch.evaluation.values, scratch.evaluation.poses, objective, iterations, converged)


@lean_kernel
def _iterate(rows: Rows, x: Floats, scratch: Scratch) -> tuple[float, int, bool]:
    damping = _LEAST_DAMPING
    iteration = 0
    idle = 0  # steps in a row that gained little
    for k in range(len(scratch.prices)):
        scratch.prices[k] = 0.0
    objective, penalty, violation = _try(rows, x, 0.0, scratch)
    while iteration < _MOST_ITERATIONS and damping < 1e7:
        iteration += 1
        margin = _FIRST_MARGIN * _NARROWING ** (iteration - 1)
        fraction, exact = _plan(rows, damping, margin, scratch)
        gain = 0.0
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
            fraction = gain = 0.0
            objective, penalty, violation = _try(rows, x, 0.0, scratch)
        # A step may gain little only because it crossed a limit, so it must also have promised little.
        enough = OPTIMALITY * (objective + 0.1)
        promise = promised(rows.kinds, scratch.sub)
        idle = idle + 1 if gain < enough else 0
        spent = idle > 0 and merit - promise < 3 * enough
        foreseen = fraction == 1.0 and damping < 1e-3 and abs(objective - promise) < enough
        finished = exact and (
            spent or (foreseen and squared_length(rows.kinds, scratch.sub) < _SHORT * enough)
        )
        settled = violation < 1e-3 and (finished or idle >= 4)
        for _ in range(4):
            if settled and violation > FEASIBILITY and fraction > 0.0:
                objective, penalty, violation = _correct(rows, 0.0, scratch)
        for k in range(len(x)):
            x[k] = scratch.trial[k]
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
    values = scratch.evaluation.values
    penalty = worst = 0.0
    for k, row in enumerate(rows.hard):
        violation = abs(rows.weights[row] * values[row])
        penalty += scratch.prices[k] * violation
        worst = max(worst, violation)
    return objective_at(rows.kinds, scratch.sub.firmness, values), penalty, worst


@formula
def _try(rows: Rows, x: Floats, fraction: float, scratch: Scratch) -> tuple[float, float, float]:
    for k in range(len(x)):
        scratch.trial[k] = x[k] + (fraction * scratch.sub.step[k] if fraction else 0.0)
    evaluate(rows, scratch.trial, scratch.evaluation, _VALUES)
    return _judge(rows, scratch)


@formula
def _correct(rows: Rows, remaining: float, scratch: Scratch) -> tuple[float, float, float]:
    """Move the trial point to where the hard rows keep only the `remaining` share of their values before."""
    _, jacobian, values, _ = scratch.evaluation
    sub = scratch.sub
    for row in range(len(values)):
        sub.pulls[row] = 0.0
    for row in rows.hard:
        sub.pulls[row] = sub.firmness[row] * (values[row] - remaining * sub.before[row])
    least_squares_step(jacobian, sub.pulls, scratch.matrix, scratch.correction)
    for k in range(len(scratch.trial)):
        scratch.trial[k] += scratch.correction[k]
    evaluate(rows, scratch.trial, scratch.evaluation, _VALUES)
    return _judge(rows, scratch)


@formula
def _plan(rows: Rows, damping: float, margin: float, scratch: Scratch) -> tuple[float, bool]:
    """Find the step from the trial point, and new prices.

    Returns the largest fraction of it worth trying, and whether it solves the linearised problem.
    """
    _, jacobian, values, stiffness = scratch.evaluation
    sub = scratch.sub
    guess_stiffness(rows.kinds, values, margin, sub, stiffness)
    evaluate(rows, scratch.trial, scratch.evaluation, _SLOPES)
    if not factorise(jacobian, stiffness, damping, scratch.batch, scratch.matrix):
        return 0.0, False
    exact = find_step(rows.kinds, jacobian, stiffness, scratch.matrix, sub)
    for k, row in enumerate(rows.hard):
        multiplier = 2 * _STIFFNESS * rows.weights[row] * abs(sub.after[row])
        scratch.prices[k] = max(1.2 * multiplier + 0.1, 0.5 * (scratch.prices[k] + multiplier))
    turn = _LARGEST_TURN
    for start in rows.nodes:
        for k in range(start + FIRST_ANGLE, start + FIRST_ANGLE + len(rows.body.joints)):
            turn = max(turn, abs(sub.step[k]))
    return 1.0 if turn == _LARGEST_TURN else _LARGEST_TURN / turn, exact
