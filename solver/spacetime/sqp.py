"""Gauss-Newton sequential quadratic programming on a `Problem`.

Hard rows enter each step with a weight so large that the step satisfies their linearisation,
which keeps the system positive definite and banded. Steps are judged by the objective plus each
hard row's violation times its multiplier, after a second-order correction that reuses the
factorisation.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import kernel
from solver.spacetime import skyline
from solver.spacetime.problem import Problem
from solver.spacetime.terms import AT_MOST, HARD, SOFT

FEASIBILITY = 2e-6  # of weighted hard rows: metres for feet, ten times this for momenta
OPTIMALITY = 1e-3  # share of the objective that another step would still gain
_STIFFNESS = 1e10
_MOST_ITERATIONS = 120
_LARGEST_TURN = 0.9  # radians in one step


class Outcome(NamedTuple):
    x: Floats
    values: Floats
    objective: float
    iterations: int
    converged: bool


class _Point(NamedTuple):
    x: Floats
    values: Floats
    objective: float
    violations: Floats  # (hard rows,), weighted


@kernel
def objective(kinds: Ints, weights: Floats, values: Floats) -> float:
    total = 0.0
    for row in range(len(kinds)):
        if kinds[row] == SOFT or (kinds[row] == AT_MOST and values[row] > 0.0):
            total += (weights[row] * values[row]) ** 2
    return total


@kernel
def _row_weights(kinds: Ints, weights: Floats, values: Floats) -> Floats:
    squared = np.empty(len(kinds))
    for row in range(len(kinds)):
        slack = kinds[row] == AT_MOST and values[row] <= 0.0
        squared[row] = 0.0 if slack else weights[row] ** 2 * (_STIFFNESS if kinds[row] == HARD else 1.0)
    return squared


class _Search:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.size = problem, problem.layout.size
        self.hard = np.flatnonzero(problem.kinds == HARD)
        self.hard_weights = problem.weights[self.hard]
        self.angles = problem.layout.angles.ravel()
        self.matrix = skyline.allocate(problem.jacobian, self.size)
        self.linearised = problem.jacobian._replace(slopes=problem.jacobian.slopes.copy())
        self.prices = np.zeros(len(self.hard))

    def point(self, x: Floats) -> _Point:
        values = self.problem.evaluate(x)
        cost = objective(self.problem.kinds, self.problem.weights, values)
        return _Point(x, values, cost, np.abs(values[self.hard] * self.hard_weights))

    def merit(self, point: _Point) -> float:
        return point.objective + float(self.prices @ point.violations)

    def step(self, here: _Point, damping: float) -> tuple[Floats, Floats] | None:
        """The step from the point evaluated last, and the values that it predicts."""
        problem, predicted = self.problem, np.empty(len(here.values))
        self.linearised.slopes[:] = problem.jacobian.slopes
        weights = _row_weights(problem.kinds, problem.weights, here.values)
        skyline.assemble(self.linearised, weights, np.full(self.size, damping), self.matrix)
        if not skyline.factorise(self.matrix):
            return None
        step = skyline.least_squares_step(self.linearised, weights * here.values, self.matrix, self.size)
        skyline.multiply_rows(self.linearised, step, here.values, predicted)
        multipliers = 2 * _STIFFNESS * np.abs(predicted[self.hard] * self.hard_weights)
        self.prices = np.maximum(1.2 * multipliers + 0.1, 0.5 * (self.prices + multipliers))
        return step, predicted

    def corrected(self, point: _Point, remaining: Floats | float = 0.0) -> _Point:
        """Back onto the curved constraints, or to `remaining` values of them, with the last factorisation."""
        pulls = np.zeros(len(point.values))
        pulls[self.hard] = _STIFFNESS * self.hard_weights**2 * (point.values[self.hard] - remaining)
        return self.point(
            point.x + skyline.least_squares_step(self.linearised, pulls, self.matrix, self.size)
        )

    def line_search(self, here: _Point, step: Floats) -> tuple[_Point, float]:
        """The first acceptable point along the step and its fraction; `here` and 0 if there is none."""
        fraction, merit = (
            min(1.0, _LARGEST_TURN / (np.abs(step[self.angles]).max() + 1e-12)),
            self.merit(here),
        )
        for _ in range(7):
            trial = self.point(here.x + fraction * step)
            better = self.corrected(trial, (1 - fraction) * here.values[self.hard])
            if self.merit(better) < min(merit, self.merit(trial)):
                return better, fraction
            if self.merit(trial) < merit:
                return self.point(trial.x), fraction
            fraction *= 0.4
        return self.point(here.x), 0.0


def minimise(problem: Problem, start: Floats) -> Outcome:
    search, damping = _Search(problem), 1e-6
    here = search.point(start)
    for iteration in range(1, _MOST_ITERATIONS + 1):
        found, fraction = search.step(here, damping), 0.0
        if found is not None:
            before = here
            here, fraction = search.line_search(here, found[0])
            gain = search.merit(before) - search.merit(here)
            if DEBUG:
                print(
                    iteration,
                    f"{here.objective:.4f} viol {here.violations.max():.1e} frac {fraction:.2f} gain {gain:.4f} damp {damping:.1e} pred {objective(problem.kinds, problem.weights, found[1]):.4f} step {np.abs(found[0][search.angles]).max():.3f}",
                )
            if gain < OPTIMALITY * (here.objective + 0.1) and (fraction > 0.1 or damping > 10):
                for _ in range(4):
                    if here.violations.max() > FEASIBILITY:
                        here = min(search.corrected(here), here, key=lambda point: point.violations.max())
                here = search.point(here.x)
                if here.violations.max() <= FEASIBILITY:
                    return Outcome(here.x, here.values, here.objective, iteration, True)
        damping = (
            max(damping / 4, 1e-6) if fraction == 1 else max(damping * 3, 0.1) if fraction < 0.3 else damping
        )
        if damping > 1e7:
            break
    return Outcome(here.x, here.values, here.objective, iteration, False)


DEBUG = False
