"""Reading a level from Wavefront OBJ."""

import re
from pathlib import Path

import numpy as np

from precompute.io.formats.text.decoding import read_bytes
from precompute.io.meshes.mesh_files import read_mesh
from precompute.io.meshes.polygons import Material, Polygons
from precompute.levels.model import Model, Start, Surface, check_count
from precompute.levels.start_object import find_start, is_marker, top_of
from precompute.levels.triangulation import triangulated
from solver.body.arrays import Bools, Ints

_NAME_OR_FACE = re.compile(r"\s*([fog])(?:\s+(.*))?$")


def read_obj_level(path: Path) -> Model:
    check_count(path, read_bytes(path).count(b"\nf "))  # before the slow reading
    mesh = read_mesh(path)
    corners = triangulated(mesh)
    faces = np.repeat(np.arange(len(mesh.sizes)), mesh.sizes)[corners[:, 0]]
    start = None
    if (of_start := _faces_of_start(mesh)[faces]).any():
        points = mesh.positions[mesh.corners[corners[of_start].ravel()]]
        start = Start(top_of(points))
        if is_marker(points):
            corners = corners[~of_start]
            faces = faces[~of_start]
    plain = Material() if mesh.colours is None else Material(colour=(1.0, 1.0, 1.0))
    paint = mesh.paint_of_faces[faces]
    materials = enumerate(mesh.materials or (plain,))
    return Model([_surface(mesh, corners[paint == index], material) for index, material in materials], start)


def _faces_of_start(mesh: Polygons) -> Bools:
    """(faces,). Some programs name their objects with `o`, and some with `g`."""
    assert mesh.text is not None
    names = [""]
    owners = []
    current = {"o": 0, "g": 0}
    for match in filter(None, map(_NAME_OR_FACE.match, mesh.text.lines)):
        if match[1] == "f":
            owners.append((current["o"], current["g"]))
        else:
            current |= {"g": 0, match[1]: len(names)}
            names.append(match[2] or "")
    if (found := find_start(names)) is None:
        return np.zeros(len(mesh.sizes), bool)
    return np.asarray((np.array(names) == names[found])[np.array(owners)].any(1))


def _surface(mesh: Polygons, corners: Ints, material: Material) -> Surface:
    used, triangles = np.unique(corners.ravel(), return_inverse=True)
    vertices = mesh.corners[used]
    colours = (np.ones((len(used), 3)) if mesh.colours is None else mesh.colours[vertices]) * material.colour
    surface = Surface(mesh.positions[vertices], triangles.reshape(-1, 3), colours)
    if mesh.uvs is None or material.image is None:
        return surface
    return surface._replace(uvs=mesh.uvs[used] * (1, -1) + (0, 1), image=material.image)
