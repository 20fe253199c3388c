"""An FBX mesh as a glTF mesh: triangles, with one normal, UV and colour at each vertex."""

import numpy as np

from precompute.io.fbx.contents import Mesh
from precompute.io.fbx.skins import Influences
from precompute.io.gltf.container.builder import INDICES, VERTICES, GlbBuilder
from precompute.io.meshes.polygons import Polygons
from precompute.levels.triangulation import triangulated
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints


def add_mesh(
    glb: GlbBuilder, mesh: Mesh, placing: Floats, materials: list[int], influences: Influences | None
) -> int | None:
    """`placing` (4, 4) is applied to the vertices. None for a mesh with no face."""
    sizes = mesh.face_sizes
    owners = np.repeat(np.arange(len(sizes)), sizes)
    solid = np.flatnonzero(sizes[owners] >= 3)  # the corners of faces, not of loose edges
    if not len(solid) or len(owners) != len(mesh.corners) or mesh.corners.max() >= len(mesh.positions):
        return None
    triangles = solid[triangulated(Polygons(mesh.positions, mesh.corners[solid], sizes[sizes >= 3]))]
    faces = owners[triangles[:, 0]]
    if np.linalg.det(placing) < 0:
        triangles = triangles[:, ::-1]
    slots = mesh.face_materials[faces] if len(mesh.face_materials) else np.zeros(len(faces), np.int64)
    primitives = []
    for slot in np.unique(slots):
        primitive = _primitive(glb, mesh, triangles[slots == slot].ravel(), placing, influences)
        primitives.append(primitive | ({"material": materials[slot]} if slot < len(materials) else {}))
    return glb.add("meshes", primitives=primitives) if primitives else None


def _primitive(
    glb: GlbBuilder, mesh: Mesh, corners: Ints, placing: Floats, influences: Influences | None
) -> dict[str, object]:
    linear = placing[:3, :3]
    per_corner = {
        "NORMAL": rot.unit(mesh.normals @ np.linalg.pinv(linear)),
        "TEXCOORD_0": mesh.uvs * (1, -1) + (0, 1),
        # Beside a material, vertex colours are mostly masks, which FBX viewers do not show.
        "COLOR_0": mesh.colours[: 0 if len(mesh.face_materials) else None],
    }
    per_corner = {name: np.nan_to_num(rows[corners]) for name, rows in per_corner.items() if len(rows)}
    table = np.column_stack([mesh.corners[corners], *per_corner.values()]).astype(float, order="C")
    whole_rows = table.view(np.dtype((np.void, table.strides[0]))).ravel()
    _, firsts, indices = np.unique(whole_rows, return_index=True, return_inverse=True)
    vertices = mesh.corners[corners[firsts]]
    attributes = {name: glb.floats(rows[firsts], VERTICES) for name, rows in per_corner.items()}
    positions = np.clip(mesh.positions[vertices] @ linear.T + placing[:3, 3], -1e30, 1e30)
    attributes["POSITION"] = glb.floats(positions, VERTICES, bounded=True)
    if influences is not None:
        attributes["JOINTS_0"] = glb.integers(influences.joints[vertices], VERTICES)
        attributes["WEIGHTS_0"] = glb.floats(influences.weights[vertices], VERTICES)
    return {"attributes": attributes, "indices": glb.integers(indices, INDICES)}
