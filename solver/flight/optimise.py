"""The optimisation: least root load, over the curves' control points and the key times."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import SolveError
from solver.flight.flight import Flight
from solver.flight.interpolation import interpolate, span_counts
from solver.flight.joints import find_freedoms
from solver.flight.key_poses import KeyPoses
from solver.flight.normal_equations import NormalEquations, Rows
from solver.flight.restraints import Calm, JointLimits, KeyTolerance, Timing
from solver.flight.root_torque import RootTorque
from solver.flight.unknowns import Point, Unknowns

_PHYSICS_WEIGHT = 16.0
_NEGLIGIBLE_FORCE = 0.2  # N m
_WALLS = (3.0, 12.0, 48.0, 200.0)
_SETTLED = 0.02  # an iteration that lowers the cost by less is the last
_MAX_ITERATIONS = 80  # for each wall; the paper's figure
_TIME_STEP = 1e-7


class Solution(NamedTuple):
    """`before` is the plain interpolation of the keys."""

    before: Flight
    after: Flight
    iterations: int


class Cost:
    """weight · log(mean force² + negligible²) + Σ restraint².

    The logarithm makes halving the force worth the same at any size. Far from the answer it lets
    the restraints lead, and keys that no gymnast could join leave a residual instead of wild limbs.
    """

    def __init__(self, unknowns: Unknowns, wall: float) -> None:
        self.unknowns, self.torque = unknowns, RootTorque(unknowns)
        self.keys, self.limits = KeyTolerance(unknowns, wall), JointLimits(unknowns, wall)
        self.calm, self.timing = Calm(unknowns), Timing(unknowns)

    def __call__(self, point: Point) -> float:
        torque, *restraints = (term.residuals(point) for term in self.terms)
        physics = _PHYSICS_WEIGHT * np.log(torque @ torque + _NEGLIGIBLE_FORCE**2)
        return float(physics + sum(residuals @ residuals for residuals in restraints))

    @property
    def terms(self) -> tuple[RootTorque, KeyTolerance, Timing, JointLimits, Calm]:
        """The first three depend on the key times."""
        return self.torque, self.keys, self.timing, self.limits, self.calm

    def linearise(self, point: Point) -> tuple[list[Rows], Floats]:
        """Jacobians by the shifts; and the residuals beside their derivatives by the free key times."""
        blocks, residuals = [t.jacobian(point) for t in self.terms], [t.residuals(point) for t in self.terms]
        timed = np.concatenate(residuals[:3])
        sides = np.zeros((sum(map(len, residuals)), len(point.key_times) - 1))
        sides[:, 0] = np.concatenate(residuals)
        for key, nudge in enumerate(_TIME_STEP * np.eye(len(point.key_times))[1:-1], 1):
            later = self.unknowns.retimed(point, point.key_times + nudge)
            sides[: len(timed), key] = (
                np.concatenate([t.residuals(later) for t in self.terms[:3]]) - timed
            ) / _TIME_STEP
        factor = np.sqrt(_PHYSICS_WEIGHT / (residuals[0] @ residuals[0] + _NEGLIGIBLE_FORCE**2))
        sides[: len(residuals[0])] *= factor
        return [Rows(blocks[0].columns, factor * blocks[0].values), *blocks[1:]], sides


def set_up(body: Body, keys: KeyPoses, detail: float = 1.0) -> Unknowns:
    spans = span_counts(keys, detail)
    return Unknowns(body, keys, find_freedoms(body), spans, interpolate(body, keys, spans))


def solve_flight(body: Body, keys: KeyPoses) -> Solution:
    """The flight of least root load that keeps the keys' tolerances and the joints' limits."""
    unknowns = set_up(body, keys)
    point, iterations = unknowns.start(), 0
    for wall in _WALLS:
        cost = Cost(unknowns, wall)
        point, steps = _descend(cost, point)
        iterations += steps
        if steps < _MAX_ITERATIONS and cost.keys.is_met(point) and cost.limits.is_met(point):
            before = Flight(body, unknowns.first_fit, keys.launch, keys.times)
            return Solution(before, Flight(body, point.curves, keys.launch, point.key_times), iterations)
    raise SolveError(
        "The flight did not settle within its key poses' tolerances; add keys, or give them slack."
    )


def _descend(cost: Cost, point: Point) -> tuple[Point, int]:
    """Damped Gauss–Newton with backtracking, until the cost settles."""
    value, damping = cost(point), 1e-2
    for iteration in range(1, _MAX_ITERATIONS + 1):
        equations = NormalEquations(point.shifts.size, 4 * point.shifts.shape[1], *cost.linearise(point))
        shifts, times = equations.step(damping)
        shifts, times = shifts.reshape(point.shifts.shape), np.r_[0.0, times, 0.0]
        # No gap between keys may lose more than half of itself in one step.
        length = 1 / max(1.0, 2 * np.max(-np.diff(times) / np.diff(point.key_times)))
        for _ in range(12):
            trial = cost.unknowns.point(point.shifts + length * shifts, point.key_times + length * times)
            if (gain := value - cost(trial)) > 0:
                break
            length /= 2
        else:
            return point, iteration
        point, value = trial, value - gain
        damping = max(1e-2, damping / 4) if length == 1 else damping * 4 / length
        if gain < _SETTLED:
            return point, iteration
    return point, _MAX_ITERATIONS
