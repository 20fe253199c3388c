"""What holds the flight to its keys, inside its limits, and calm. Each has residuals and their Jacobian."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.body import rotations as rot
from solver.body.algebra import exp_rate
from solver.body.arrays import Floats
from solver.body.splines import greville
from solver.flight.key_poses import ANGLE_TOLERANCE
from solver.flight.normal_equations import Rows
from solver.flight.unknowns import Point, Unknowns

_FREE_SHARE = 0.8  # of a tolerance, beyond which the wall starts to push
KEY_PULL = 0.3
_LIMIT_MARGIN = np.radians(1.5)
_CALM_ANGLE = 0.1  # radians: a shift that costs 1 if it is held for a second
_CALM_TIME = 0.07  # seconds: quicker wiggles cost more than their size alone
_TIMING_WEIGHT, _MEASURED_TIMING_WEIGHT = 1.5, 60.0


@dataclass(frozen=True)
class KeyTolerance:
    """r = e · (pull + wall · max(0, 1 − 0.8 / |e|)), where e is a joint's miss at a key, in tolerances."""

    unknowns: Unknowns
    wall: float

    @cached_property
    def _tolerances(self) -> Floats:
        pelvis = self.unknowns.moving[0] == self.unknowns.body.humanoid.hips
        return np.asarray(ANGLE_TOLERANCE + np.outer(self.unknowns.keys.slack, pelvis))[..., None]

    def _misses(self, point: Point) -> Floats:
        joints = self.unknowns.moving[0]
        reached, wanted = point.curves.rotations(point.key_times), self.unknowns.keys.rotations
        return rot.log(rot.multiply(reached[:, joints], rot.inverse(wanted[:, joints]))) / self._tolerances

    def is_met(self, point: Point) -> bool:
        return bool(np.linalg.norm(self._misses(point), axis=-1).max() <= 1)

    def residuals(self, point: Point) -> Floats:
        misses = self._misses(point)
        sizes = np.maximum(np.linalg.norm(misses, axis=-1, keepdims=True), _FREE_SHARE)
        return np.ravel(misses * (KEY_PULL + self.wall * (1 - _FREE_SHARE / sizes)))

    def jacobian(self, point: Point) -> Rows:
        misses, slots = self._misses(point), self.unknowns.moving[1]
        sizes = np.maximum(np.linalg.norm(misses, axis=-1), _FREE_SHARE)[..., None, None]
        radial = (sizes > _FREE_SHARE) * _FREE_SHARE / sizes**3 * misses[..., None] * misses[..., None, :]
        by_miss = (KEY_PULL + self.wall * (1 - _FREE_SHARE / sizes)) * np.eye(3) + self.wall * radial
        vectors = np.moveaxis(misses * self._tolerances, -1, 0)[..., None]
        by_turn = (
            by_miss @ np.linalg.inv(np.stack(exp_rate(vectors, np.eye(3)), -2)) / self._tolerances[..., None]
        )
        first, turning = self.unknowns.turning(point, point.key_times)
        owned = slots == np.arange(misses.shape[1])[:, None]
        values = np.einsum("tfab,tkfb->takf", by_turn[:, slots], turning)[:, None] * owned[:, None, None]
        values = values.reshape(misses.size, -1)
        return Rows(
            np.repeat(first, misses[0].size)[:, None] * len(slots) + np.arange(values.shape[1]), values
        )


@dataclass(frozen=True)
class JointLimits:
    """r = how far a control point is inside the margin of a limit. The curve stays among its control points.

    Where the keys themselves pass a limit, as captures do, it gives way to them.
    """

    unknowns: Unknowns
    wall: float

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The lowest and highest shifts (control points, freedoms) that stay out of the margins."""
        joints, axes, limits, _ = self.unknowns.freedoms
        first = (self.unknowns.first_bends[:, joints] * axes).sum(-1)
        low, high = limits[:, 0] + _LIMIT_MARGIN, limits[:, 1] - _LIMIT_MARGIN
        return np.minimum(low, first.min(0)) - first, np.maximum(high, first.max(0)) - first

    def _excess(self, point: Point) -> Floats:
        return np.ravel((point.shifts - np.clip(point.shifts, *self.bounds)) / _LIMIT_MARGIN)

    def is_met(self, point: Point) -> bool:
        return bool(np.abs(self._excess(point)).max() <= 1)

    def residuals(self, point: Point) -> Floats:
        return 0.05 * self.wall * self._excess(point)

    def jacobian(self, point: Point) -> Rows:
        values = (self._excess(point) != 0) * 0.05 * self.wall / _LIMIT_MARGIN
        return Rows(np.arange(len(values))[:, None], values[:, None])


@dataclass(frozen=True)
class Calm:
    """r = each limb's shift from the first fit, and its second derivative: this stops flailing."""

    unknowns: Unknowns

    @cached_property
    def _rows(self) -> Rows:
        stiffness = self.unknowns.freedoms.stiffness
        pulls = greville(self.unknowns.first_fit.knots)
        gaps, widths = np.diff(pulls), np.gradient(pulls)
        curvature = np.column_stack([1 / gaps[:-1], -1 / gaps[:-1] - 1 / gaps[1:], 1 / gaps[1:]])
        curvature *= _CALM_TIME**2 / np.sqrt(widths[1:-1, None])
        points = np.arange(len(pulls))
        first = np.r_[np.minimum(points, len(pulls) - 3), points[:-2]]
        stencils = np.concatenate([np.eye(3)[points - first[points]] * np.sqrt(widths)[:, None], curvature])
        columns = (first[:, None, None] + np.arange(3)) * len(stiffness) + np.arange(len(stiffness))[:, None]
        values = stencils[:, None] * stiffness[:, None] / _CALM_ANGLE
        return Rows(columns.reshape(-1, 3), values.reshape(-1, 3))

    def residuals(self, point: Point) -> Floats:
        return np.asarray((self._rows.values * point.shifts.ravel()[self._rows.columns]).sum(1))

    def jacobian(self, point: Point) -> Rows:
        return self._rows


@dataclass(frozen=True)
class Timing:
    """r = log(gap between two keys / the gap asked for). It has no bound at 0, so the keys stay in order."""

    unknowns: Unknowns

    def residuals(self, point: Point) -> Floats:
        keys = self.unknowns.keys
        weight = _MEASURED_TIMING_WEIGHT if keys.measured else _TIMING_WEIGHT
        return np.asarray(weight * np.log(np.diff(point.key_times) / np.diff(keys.times)))

    def jacobian(self, point: Point) -> Rows:
        gaps = len(point.key_times) - 1
        return Rows(np.zeros((gaps, 0), int), np.zeros((gaps, 0)))
