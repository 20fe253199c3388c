"""The optimisation: least root load, over the curves' control points and the key times."""

from typing import NamedTuple, Protocol

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import SolveError
from solver.flight.flight import Flight
from solver.flight.interpolation import interpolate, span_counts
from solver.flight.joints import find_freedoms
from solver.flight.key_places import KeyPlaces
from solver.flight.key_poses import POSITION_TOLERANCE, KeyPoses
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
    keys: KeyPoses

    def key_misses(self) -> tuple[float, float]:
        """The largest distance from a key pose of any joint's quaternion, and of the root in metres."""
        flight = self.after
        reached, wanted = flight.curves.rotations(flight.key_times), self.keys.rotations
        roots = [flight.root_positions(flight.key_times, rotations) for rotations in (reached, wanted)]
        turn = 2 * np.sin(rot.angle_between(reached, wanted).max() / 4)
        return float(turn), float(np.linalg.norm(roots[0] - roots[1], axis=1).max())


class Term(Protocol):
    def residuals(self, point: Point) -> Floats: ...

    def jacobian(self, point: Point) -> Rows:
        """By the shifts."""


class Cost:
    """weight · log(mean force² + negligible²) + Σ restraint².

    The logarithm makes halving the force worth the same at any size. Far from the answer it lets
    the restraints lead, and keys that no gymnast could join leave a residual instead of wild limbs.
    """

    def __init__(self, unknowns: Unknowns, wall: float) -> None:
        self.unknowns = unknowns
        self.keys, self.limits = KeyTolerance(unknowns, wall), JointLimits(unknowns, wall)
        self._timed: list[Term] = [RootTorque(unknowns), self.keys, Timing(unknowns)]
        if unknowns.keys.measured:
            self._timed.append(KeyPlaces(unknowns))
        self.terms: list[Term] = [*self._timed, self.limits, Calm(unknowns)]

    def __call__(self, point: Point) -> float:
        torque, *restraints = (term.residuals(point) for term in self.terms)
        physics = _PHYSICS_WEIGHT * np.log(torque @ torque + _NEGLIGIBLE_FORCE**2)
        return float(physics + sum(residuals @ residuals for residuals in restraints))

    def linearise(self, point: Point) -> tuple[list[Rows], Floats]:
        """Jacobians by the shifts; and the residuals beside their derivatives by the free key times."""
        blocks, residuals = [t.jacobian(point) for t in self.terms], [t.residuals(point) for t in self.terms]
        timed = np.concatenate(residuals[: len(self._timed)])
        sides = np.zeros((sum(map(len, residuals)), len(point.key_times) - 1))
        sides[:, 0] = np.concatenate(residuals)
        for key, nudge in enumerate(_TIME_STEP * np.eye(len(point.key_times))[1:-1], 1):
            later = self.unknowns.retimed(point, point.key_times + nudge)
            sides[: len(timed), key] = (
                np.concatenate([t.residuals(later) for t in self._timed]) - timed
            ) / _TIME_STEP
        factor = np.sqrt(_PHYSICS_WEIGHT / (residuals[0] @ residuals[0] + _NEGLIGIBLE_FORCE**2))
        sides[: len(residuals[0])] *= factor
        return [Rows(blocks[0].columns, factor * blocks[0].values), *blocks[1:]], sides


def set_up(body: Body, keys: KeyPoses, detail: float = 1.0) -> Unknowns:
    """`detail` scales the number of knots."""
    spans = span_counts(keys, detail)
    return Unknowns(body, keys, find_freedoms(body), spans, interpolate(body, keys, spans))


def solve_flight(body: Body, keys: KeyPoses) -> Solution:
    """The flight of least root load that keeps the keys' tolerances and the joints' limits."""
    unknowns = set_up(body, keys)
    point, iterations = unknowns.start(), 0
    before = Flight(body, unknowns.first_fit, keys.launch, keys.times)
    for wall in _WALLS:
        cost = Cost(unknowns, wall)
        point, steps = _descend(cost, point)
        iterations += steps
        solution = Solution(
            before, Flight(body, point.curves, keys.launch, point.key_times), iterations, keys
        )
        held = cost.keys.is_met(point) and solution.key_misses()[1] <= POSITION_TOLERANCE
        if steps < _MAX_ITERATIONS and held and cost.limits.is_met(point):
            return solution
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
