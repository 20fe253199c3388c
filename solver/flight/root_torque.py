"""The paper's objective: the mean squared load on the root."""

from dataclasses import dataclass

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.dynamics import free_flight_loads
from solver.body.kinematics import forward_kinematics
from solver.body.momentum import centre_of_mass, point_masses
from solver.flight.normal_equations import Rows
from solver.flight.unknowns import Point, Unknowns

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_STEP = 1e-4  # seconds, of the second difference that stands for an acceleration in the Jacobian


@dataclass(frozen=True)
class RootTorque:
    """Residuals whose squares sum to the square of the mean force, by Gauss's rule on every span.

    The centre of mass falls freely, so the root's force is zero and only its torque τ = Σ m r × r̈
    counts. Turning a joint by δ moves each point beyond it by δ × s, where s runs from the joint to the
    point. With K(a, s) δ = Σ m a × (δ × s), and − and + for the instants h before and after,
    h² δτ = K(r, s₋) δ₋ + K(r, s₊) δ₊ − K(r₋ + r₊, s) δ.
    """

    unknowns: Unknowns

    def residuals(self, point: Point) -> Floats:
        body, (times, weights) = self.unknowns.body, _quadrature(point)
        torques = free_flight_loads(body.skeleton, body.mass, point.curves.state(times)).torques[:, 0]
        return (weights[:, None] * torques).ravel()

    def jacobian(self, point: Point) -> Rows:
        times, weights = _quadrature(point)
        instants = (times + _STEP * np.array([[-1], [0], [1]])).ravel()
        first, turning = self.unknowns.turning(point, instants)
        levers = self._levers(point, instants)[:, self.unknowns.moving[1]]
        values = np.einsum("tfab,tkfb->takf", levers, turning).reshape(3, len(times), 3, -1).sum(0)
        values *= weights[:, None, None] / _STEP**2
        columns = np.repeat(first[: len(times)], 3)[:, None] * turning.shape[2] + np.arange(values.shape[2])
        return Rows(columns, values.reshape(columns.shape))

    def _levers(self, point: Point, instants: Floats) -> Floats:
        """Each instant's K (instants, moving joints, 3, 3), acting on turns in the parent's frame."""
        body, joints = self.unknowns.body, self.unknowns.moving[0]
        positions, world = forward_kinematics(body.skeleton, np.zeros(3), point.curves.rotations(instants))
        shares, arms = point_masses(body.mass, positions, world)
        before, now, after = np.split(arms, 3)
        pulls = np.concatenate([now, -before - after, now]) * shares[:, None] * body.mass.masses.sum()
        solid = np.flatnonzero(body.mass.masses > 0)  # these bodies' centres come first, then their axes
        beyond = body.skeleton.below.T[np.ix_(joints, np.r_[solid, np.repeat(solid, 3)])]
        pivots = positions[:, joints] - centre_of_mass(body.mass, positions, world)[:, None]
        outer = beyond @ np.einsum("tpa,tpb->tpab", arms, pulls).reshape(*arms.shape[:2], 9)
        moments = beyond[:, : len(solid)] @ pulls[:, : len(solid)]
        outer = outer.reshape(*pivots.shape, 3) - pivots[..., :, None] * moments[..., None, :]
        levers = np.einsum("...ii", outer)[..., None, None] * np.eye(3) - outer
        frames = self.unknowns.parent_frames(world, joints)
        return rot.rotate(rot.inverse(frames)[..., None, :], levers)


def _quadrature(point: Point) -> tuple[Floats, Floats]:
    """Sample times, and the factor on each one's torque."""
    breaks = point.curves.knots[3:-3]
    halves = np.diff(breaks)[:, None] / 2
    times = breaks[:-1, None] + halves * (1 + _NODES)
    return times.ravel(), np.sqrt(halves * _WEIGHTS / (6 * breaks[-1])).ravel()
