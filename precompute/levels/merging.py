"""Merging flat regions of many triangles into few. A subdivided wall then costs no more than a plain one.

A region is a connected set of triangles that face one way. Its outline, less the points along straight
stretches, is cut into triangles anew. A region that fails any check stays as it was.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from precompute.levels.triangulation import ears
from solver.body.arrays import Bools, Floats, Ints

_SMALL_LEVEL = 256  # triangles: not worth importing SciPy for
_FEWEST = 16  # triangles in a region that is worth the work
_TOLERANCE = 2e-5  # metres that the surface may move: the rounding of a file's single precision
_NORMAL_STEPS = 50


class _Outlines(NamedTuple):
    """One row for each corner of a region's outline. following: the row of the next corner round."""

    regions: Ints
    vertices: Ints
    following: Ints


def merged(vertices: Floats, triangles: Ints) -> Ints:
    """Triangles over the same vertices that cover the same surface. Each must have some area."""
    if len(triangles) < _SMALL_LEVEL:
        return triangles
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    _, firsts, alike = np.unique(_hashed(*(vertices + 0.0).view(np.uint64).T), True, True)
    welded = firsts[alike][triangles]
    areas = _areas(vertices, welded)
    twins = _twin_edges(welded, areas)
    inner = np.flatnonzero(twins >= 0)
    links = coo_array((np.ones(len(inner), bool), (inner // 3, twins[inner] // 3)), (len(welded),) * 2)
    count, regions = connected_components(links, directed=False)
    totals = np.column_stack([np.bincount(regions, column, count) for column in areas.T]).astype(float)
    is_good = (np.bincount(regions) >= _FEWEST) & _is_flat(vertices[welded], regions, totals)
    edges = np.flatnonzero((twins < 0) & is_good[regions].repeat(3))
    if not len(edges):
        return triangles
    ends = np.roll(welded, -1, axis=1).ravel()[edges]
    outlines = _outlines(vertices, regions[edges // 3].astype(np.int64), welded.ravel()[edges], ends, is_good)
    pieces = _filled(vertices, outlines, totals, is_good)
    return np.concatenate([triangles[~is_good[regions]], *pieces])


def _hashed(*columns: NDArray[np.integer]) -> NDArray[np.uint64]:
    total = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        total = (total ^ column.astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        total ^= total >> np.uint64(31)
    return total


def _areas(vertices: Floats, triangles: Ints) -> Floats:
    a, b, c = vertices[triangles].transpose(1, 0, 2)
    return np.cross(b - a, c - a) / 2


def _twin_edges(triangles: Ints, areas: Floats) -> Ints:
    """For each edge (3 × triangles,), the one that runs against it in a triangle that faces alike, or −1."""
    normals = areas / np.linalg.norm(areas, axis=1, keepdims=True)
    facing = _hashed(*np.floor(_NORMAL_STEPS * normals + 0.377).astype(np.int64).T).repeat(3)
    starts = triangles.ravel()
    ends = np.roll(triangles, -1, axis=1).ravel()
    names = _hashed(facing, np.minimum(starts, ends), np.maximum(starts, ends))
    order = names.argsort()
    pairs = np.flatnonzero((names[order[:-1]] == names[order[1:]]) & (starts[order[:-1]] == ends[order[1:]]))
    twins = np.full(len(names), -1)
    twins[order[pairs]] = order[pairs + 1]
    twins[order[pairs + 1]] = order[pairs]
    return twins


def _is_flat(corners: Floats, regions: Ints, totals: Floats) -> Bools:
    normals = totals / np.linalg.norm(totals, axis=1, keepdims=True)
    heights = np.einsum("tka,ta->tk", corners, normals[regions])
    means = np.bincount(regions, heights.mean(1)) / np.bincount(regions)
    strays = np.abs(heights - means[regions, None]).max(1) > _TOLERANCE
    return np.asarray(np.bincount(regions, strays) == 0)


def _outlines(vertices: Floats, regions: Ints, starts: Ints, ends: Ints, is_good: Bools) -> _Outlines:
    """From the edges that have no twin. A region whose outline touches itself, or curves, is not good."""
    order = np.argsort(regions * len(vertices) + starts)
    regions, starts, ends = regions[order], starts[order], ends[order]
    keys = regions * len(vertices) + starts
    following = np.searchsorted(keys, regions * len(vertices) + ends).clip(max=len(keys) - 1)
    is_good[regions[(np.bincount(following, minlength=len(keys)) != 1) | (starts[following] != ends)]] = False
    preceding = np.arange(len(keys))
    preceding[following] = np.arange(len(keys))
    points = vertices[starts]
    is_corner = _off_line(points, points[preceding], points[following])
    ahead = _next_corner(following, is_corner)
    behind = _next_corner(preceding, is_corner)
    is_good[regions[~is_corner[ahead] | ~is_corner & _off_line(points, points[behind], points[ahead])]] = (
        False
    )
    kept = is_corner & is_good[regions]
    return _Outlines(regions[kept], starts[kept], (np.cumsum(kept) - 1)[ahead[kept]])


def _off_line(points: Floats, starts: Floats, ends: Floats) -> Bools:
    chords = ends - starts
    shares = ((points - starts) * chords).sum(1) / np.maximum((chords * chords).sum(1), 1e-30)
    return np.asarray(
        np.linalg.norm(starts + shares.clip(0, 1)[:, None] * chords - points, axis=1) > _TOLERANCE
    )


def _next_corner(steps: Ints, is_corner: Bools) -> Ints:
    """By doubling the stride, so that a long side takes few passes."""
    for _ in range(len(steps).bit_length()):
        steps = np.where(is_corner[steps], steps, steps[steps])
    return steps


def _filled(vertices: Floats, outlines: _Outlines, totals: Floats, is_good: Bools) -> list[Ints]:
    """The regions' new triangles. Only a region whose area they match stays good."""
    pieces = []
    is_good[:] = False
    following = outlines.following.tolist()
    for first, end in pairwise(np.flatnonzero(np.diff(outlines.regions, prepend=-1, append=-1)).tolist()):
        region = outlines.regions[first]
        rings = [outlines.vertices[ring] for ring in _rings(following, first, end)]
        if len(rings) > 1:  # the outer one first
            rings.sort(key=lambda ring: -np.ptp(vertices[ring], axis=0).sum())
        piece = np.concatenate(rings)[ears([vertices[ring] for ring in rings], totals[region])]
        sizes = np.linalg.norm(_areas(vertices, piece), axis=1)
        is_good[region] = abs(sizes.sum() / np.linalg.norm(totals[region]) - 1) < 1e-5
        if is_good[region]:
            pieces.append(piece[sizes > 0])
    return pieces


def _rings(following: list[int], first: int, end: int) -> list[list[int]]:
    left = set(range(first, end))
    rings = []
    for row in range(first, end):
        ring = []
        while row in left:
            left.remove(row)
            ring.append(row)
            row = following[row]
        rings.append(ring)
    return [ring for ring in rings if ring]
