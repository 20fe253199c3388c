"""The paper's own method as a baseline: SLSQP on its objective, with the key poses as constraints."""

from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, minimize

from solver.body.arrays import Floats
from solver.flight.flight import Flight
from solver.flight.optimise import Term
from solver.flight.restraints import KEY_PULL, JointLimits, KeyTolerance
from solver.flight.root_torque import RootTorque
from solver.flight.unknowns import Point, Unknowns

_ITERATIONS = 80  # the paper's
_TIME_STEP = 1e-7


class Slsqp:
    """It is given our analytic Jacobians, so only the optimiser differs."""

    def __init__(self, unknowns: Unknowns) -> None:
        self._unknowns, self._start = unknowns, unknowns.start()
        self._torque, self._keys = RootTorque(unknowns), KeyTolerance(unknowns, wall=0.0)
        self._shifts, self._times = self._start.shifts.size, len(self._start.key_times)
        self.size = self._shifts + self._times - 2

    def solve(self) -> tuple[Flight, int]:
        key_times, (low, high) = self._start.key_times, JointLimits(self._unknowns, 0.0).bounds
        gaps = np.diff(np.eye(self._times - 2, self.size, self._shifts), axis=0)
        ends = np.full(self._times - 2, 0.01)
        result = minimize(
            self._objective,
            np.r_[self._start.shifts.ravel(), key_times[1:-1]],
            jac=True,
            method="SLSQP",
            bounds=Bounds(np.r_[low.ravel(), ends], np.r_[high.ravel(), key_times[-1] - ends]),
            constraints=[
                {"type": "ineq", "fun": self._room, "jac": self._room_gradient},
                LinearConstraint(gaps, 0.01),
            ],
            options={"maxiter": _ITERATIONS},
        )
        point = self._point(result.x)
        return Flight(
            self._unknowns.body, point.curves, self._unknowns.keys.launch, point.key_times
        ), result.nit

    def _point(self, x: Floats) -> Point:
        key_times = np.r_[0.0, x[self._shifts :], self._start.key_times[-1]]
        return self._unknowns.point(x[: self._shifts].reshape(self._start.shifts.shape), key_times)

    def _linearise(self, term: Term, x: Floats) -> tuple[Floats, Floats]:
        point = self._point(x)
        residuals, nudges = term.residuals(point), _TIME_STEP * np.eye(self._times)[1:-1]
        later = [term.residuals(self._unknowns.retimed(point, point.key_times + nudge)) for nudge in nudges]
        return residuals, np.hstack(
            [term.jacobian(point).matrix(self._shifts), (np.array(later) - residuals).T / _TIME_STEP]
        )

    def _objective(self, x: Floats) -> tuple[float, Floats]:
        residuals, jacobian = self._linearise(self._torque, x)
        return float(residuals @ residuals), 2 * residuals @ jacobian

    def _room(self, x: Floats) -> Any:
        return KEY_PULL**2 - np.square(self._keys.residuals(self._point(x))).reshape(-1, 3).sum(1)

    def _room_gradient(self, x: Floats) -> Any:
        residuals, jacobian = self._linearise(self._keys, x)
        return -2 * (residuals[:, None] * jacobian).reshape(-1, 3, self.size).sum(1)
