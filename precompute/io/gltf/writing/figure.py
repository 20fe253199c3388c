"""What an exported file shows: a skeleton at rest, with a mesh bound to it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from precompute.character.skin.athlete import athlete
from precompute.character.skin.mesh import SkinnedMesh, vertex_normals
from precompute.io.gltf.character.avatar import Avatar
from solver.body import rotations as rot
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics
from solver.body.skeleton import Skeleton

# A bone of length 1 along +Y, as an octahedron.
_CORNERS = np.array([[0, 0, 0], [1, 2, 0], [0, 2, 1], [-1, 2, 0], [0, 2, -1], [0, 10, 0]]) / 10
_FACES = np.array(
    [face for k in range(4) for face in ([0, 1 + k, 1 + (k + 1) % 4], [5, 1 + (k + 1) % 4, 1 + k])]
)
_SHORTEST_BONE = 0.01  # metres


class Figure(NamedTuple):
    """The mesh's bind pose is the rest pose, and faces +Z. The root bone follows `hips`.

    A `borrowed` figure is the user's: its bones have axes of their own, so it reads back as any other file.
    """

    skeleton: Skeleton
    mesh: SkinnedMesh
    hips: int
    borrowed: bool = False

    @classmethod
    def of_avatar(cls, avatar: Avatar) -> "Figure":
        return cls(avatar.body.skeleton, avatar.mesh, avatar.body.humanoid.hips, True)


def figure_of(skeleton: Skeleton, body: Body | None) -> Figure:
    """The athlete in its T-pose, standing on the origin; with no body, a stick figure."""
    if body is None:
        return Figure(skeleton, _sticks(skeleton), 0)
    mesh, at, humanoid = athlete(body), body.t_pose_world[0], body.humanoid
    x, _, z = at[humanoid.hips]
    ground = np.array([x, at[[leg.ball for leg in humanoid.legs], 1].mean() - body.sole_depth, z])
    mesh = replace(mesh, positions=mesh.positions - ground, bind_positions=mesh.bind_positions - ground)
    return Figure(skeleton, mesh, humanoid.hips)


def _sticks(skeleton: Skeleton) -> SkinnedMesh:
    at, world = forward_kinematics(skeleton, skeleton.offsets[0], rot.identity(len(skeleton)))
    owners = np.maximum(skeleton.parents, 0)
    bones = at - at[owners]
    lengths = np.maximum(np.linalg.norm(bones, axis=1), _SHORTEST_BONE)
    corners = rot.rotate(rot.swing((0, 1, 0), bones)[:, None], _CORNERS * lengths[:, None, None])
    positions = (at[owners, None] + corners)[:, _FACES].reshape(-1, 3)
    triangles = np.arange(len(positions)).reshape(-1, 3)
    return SkinnedMesh(
        positions,
        vertex_normals(positions, triangles),
        triangles,
        joints=np.repeat(owners, _FACES.size)[:, None] * np.array([1, 0, 0, 0]),
        weights=np.tile([1.0, 0.0, 0.0, 0.0], (len(positions), 1)),
        bind_positions=at,
        bind_rotations=world,
        colours=np.full(positions.shape, 0.8),
    )
