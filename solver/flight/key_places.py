"""Holds a flight near captured keys in space, where small turns of several joints would add up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.kinematics import forward_kinematics
from solver.body.momentum import centre_of_mass
from solver.flight.normal_equations import Rows
from solver.flight.unknowns import Point, Unknowns

_MISS = 0.01  # metres: the RMS miss of one key's joints that costs 1


@dataclass(frozen=True)
class KeyPlaces:
    """r = each joint's place about the centre of mass, less the key pose's."""

    unknowns: Unknowns

    @cached_property
    def _wanted(self) -> Floats:
        return self._posed(self.unknowns.keys.rotations)[0]

    @property
    def _weight(self) -> float:
        return float(1 / (_MISS * np.sqrt(len(self.unknowns.body.skeleton))))

    def residuals(self, point: Point) -> Floats:
        return self._weight * np.ravel(self._posed(point.curves.rotations(point.key_times))[0] - self._wanted)

    def jacobian(self, point: Point) -> Rows:
        skeleton, mass, joints = (
            self.unknowns.body.skeleton,
            self.unknowns.body.mass,
            self.unknowns.freedoms.joints,
        )
        places, world = self._posed(point.curves.rotations(point.key_times))
        first, turning = self.unknowns.turning(point, point.key_times)
        turning = rot.rotate(self.unknowns.parent_frames(world, joints)[:, None], turning)
        beyond = skeleton.below.T[joints]
        shares, pivots = beyond * mass.masses / mass.masses.sum(), places[:, joints]
        carried = shares @ (places + rot.rotate(world, mass.centres)) - shares.sum(1)[:, None] * pivots
        levers = beyond.T[..., None] * (places[:, :, None] - pivots[:, None]) - carried[:, None]
        values = np.moveaxis(np.cross(turning[:, None], levers[:, :, None]), -1, 2).reshape(places.size, -1)
        columns = np.repeat(first, places[0].size)[:, None] * len(joints) + np.arange(values.shape[1])
        return Rows(columns, self._weight * values)

    def _posed(self, rotations: Floats) -> tuple[Floats, Floats]:
        body = self.unknowns.body
        positions, world = forward_kinematics(body.skeleton, np.zeros(3), rotations)
        return positions - centre_of_mass(body.mass, positions, world)[:, None], world
