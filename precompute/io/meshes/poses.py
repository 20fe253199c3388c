"""Reading several poses of one mesh, and saying how they differ if they are not."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from precompute.character.mascot import POSES, mascot
from precompute.io.meshes.mesh_files import read_mesh
from precompute.io.meshes.polygons import Polygons
from solver.body.arrays import Floats, Ints
from solver.body.errors import InputError

_REMEDY = "export every pose from the same mesh, with its vertex order kept and nothing merged or split"


def read_poses(paths: Sequence[Path]) -> tuple[Polygons, Floats]:
    """The first file's mesh, and every file's vertices (poses, vertices, 3)."""
    first = _read_pose(paths[0])
    poses = [first.positions]
    for path in paths[1:]:
        other = _read_pose(path)
        if difference := _difference(first, other):
            ours, theirs = difference
            raise InputError(f"{path} is not a pose of {paths[0]}: {theirs}, against {ours}; {_REMEDY}.")
        poses.append(other.positions)
    return first, np.array(poses)


def _read_pose(path: Path) -> Polygons:
    """A file, or one of the mascot's poses by name."""
    if str(path) not in POSES:
        return read_mesh(path)
    poses, triangles, colours = mascot()
    sizes = np.full(len(triangles), 3)
    return Polygons(poses[list(POSES).index(str(path))], triangles.ravel(), sizes, colours=colours)


def _difference(a: Polygons, b: Polygons) -> tuple[str, str] | None:
    """Faces may come in another order, start at another corner, or be cut into triangles."""
    if len(a.positions) != len(b.positions):
        return f"{len(a.positions):,}", f"it has {len(b.positions):,} vertices"
    sides_a, sides_b = _sides(a), _sides(b)
    cut_from_a, cut_from_b = np.isin(sides_a, sides_b), np.isin(sides_b, sides_a)
    if len(a.fans) == len(b.fans) and (cut_from_a.all() or cut_from_b.all()):
        return None
    if len(a.sizes) != len(b.sizes):
        return f"{len(a.sizes):,}", f"it has {len(b.sizes):,} faces"
    face = next(face for face in range(len(a.sizes)) if a.face(face) != b.face(face))
    ours, theirs = (" ".join(str(vertex + 1) for vertex in mesh.face(face)[:8]) for mesh in (a, b))
    return ours, f"counting from 1, its face {face + 1} joins vertices {theirs}"


def _sides(mesh: Polygons) -> Ints:
    """One number for each side of each face, which also tells its direction."""
    following = np.arange(1, len(mesh.corners) + 1)
    following[mesh.starts + mesh.sizes - 1] = mesh.starts
    return mesh.corners * len(mesh.positions) + mesh.corners[following]
