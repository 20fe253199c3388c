"""The head: a friendly face, a headband and a shock of hair."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from precompute.character.skin.build import Build
from precompute.character.skin.loft import around, ellipsoid, refined, soft_step, sweep
from precompute.character.skin.pieces import Paint, Piece
from solver.body import rotations as rot
from solver.body.arrays import Floats

_SIZE = 1.1  # a little larger than life, so that the face reads from across a room
# Height from the head's centre, half width, half depth, forward shift.
_SKULL = np.array(
    [
        (-0.122, 0.000, 0.000, 0.046),
        (-0.116, 0.030, 0.032, 0.043),
        (-0.093, 0.058, 0.066, 0.022),
        (-0.055, 0.077, 0.088, 0.008),
        (-0.005, 0.085, 0.098, 0.000),
        (0.045, 0.085, 0.099, -0.003),
        (0.088, 0.068, 0.081, -0.005),
        (0.113, 0.036, 0.044, -0.007),
        (0.120, 0.000, 0.000, -0.008),
    ]
)
_SMOOTH_SKULL = refined(_SKULL, 3)
# Locks swept back over the crown: sideways lean, the angles up from the brow of root and tip, radius.
_LOCKS = (
    (0.00, 0.82, 1.55, 0.030),
    (0.36, 0.84, 1.50, 0.028),
    (-0.36, 0.84, 1.50, 0.028),
    (0.18, 1.25, 2.15, 0.030),
    (-0.18, 1.25, 2.20, 0.030),
    (0.62, 1.0, 2.00, 0.025),
    (-0.62, 1.0, 2.00, 0.025),
    (0.00, 1.85, 2.70, 0.027),
    (0.42, 1.75, 2.65, 0.025),
    (-0.42, 1.75, 2.65, 0.025),
)

Shape = tuple[Floats, ArrayLike]


def head_centre(build: Build) -> Floats:
    joint, scale = (build.at[build.body.humanoid.head] - build.shoulders) / build.scale, build.scale
    place = (0.0, np.clip(joint[1] + 0.06, 0.232, 0.24), np.clip(joint[2] + 0.015, 0.015, 0.05))
    return np.asarray(build.shoulders + scale * np.array(place))


def head(build: Build) -> Iterator[Piece]:
    centre = head_centre(build)
    for grid, paint in (*_skull_and_hair(build), *(_face(build) if build.detail else ())):
        yield Piece(centre + _SIZE * build.scale * grid, paint, {build.body.humanoid.head: 1.0})


def _on_skull(azimuth: ArrayLike, height: ArrayLike, lift: ArrayLike = 0.0) -> Floats:
    """Points (..., 3) `lift` above the skin; azimuth 0 is the nose and π/2 the left ear."""
    turn, y = np.broadcast_arrays(np.asarray(azimuth, float), np.asarray(height, float))
    wide, deep, shift = (np.interp(y, _SMOOTH_SKULL[:, 0], column) for column in _SMOOTH_SKULL.T[1:])
    points = np.stack([wide * np.sin(turn), y, shift + deep * np.cos(turn)], axis=-1)
    return np.asarray(points + np.asarray(lift)[..., None] * rot.unit(points))


def _skull_and_hair(build: Build) -> Iterator[Shape]:
    angles = around(build.sides(28))
    yield _on_skull(angles, refined(_SKULL, min(build.detail, 1))[:, :1]), Paint.SKIN
    band, from_front = 0.038 + 0.022 * np.cos(angles), np.abs((angles + np.pi) % (2 * np.pi) - np.pi)
    hairline = np.interp(
        from_front, (0.95, 1.2, 1.45, 1.8, 2.4, np.pi), (0.055, 0.0, 0.02, 0.0, -0.055, -0.068)
    )
    share = np.sin(np.linspace(0, np.pi / 2, 5 + 2 * build.detail))[:, None]
    heights = hairline + share * (_SKULL[-1, 0] - hairline)
    thickness = (0.006 + 0.012 * soft_step((heights - band - 0.025) / 0.015)) * np.sign(share) - 0.001
    yield _on_skull(angles, heights, thickness), Paint.HAIR
    edges, lifts = np.array([[-0.014, -0.012, 0.012, 0.016], [0.0, 0.010, 0.014, 0.0]])[..., None]
    yield _on_skull(angles, band + edges, lifts), Paint.WHITE
    for lean, root, tip, radius in _LOCKS if build.detail else _LOCKS[:3]:
        pattern = [(0, 0.5, 0.0), (0.2, 1.0, 0.016), (0.6, 0.8, 0.028), (1, 0.1, 0.046)]
        (along, girth, lift), _ = build.pattern([(*row, Paint.HAIR) for row in pattern])
        arc = root + along * (tip - root)
        way = np.column_stack([np.full_like(arc, np.sin(lean)), np.sin(arc), np.cos(arc)])
        way[:, 1:] *= np.cos(lean)
        path = way * (
            (0.088, 0.112, 0.108) + lift[:, None] * np.cos(lean) * np.interp(root, (0.8, 1.8), (1, 0.6))
        )
        yield sweep(path, radius * girth, build.sides(8), (1, 0, 0)), Paint.HAIR


def _blob(azimuth: float, height: float, lift: float, radii: ArrayLike, sides: int) -> Floats:
    """An ellipsoid that lies on the skin; `radii` are across, up and out. Its pole points out."""
    across, up, out = rot.rotate(rot.yaw(1.08 * azimuth), np.diag(np.asarray(radii)))
    return ellipsoid(_on_skull(azimuth, height, lift), (across, out, up), sides)


def _face(build: Build) -> Iterator[Shape]:
    sides = build.sides(14)
    for side in (1, -1):
        yield _blob(side * 0.42, -0.006, -0.0005, (0.0175, 0.0155, 0.004), sides), Paint.WHITE
        yield _blob(side * 0.405, -0.004, 0.0018, (0.0118, 0.0138, 0.003), sides), Paint.PUPIL
        yield _blob(side * 0.405 + 0.045, 0.0, 0.0045, (0.003, 0.003, 0.0015), 6), Paint.WHITE
        lid = _on_skull(
            side * np.array([0.23, 0.32, 0.43, 0.55, 0.64]), (-0.002, 0.007, 0.009, 0.006, -0.003), 0.001
        )
        yield sweep(lid, (0.0015, 0.0026, 0.003, 0.003, 0.002), 4, (0, 0, 1)), Paint.PUPIL
        brow = _on_skull(side * np.array([0.22, 0.42, 0.64]), (0.029, 0.032, 0.025), 0.001)
        yield sweep(brow, (0.0048, 0.005, 0.003), 6, (0, 1, 0)), Paint.HAIR
        yield _blob(side * 1.58, -0.018, 0.004, (0.013, 0.023, 0.016), sides), Paint.SKIN
    nose = _on_skull(0.0, (-0.012, -0.027, -0.037), (-0.004, 0.001, 0.004))
    yield sweep(nose, (0.007, 0.0105, 0.013), build.sides(10), (1, 0, 0)), Paint.SKIN
    yield from _smile(build)


def _smile(build: Build) -> Iterator[Shape]:
    angles, spread = around(build.sides(18)), np.array([[0], [0.5], [0.8], [1], [1.02], [0]])
    across, up = spread * np.cos(angles), spread * np.sin(angles)
    height = -0.072 + 0.014 * across**2 + np.where(up > 0, 0.003, 0.010) * up
    lift = np.array([[0.0022], [0.0022], [0.002], [0.0016], [-0.002], [-0.008]])
    yield _on_skull(0.44 * across, height, lift), np.array([[Paint.WHITE]] * 2 + [[Paint.LIP]] * 3)
