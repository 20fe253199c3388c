"""Triangles with the light and the haze already painted on, which makes them nearly free to draw."""

import numpy as np
from numpy.typing import ArrayLike

from game.render.parts.sun import SUN
from precompute.character.skin.loft import stitched
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints

HAZE = (1.0, 0.84, 0.72)
HAZE_DISTANCE = 260.0  # metres


def polar(azimuth: ArrayLike, radius: ArrayLike, height: ArrayLike) -> Floats:
    """Points (..., 3) around the origin; azimuth 0 is +Z."""
    turn, reach, y = np.broadcast_arrays(azimuth, radius, height)
    return np.stack([reach * np.sin(turn), y, reach * np.cos(turn)], axis=-1)


def mixed(first: ArrayLike, second: ArrayLike, share: ArrayLike) -> Floats:
    """Colours (..., 3), `share` (...) of the way from the first to the second."""
    return np.asarray(first + np.subtract(second, first) * np.asarray(share)[..., None])


class Sketch:
    def __init__(self) -> None:
        self._corners: list[Floats] = []

    def triangles(self, corners: ArrayLike, colours: ArrayLike, sway: ArrayLike = (0, 0)) -> None:
        """`corners` (..., 3, 3). `colours` (..., 3) and `sway` (metres, phase) broadcast to each corner."""
        shape = np.shape(corners)[:-1]
        columns = [np.broadcast_to(part, (*shape, np.shape(part)[-1])) for part in (corners, colours, sway)]
        self._corners.append(np.concatenate(columns, axis=-1).reshape(-1, 8))

    def polygons(self, outlines: Floats, colours: ArrayLike, sway: ArrayLike = (0, 0)) -> None:
        """Convex `outlines` (n, corners, 3); the rest broadcasts to each corner."""
        fan = [(0, k, k + 1) for k in range(1, outlines.shape[1] - 1)]
        parts = (
            np.broadcast_to(part, (*outlines.shape[:2], np.shape(part)[-1]))
            for part in (outlines, colours, sway)
        )
        self.triangles(*(part[:, fan] for part in parts))

    def sheet(self, grid: Floats, colours: ArrayLike) -> None:
        """An open grid (rows, columns, 3), with colours that broadcast to its points."""
        points, paint = (
            np.stack([part[:-1, :-1], part[1:, :-1], part[1:, 1:], part[:-1, 1:]], axis=2).reshape(-1, 4, 3)
            for part in (grid, np.broadcast_to(colours, grid.shape))
        )
        self.polygons(points, paint)

    def solids(self, grid: Floats, places: Floats, sizes: ArrayLike, colours: ArrayLike) -> None:
        """Faceted, sunlit copies of a closed grid at `places` (n, 3), with `sizes` and `colours` (n, 3)."""
        shape = grid.reshape(-1, 3)[stitched(grid)[0]]
        corners = places[:, None, None] + shape * np.broadcast_to(sizes, places.shape)[:, None, None]
        normals = rot.unit(
            np.cross(corners[..., 1, :] - corners[..., 0, :], corners[..., 2, :] - corners[..., 0, :])
        )
        light = mixed((0.62, 0.66, 0.82), (1.08, 1.02, 0.9), np.clip(0.4 + 0.6 * normals @ SUN, 0, 1))
        paint = light * np.broadcast_to(colours, places.shape)[:, None]
        haze = np.linalg.norm(places, axis=-1, keepdims=True) / HAZE_DISTANCE
        self.triangles(corners, mixed(paint, HAZE, np.minimum(1.3 * haze, 0.7))[:, :, None])

    def arrays(self) -> tuple[Floats, Ints]:
        """Vertices (n, 8) for scenery.glsl, each shared by all that use it, and triangles."""
        corners = np.concatenate(self._corners).astype(np.float32)
        _, first, index = np.unique(corners.view("V32").ravel(), return_index=True, return_inverse=True)
        return corners[first], index.reshape(-1, 3)
