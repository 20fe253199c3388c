"""The poses of one mesh as a surface to solve on: seams welded, degenerate triangles set aside."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.tween.graphs import Laplacian, connected_parts

_SAME_POINT = 1e-7  # of the mesh's size
_SLIVER = 1e-6  # a triangle's height over its length


class Surface(NamedTuple):
    """
    points: (poses, nodes, 3). nodes: (vertices,), the node of each of the caller's vertices.
    triangles: (triangles, 3), of nodes; only those that have an area in every pose.
    parts: (nodes,), numbers the connected parts; a node in no triangle is a part of its own.
    """

    points: Floats
    nodes: Ints
    triangles: Ints
    parts: Ints

    @property
    def sides(self) -> Ints:
        """(3 × triangles, 2): for each triangle, the side opposite each corner."""
        return _sides(self.triangles)


class Gradients(NamedTuple):
    """Each triangle's deformation from the first pose, T = R S, in a form that is quick to blend.

    orientations: (poses, triangles, 4), R times the turn from the XY plane to the first pose's triangle.
    pulls: (poses, triangles, 2, 2), S · area · ∇φ of corners 1 and 2, in that plane. They are linear in S.
    areas: (triangles,), and cotangents: (triangles, 3), of the first pose.
    """

    orientations: Floats
    pulls: Floats
    areas: Floats
    cotangents: Floats


def weld(poses: Floats, triangles: Ints) -> Surface:
    """Vertices that lie together in every pose (poses, vertices, 3) become one node, so seams stay shut."""
    size = float(np.ptp(poses, axis=1).max()) or 1.0
    cells = np.round((poses - poses[:, :1]) / (_SAME_POINT * size)).astype(np.int64)
    rows = np.ascontiguousarray(cells.swapaxes(0, 1).reshape(poses.shape[1], -1))
    _, first, group = np.unique(
        rows.view(f"V{rows.strides[0]}")[:, 0], return_index=True, return_inverse=True
    )
    nodes, points = np.argsort(np.argsort(first))[group], poses[:, np.sort(first)]
    triangles = nodes[triangles]
    for pose in points:
        a, b, c = pose[triangles.T]
        longest = np.linalg.norm([b - a, c - b, a - c], axis=-1).max(0)
        height = np.maximum(_SLIVER * longest, 0.1 * _SAME_POINT * size)
        triangles = triangles[np.linalg.norm(np.cross(b - a, c - a), axis=-1) > height * longest]
    return Surface(points, nodes, triangles, connected_parts(points.shape[1], _sides(triangles)))


def gradients(surface: Surface) -> Gradients:
    """A triangle's normal stays its normal, so the polar decomposition is 2 × 2 and has a closed form."""
    rest = _flattened(surface.points[0], surface.triangles)[1]
    areas, unrest = rest[:, 0, 0] * rest[:, 1, 1] / 2, np.linalg.inv(rest)  # rows: ∇φ of corners 1 and 2
    orientations, pulls = [], []
    for pose in surface.points:
        axes, flat = _flattened(pose, surface.triangles)
        gradient = flat @ unrest
        angle = np.arctan2(gradient[:, 1, 0] - gradient[:, 0, 1], gradient[:, 0, 0] + gradient[:, 1, 1])
        spin = rot.exp(np.outer(angle, (0.0, 0.0, 1.0)))
        stretch = rot.to_matrix(rot.inverse(spin))[:, :2, :2] @ gradient
        orientations.append(rot.multiply(rot.from_matrix(axes), spin))
        pulls.append(areas[:, None, None] * unrest @ stretch)
    slopes = np.stack([-unrest.sum(1), unrest[:, 0], unrest[:, 1]], axis=1)
    cotangents = -2 * areas[:, None] * (slopes[:, [1, 2, 0]] * slopes[:, [2, 0, 1]]).sum(-1)
    return Gradients(np.array(orientations), np.array(pulls), areas, cotangents)


def normal_equations(surface: Surface, shape: Gradients) -> Laplacian:
    """Of Σ area |∇x − T|². The paper's fourth vertex per triangle drops out, leaving cotangent weights."""
    return Laplacian(surface.sides, shape.cotangents.ravel() / 2, surface.parts)


def _sides(triangles: Ints) -> Ints:
    return triangles[:, [1, 2, 2, 0, 0, 1]].reshape(-1, 2)


def _flattened(pose: Floats, triangles: Ints) -> tuple[Floats, Floats]:
    """Each triangle's own axes as columns (triangles, 3, 3), and its two edges in them (triangles, 2, 2)."""
    a, b, c = pose[triangles.T]
    along, normal = b - a, np.cross(b - a, c - a)
    along, normal = (vectors / np.linalg.norm(vectors, axis=-1, keepdims=True) for vectors in (along, normal))
    axes = np.stack([along, np.cross(normal, along), normal], axis=-1)
    return axes, axes[:, :, :2].swapaxes(1, 2) @ np.stack([b - a, c - a], axis=-1)
