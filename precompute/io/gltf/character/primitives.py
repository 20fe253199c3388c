"""Reading one primitive of a mesh, and carrying it into the armature's bind pose."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from precompute.character.skin.mesh import Sampling, vertex_normals
from precompute.io.gltf.character.materials import Materials
from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.colour import to_srgb
from precompute.io.gltf.container.document import Document
from precompute.io.gltf.container.schema import Primitive
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints

MOST_TRIANGLES = 2_000_000
_TRIANGLES, _STRIP, _FAN = TRIANGLE_MODES = (4, 5, 6)


class Binding(NamedTuple):
    """For each joint of a skin: its armature row (joints,), and a matrix from the mesh to the bind pose.

    A mesh that is not `skinned` hangs on the first.
    """

    rows: Ints
    matrices: Floats
    skinned: bool


class Patch(NamedTuple):
    """The fields of `SkinnedMesh`, for triangles of one material."""

    positions: Floats
    normals: Floats
    joints: Ints
    weights: Floats
    colours: Floats
    uvs: Floats
    triangles: Ints
    image: NDArray[np.uint8] | None
    sampling: Sampling


class Primitives:
    def __init__(self, document: Document, accessors: Accessors) -> None:
        self._document, self._accessors, self._materials = document, accessors, Materials(document)
        self._size = 0

    def patch(self, primitive: Primitive, binding: Binding) -> Patch:
        positions = self.positions(primitive)
        count, paint = len(positions), self._materials.paint(primitive.material)
        triangles = self.triangles(primitive, count)
        joints, weights = self._influences(primitive, binding, count)
        matrices = sum(weights[:, k, None, None] * binding.matrices[joints[:, k], :3] for k in range(4))
        linear, shifts = np.split(matrices, [3], axis=2)
        positions = (linear @ positions[..., None] + shifts)[..., 0]
        if np.linalg.det(linear.mean(0)) < 0:
            triangles = triangles[:, ::-1]
        normals = rot.unit(
            (linear @ self.attribute(primitive, "NORMAL", np.zeros((count, 3)))[..., None])[..., 0]
        )
        normals = np.where(normals.any(1, keepdims=True), normals, vertex_normals(positions, triangles))
        colours = to_srgb(self.attribute(primitive, "COLOR_0", np.ones((count, 3))) * paint.colour)
        uvs = paint.placed(self.attribute(primitive, paint.uv_set, np.zeros((count, 2))))
        return Patch(
            positions,
            normals,
            binding.rows[joints],
            weights,
            colours,
            uvs,
            triangles,
            paint.image,
            paint.sampling,
        )

    def positions(self, primitive: Primitive) -> Floats:
        if "KHR_draco_mesh_compression" in primitive.extensions:
            raise self._document.error("its mesh is compressed with Draco", "export it without compression")
        return self._accessors.floats(primitive.attributes["POSITION"], "VEC3")

    def attribute(self, primitive: Primitive, name: str, default: Floats) -> Floats:
        """Rows shaped like `default`. Exporters leave NaN in the normals and UVs of collapsed faces."""
        if name not in primitive.attributes:
            return default
        rows = self._accessors.unchecked(primitive.attributes[name], f"VEC{default.shape[1]}", "VEC4")
        if len(rows) != len(default):
            raise self._document.error(f"a mesh has {len(default)} vertices but {len(rows)} of {name}")
        return np.nan_to_num(rows[:, : default.shape[1]], posinf=0.0, neginf=0.0)

    def triangles(self, primitive: Primitive, count: int) -> Ints:
        corners: Ints = np.arange(count)
        if primitive.indices is not None:
            corners = self._accessors.indices(primitive.indices, "SCALAR", count)[:, 0]
        if primitive.mode == _TRIANGLES:
            places = np.arange(len(corners) // 3 * 3).reshape(-1, 3)
        else:
            k = np.arange(len(corners) - 2)
            strip = primitive.mode == _STRIP
            places = np.column_stack([k, k + 1 + k % 2, k + 2 - k % 2] if strip else [k + 1, k + 2, 0 * k])
        self._size += max(len(places), count // 3, 100)
        if self._size > MOST_TRIANGLES:
            raise self._document.error(f"it has over {MOST_TRIANGLES:,} triangles", "export a lighter mesh")
        return corners[places]

    def _influences(self, primitive: Primitive, binding: Binding, count: int) -> tuple[Ints, Floats]:
        """The four strongest of up to eight, (vertices, 4)."""
        none = np.zeros((count, 4))
        joints, weights = (
            np.hstack([self.attribute(primitive, f"{name}_{k}", none) * binding.skinned for k in range(2)])
            for name in ("JOINTS", "WEIGHTS")
        )
        strongest = np.argsort(-weights, axis=1, kind="stable")[:, :4]
        joints, weights = (np.take_along_axis(rows, strongest, axis=1) for rows in (joints, weights.clip(0)))
        joints = np.where(weights > 0, joints, 0)
        if joints.min() < 0 or joints.max() >= len(binding.rows):
            raise self._document.error("a vertex is bound to a joint that its skin does not have")
        weights[~weights.any(1), 0] = 1.0
        return joints.astype(np.int64), weights / weights.sum(1, keepdims=True)
