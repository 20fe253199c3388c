"""The mascot: an inflatable tube with a face and arms, but no skeleton. It faces +Z and stands on y = 0."""

from functools import cache
from typing import NamedTuple

import numpy as np

from precompute.character.skin.loft import around, ellipsoid, rings, stitched, sweep
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints

HEIGHT = 1.3  # metres
_RADIUS, _SHOULDER, _FACE = 0.13, 0.8, 1.12
_MINT, _CREAM, _GOLD, _INK = (0.24, 0.88, 0.66), (1.0, 0.96, 0.9), (1.0, 0.79, 0.24), (0.08, 0.1, 0.23)
_X, _Y, _Z = np.eye(3)

# Degrees that the tube leans, forwards and to its left, at its foot, waist, shoulder and neck.
POSES = {
    "mascot-left": ((0, 0), (0, -14), (4, 20), (8, 42)),
    "mascot-right": ((0, 0), (0, 14), (4, -20), (8, -42)),
    "mascot-tall": ((0, 0), (0, 0), (0, 0), (0, 0)),
    "mascot-bow": ((0, 0), (-8, 0), (68, 0), (125, 0)),
}
_LEVELS = (0.0, 0.35, _SHOULDER, 1.0)


class Mascot(NamedTuple):
    """poses: (poses, vertices, 3), in the order of `POSES`. colours: (vertices, 3), sRGB.

    Vertex 0 is the middle of its foot.
    """

    poses: Floats
    triangles: Ints
    colours: Floats


class _Piece(NamedTuple):
    """A lofted `grid`, which follows the tube at height `fixed_at`, or else at each point's own."""

    grid: Floats
    colour: tuple[float, ...] | Floats
    fixed_at: float | None = None


@cache
def mascot() -> Mascot:
    pieces = [_tube(), *_face(), *_arms()]
    points = np.concatenate([piece.grid.reshape(-1, 3) for piece in pieces])
    starts = np.cumsum([0, *(piece.grid[..., 0].size for piece in pieces)])
    triangles = [stitched(piece.grid)[0] + start for piece, start in zip(pieces, starts, strict=False)]
    heights = [
        grid[..., 1].ravel() if at is None else np.full(grid[..., 0].size, at) for grid, _, at in pieces
    ]
    colours = [np.broadcast_to(piece.colour, piece.grid.shape).reshape(-1, 3) for piece in pieces]
    poses = [_bent(points, np.concatenate(heights), np.radians(leans)) for leans in POSES.values()]
    return Mascot(np.array(poses), np.concatenate(triangles), np.concatenate(colours))


def _tube() -> _Piece:
    stripes = np.arange(0.12, 0.9, 0.13)
    dome = np.linspace(0, np.pi / 2, 6)
    shaft = np.sort(np.r_[0.004, 0.06, stripes - 0.004, stripes + 0.004, stripes + 0.065, 0.97, 1.03, 1.1])
    heights = np.r_[0, 0, shaft, HEIGHT - _RADIUS * (1 - np.sin(dome))]
    flare = 1 + 0.6 * np.exp(-np.r_[0, shaft] / 0.1)
    radii = _RADIUS * np.r_[0, flare, np.cos(dome).round(12)]
    grid = rings(np.outer(heights, _Y), np.outer(radii, _Z), np.outer(radii, _X), around(14))
    pale = np.searchsorted(stripes, heights) % 2 == 1
    return _Piece(grid, np.where(pale[:, None, None], _CREAM, _MINT))


def _face() -> list[_Piece]:
    across = np.linspace(-1, 1, 7)
    smile = _on_tube(0.55 * across, _FACE - 0.075 + 0.035 * across**2)
    pieces = [_Piece(sweep(smile, 0.009, 5, _Z), _INK, _FACE)]
    for side in (-1, 1):
        eye = _on_tube(np.array(0.4 * side), np.array(_FACE + 0.04))
        pieces.append(_Piece(ellipsoid(eye, np.diag([0.04, 0.048, 0.022]), 10), _CREAM, _FACE))
        pieces.append(_Piece(ellipsoid(eye + 0.016 * _Z, np.diag([0.019, 0.024, 0.012]), 8), _INK, _FACE))
        tuft = np.array([(0.02, -0.02, 0), (0.03, 0.05, 0), (0.08, 0.1, 0)]) * (side, 1, 1) + HEIGHT * _Y
        pieces.append(_Piece(sweep(tuft, 0.018, 6, _Z), _GOLD, _FACE))
    return pieces


def _on_tube(angles: Floats, heights: Floats) -> Floats:
    return np.stack([_RADIUS * np.sin(angles), heights, _RADIUS * np.cos(angles)], axis=-1)


def _arms() -> list[_Piece]:
    path = np.array([(0.08, 0.0, 0), (0.2, 0.02, 0), (0.3, 0.08, 0), (0.37, 0.17, 0), (0.4, 0.26, 0)])
    arms = (path * (side, 1, 1) + _SHOULDER * _Y for side in (-1, 1))
    return [_Piece(sweep(arm, (0.05, 0.045, 0.04, 0.042, 0.055), 8, _Z), _GOLD, _SHOULDER) for arm in arms]


def _bent(points: Floats, heights: Floats, leans: Floats) -> Floats:
    """Carries `points` along a middle line of unchanged length."""
    line = np.linspace(0, HEIGHT, 66)
    forwards, left = (np.interp(line, _LEVELS, column) for column in leans.T)
    turns = np.column_stack([forwards, 0 * line, -left])
    steps = rot.rotate(rot.exp((turns[1:] + turns[:-1]) / 2), line[1] * _Y)
    table = np.hstack([np.vstack([np.zeros(3), np.cumsum(steps, axis=0)]), turns])
    there = np.column_stack([np.interp(heights, line, column) for column in table.T])
    return there[:, :3] + rot.rotate(rot.exp(there[:, 3:]), points - np.outer(heights, _Y))
