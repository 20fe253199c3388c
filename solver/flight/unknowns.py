"""The optimiser's unknowns, and the flight that they stand for."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.algebra import exp_rate
from solver.body.arrays import Floats, Ints
from solver.body.body import Body
from solver.flight.curves import Curves
from solver.flight.interpolation import knots_through
from solver.flight.joints import Freedoms, bends
from solver.flight.key_poses import KeyPoses


class Point(NamedTuple):
    """shifts: (control points, freedoms), radians from the first fit. key_times: (keys,)."""

    shifts: Floats
    key_times: Floats
    curves: Curves


@dataclass(frozen=True, eq=False)
class Unknowns:
    """A control point is exp(bend + Σ shift · axis) · base.

    A limb's base is the neutral pose, so its limits are bounds on the shifts. The pelvis, which goes
    round and round, has its first fit as its base.
    """

    body: Body
    keys: KeyPoses
    freedoms: Freedoms
    spans: Ints
    first_fit: Curves

    @cached_property
    def first_bends(self) -> Floats:
        """(control points, joints, 3)."""
        vectors = bends(self.body, self.first_fit.controls)
        vectors[:, self.body.humanoid.hips] = 0.0
        return vectors

    @cached_property
    def _bases(self) -> Floats:
        return rot.multiply(rot.exp(-self.first_bends), self.first_fit.controls)

    @cached_property
    def moving(self) -> tuple[Ints, Ints]:
        """The joints that have freedoms, and each freedom's place among them."""
        return np.unique(self.freedoms.joints, return_inverse=True)

    def start(self) -> Point:
        shifts = np.zeros((len(self.first_fit.controls), len(self.freedoms.joints)))
        return Point(shifts, self.keys.times, self.first_fit)

    def point(self, shifts: Floats, key_times: Floats) -> Point:
        controls = rot.multiply(rot.exp(self._bends(shifts)), self._bases)
        return Point(shifts, key_times, Curves.of(knots_through(key_times, self.spans), controls))

    def retimed(self, point: Point, key_times: Floats) -> Point:
        return Point(
            point.shifts, key_times, point.curves._replace(knots=knots_through(key_times, self.spans))
        )

    def turning(self, point: Point, times: Floats) -> tuple[Ints, Floats]:
        """Each time's first control point (times,), and derivatives (times, 4, freedoms, 3).

        They say how a freedom's joint turns, in its parent's frame, as each of four control points shifts.
        """
        joints, slots = self.moving
        first, influence = point.curves.influence(times, joints)
        vectors = self._bends(point.shifts)[:, self.freedoms.joints]
        rates = np.stack(exp_rate(np.moveaxis(vectors, -1, 0), self.freedoms.axes.T), -1)
        return first, np.einsum("tfkab,tkfb->tkfa", influence[:, slots], rates[first[:, None] + np.arange(4)])

    def parent_frames(self, world: Floats, joints: Ints) -> Floats:
        """The world rotations (times, len(joints), 4) of these joints' parents, from all of them."""
        parents = self.body.skeleton.parents[joints]
        return np.where(parents[:, None] < 0, rot.IDENTITY, world[:, parents])

    def _bends(self, shifts: Floats) -> Floats:
        owners = self.freedoms.joints == np.arange(len(self.body.skeleton))[:, None]
        return np.asarray(self.first_bends + owners @ (shifts[..., None] * self.freedoms.axes))
