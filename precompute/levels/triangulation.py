"""Cutting polygons into triangles that cover them exactly. A fan would fill an L-shaped floor's notch."""

import numpy as np

from precompute.io.meshes.polygons import Polygons
from solver.body.arrays import Floats, Ints


def triangulated(mesh: Polygons) -> Ints:
    """(triangles, 3), as corners, each wound like its face."""
    a, b, c = mesh.positions[mesh.triangles].transpose(1, 0, 2)
    areas = np.cross(b - a, c - a)
    faces = np.repeat(np.arange(len(mesh.sizes)), mesh.sizes - 2)
    normals = np.add.reduceat(areas, np.cumsum(mesh.sizes - 2) - (mesh.sizes - 2))
    folded = np.unique(faces[np.einsum("ta,ta->t", areas, normals[faces]) < 0])
    pieces = [mesh.fans[~np.isin(faces, folded)]]
    for face in folded:
        pieces.append(mesh.starts[face] + ears([mesh.positions[mesh.face(face)]], normals[face]))
    return np.concatenate(pieces)


def ears(rings: list[Floats], normal: Floats) -> Ints:
    """Triangles (n, 3), facing `normal`, that fill an outline (corners, 3), less the holes after it."""
    from mapbox_earcut import triangulate_float64

    points = np.concatenate(rings)
    flat = np.ascontiguousarray(np.delete(points, np.abs(normal).argmax(), axis=1), np.float64)
    ends = np.cumsum([len(ring) for ring in rings], dtype=np.uint32)
    triangles = triangulate_float64(flat, ends).reshape(-1, 3).astype(np.int64)
    a, b, c = points[triangles].transpose(1, 0, 2)
    return triangles if np.cross(b - a, c - a).sum(0) @ normal >= 0 else triangles[:, ::-1]
