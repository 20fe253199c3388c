"""The user's own character, and how it takes on another body's poses."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from precompute.character.skin.mesh import SkinnedMesh
from precompute.io.gltf.character.girth import arm_spread
from solver.body import rotations as rot
from solver.body.arrays import Floats, dense
from solver.body.body import Body
from solver.body.motion import Motion
from solver.control.pose.retarget import Retargeter, Soles

_SHOULDER_HEIGHT = 0.81  # of an adult's stature
_TOE_AND_HEEL = np.array([(0.0, -1.0, 1.0), (0.0, -1.0, -0.5)])
_BELIEVABLE = (0.3, 4.0)  # metres tall; outside this the file's unit is not the metre that glTF promises


@dataclass(frozen=True, eq=False)
class Avatar:
    """`mesh` is bound to `body`'s joints, faces +Z and stands on the origin.

    sole_depth: how far the floor lies below the balls of its feet, metres.
    """

    body: Body
    mesh: SkinnedMesh
    sole_depth: float

    @property
    def height(self) -> float:
        return float(np.ptp(self.mesh.positions[:, 1]))

    def as_tall_as(self, body: Body) -> Self:
        at, (legs, arms) = body.t_pose_world[0][:, 1], (body.humanoid.legs, body.humanoid.arms)
        shoulders = at[arms[0].shoulder] - at[legs[0].ball] + body.sole_depth
        factor, skeleton, mesh = shoulders / _SHOULDER_HEIGHT / self.height, self.body.skeleton, self.mesh
        return replace(
            self,
            body=replace(self.body, skeleton=replace(skeleton, offsets=skeleton.offsets * factor)),
            mesh=replace(
                mesh, positions=mesh.positions * factor, bind_positions=mesh.bind_positions * factor
            ),
            sole_depth=self.sole_depth * factor,
        )

    def for_export(self, body: Body) -> Self:
        """At its own size, so that the animation fits the user's asset, unless that size cannot be meant."""
        return self if _BELIEVABLE[0] < self.height < _BELIEVABLE[1] else self.as_tall_as(body)

    def retargeter(self, body: Body) -> Retargeter:
        return Retargeter(
            body, self.body, self.sole_depth, arm_spread(self.mesh, self.body.humanoid), self._soles()
        )

    def performing(self, body: Body, motion: Motion) -> Motion:
        """`body`'s motion on this skeleton."""
        positions, _, local = self.retargeter(body)(*motion.world())
        return Motion(self.body.skeleton, motion.fps, positions[:, 0], local)

    def standing_in(
        self, body: Body, positions: Floats, rotations: Floats, floors: Floats | None = None
    ) -> tuple[SkinnedMesh, Floats, Floats]:
        """A mesh of `body`'s height, and its joints' world positions and rotations for one pose of `body`."""
        mesh, retarget = _fitted(self, body)
        pose = retarget(positions, rotations, floors)
        return mesh, pose.positions, pose.world

    def _soles(self) -> Soles:
        """Each foot's furthest vertices forwards and downwards, and backwards and downwards."""
        mesh = self.mesh
        owners = np.take_along_axis(mesh.joints, mesh.weights.argmax(1)[:, None], axis=1)[:, 0]
        vertices = []
        for leg in self.body.humanoid.legs:
            on_foot = np.isin(owners, self.body.skeleton.subtree(leg.ankle))
            if not on_foot.any():
                return Soles(np.zeros((2, 0), np.int64), np.zeros((2, 0, 3)))
            vertices.append(np.where(on_foot[:, None], mesh.positions @ _TOE_AND_HEEL.T, -np.inf).argmax(0))
        joints = owners[np.array(vertices)]
        offsets = mesh.positions[np.array(vertices)] - mesh.bind_positions[joints]
        return Soles(
            joints.astype(np.int64), dense(rot.rotate(rot.inverse(mesh.bind_rotations[joints]), offsets))
        )


@lru_cache(maxsize=8)
def _fitted(avatar: Avatar, body: Body) -> tuple[SkinnedMesh, Retargeter]:
    sized = avatar.as_tall_as(body)
    return sized.mesh, sized.retargeter(body)
