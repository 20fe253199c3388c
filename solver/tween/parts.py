"""Where each connected part goes. Gradients fix a part's shape, but not its place.

A free part's centroid is interpolated, as in the paper. A part that moves with a larger one, as an eye
does with its head, rides on that one's nearest triangle instead, or it would cut the corner of every turn.
"""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.tween.graphs import means_by
from solver.tween.surface import Gradients, Surface

_PAIRS_AT_ONCE = 1_000_000


class Layout(NamedTuple):
    """
    nodes (vertices,), parts (vertices,): each vertex's node and part.
    riders: (riders, 3), hosts first: a part, the triangle that it rides on, and that triangle's part.
    groups: (parts,), the free part that each part moves with. counts: (parts,), of vertices.
    """

    nodes: Ints
    parts: Ints
    riders: Ints
    groups: Ints
    counts: Floats


def lay_out(surface: Surface, shape: Gradients) -> tuple[Layout, Floats]:
    """Also gives places (poses, parts, 3): a rider's centroid from its triangle, in that one's axes, and
    for a free part the centroid of its whole group."""
    parts, vertices = surface.parts[surface.nodes], surface.points[:, surface.nodes]
    counts, ones = np.bincount(parts).astype(float), np.ones(len(parts))
    centroids = np.array([means_by(parts, pose, ones) for pose in vertices])
    riders, seats = _riders(surface, shape, centroids)
    groups = np.arange(len(counts))
    for part, _, host in riders:
        groups[part] = groups[host]
    places = np.zeros_like(centroids)
    places[:, : groups.max() + 1] = [means_by(groups, pose, counts) for pose in centroids]
    places[:, riders[:, 0]] = seats
    return Layout(surface.nodes, parts, riders, groups, counts), places


def guiding_triangles(surface: Surface, layout: Layout) -> Ints:
    """(triangles,): the triangle of a free part that carries each one; for a free part's, itself."""
    carriers = np.full(len(layout.groups), -1)
    for part, triangle, host in layout.riders:
        carriers[part] = triangle if carriers[host] < 0 else carriers[host]
    guides = carriers[surface.parts[surface.triangles[:, 0]]]
    return np.where(guides < 0, np.arange(len(guides)), guides)


def _riders(surface: Surface, shape: Gradients, centroids: Floats) -> tuple[Ints, Floats]:
    """A part rides if its centroid moves less than half as far in its host's axes as in the world."""
    count, owners = centroids.shape[1], surface.parts[surface.triangles[:, 0]]
    if count == 1 or not len(owners):
        return np.zeros((0, 3), np.int64), np.zeros((len(centroids), 0, 3))
    order = np.argsort(-np.bincount(owners, shape.areas, count).astype(np.float32), kind="stable")
    middles = surface.points[:, surface.triangles].mean(2)
    parts, hosts = order[1:], _nearest_in_larger(middles, np.argsort(order)[owners], centroids[:, order])
    seats = rot.rotate(rot.inverse(shape.orientations[:, hosts]), centroids[:, parts] - middles[:, hosts])
    rides = _travel(seats) < 0.5 * _travel(centroids[:, parts])
    return np.column_stack([parts, hosts, owners[hosts]])[rides], seats[:, rides]


def _nearest_in_larger(middles: Floats, ranks: Ints, centroids: Floats) -> Ints:
    """For each part but the largest, the triangle of a larger part that stays nearest through all poses.

    `centroids` are in order of size, and `ranks` (triangles,) gives each triangle's part in that order.
    """
    origin = middles.mean(1, keepdims=True)
    triangles, parts = np.hstack(list(middles - origin)), np.hstack(list(centroids - origin))
    lengths, found = (triangles**2).sum(1), []
    for batch in np.array_split(np.arange(1, len(parts)), 1 + len(parts) * len(triangles) // _PAIRS_AT_ONCE):
        distances = lengths - 2 * parts[batch] @ triangles.T
        found.append(np.where(ranks < batch[:, None], distances, np.inf).argmin(1))
    return np.concatenate(found)


def _travel(points: Floats) -> Floats:
    return np.asarray(np.linalg.norm(np.diff(points, axis=0), axis=-1).sum(0))
