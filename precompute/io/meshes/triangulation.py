"""Cutting polygons into triangles, concave ones included."""

import numpy as np

from solver.body.arrays import Floats, Ints

_MOST_CORNERS = 2000  # of a concave face; clipping a larger one would take minutes


def triangulate(points: Floats, starts: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """Triangles (triangles, 3) as rows of `points`, and each one's face. A face is a run of those rows."""
    counts = np.maximum(sizes - 2, 0)
    faces, offsets = np.repeat(np.arange(len(sizes)), counts), np.cumsum(counts) - counts
    firsts = starts[faces]
    seconds = firsts + np.arange(len(faces)) - offsets[faces] + 1
    triangles = np.column_stack([firsts, seconds, seconds + 1])
    areas = np.cross(points[seconds] - points[firsts], points[seconds + 1] - points[firsts])
    normals = np.zeros((len(sizes), 3))
    np.add.at(normals, faces, areas)
    # A fan covers its face exactly unless one of its triangles is turned over.
    for face in np.unique(faces[(areas * normals[faces]).sum(1) < 0]):
        if sizes[face] <= _MOST_CORNERS:
            outline = points[starts[face] : starts[face] + sizes[face]]
            triangles[offsets[face] : offsets[face] + counts[face]] = starts[face] + _ears(
                outline, normals[face]
            )
    return triangles, faces


def _ears(outline: Floats, normal: Floats) -> Ints:
    """Clips one convex corner that holds no other after another."""
    left, found, place, tried = list(range(len(outline))), [], 0, 0
    while len(left) > 2:
        ear = [left[(place + k) % len(left)] for k in (-1, 0, 1)]
        if tried > len(left) or _is_ear(outline[ear], outline[left], normal):  # a tangled face has none
            found.append(ear)
            left.remove(ear[1])
            tried = 0
        else:
            place += 1
            tried += 1
    return np.array(found)


def _is_ear(corners: Floats, others: Floats, normal: Floats) -> bool:
    edges = np.roll(corners, -1, axis=0) - corners
    if np.cross(edges[0], edges[1]) @ normal <= 0:
        return False
    offsets = others[:, None] - corners
    inside = ((offsets * np.cross(normal, edges)).sum(2) >= 0).all(1)
    return not (inside & offsets.any(2).all(1)).any()
