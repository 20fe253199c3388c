"""Trainers whose soles lie where the solver takes the floor to be."""

from collections.abc import Iterator

import numpy as np

from precompute.character.skin.build import Build
from precompute.character.skin.loft import around, rings, sweep
from precompute.character.skin.pieces import Paint, Piece, Shares, handed_on
from solver.body.arrays import Floats
from solver.body.humanoid import Leg
from solver.body.t_pose import FORWARD, LEFT, UP

# Place from heel to toe, half width, height of the top, height of the underside, paint.
_LAST = (
    (0.00, 0.000, 0.050, 0.010, Paint.SHORTS),
    (0.03, 0.026, 0.100, 0.003, Paint.SHORTS),
    (0.13, 0.041, 0.112, 0.000, Paint.TEAM),
    (0.30, 0.044, 0.106, 0.000, Paint.TEAM),
    (0.44, 0.046, 0.104, 0.000, Paint.TEAM),
    (0.62, 0.051, 0.076, 0.000, Paint.TEAM),
    (0.80, 0.050, 0.060, 0.002, Paint.WHITE),
    (0.94, 0.035, 0.054, 0.010, Paint.WHITE),
    (1.00, 0.000, 0.040, 0.017, Paint.WHITE),
)
_SOLE = 0.026  # thickness
_LACES = (0.47, 0.55, 0.63)


def shoe(build: Build, joints: Leg) -> Iterator[Piece]:
    scale, ankle, ball = build.scale, build.at[joints.ankle], build.at[joints.ball]
    floor = ball[1] - build.body.sole_depth
    heel = np.array([ankle[0], floor, ankle[2] - 0.068 * scale])
    length = np.clip(ball[2] + 0.06 * scale - heel[2], 0.245 * scale, 0.30 * scale)
    (place, wide, top, under), paint = build.pattern(_LAST)
    collar = np.clip((ankle[1] - floor) / scale - 0.085, -0.02, 0.05)
    top = top + collar * np.interp(place, (0, 0.03, 0.44, 0.8), (0, 1, 1, 0))

    def shares(grid: Floats) -> Shares:
        toes = [] if build.body.skeleton.end_sites[joints.ball] else [(joints.ball, ball[2], 0.03 * scale)]
        return handed_on(joints.ankle, grid[..., 2], toes)

    def slab(along: Floats, half_width: Floats, low: Floats, high: Floats, roundness: float) -> Floats:
        centres = heel + np.outer(along * length, FORWARD) + scale * np.outer((low + high) / 2, UP)
        upright = scale * np.outer((high - low) / 2 * (half_width > 0), UP)
        return rings(centres, upright, scale * np.outer(half_width, LEFT), around(build.sides(16)), roundness)

    upper = slab(place, wide, under + 0.004, top, 0.7)
    sole = slab(1.03 * place - 0.015, 1.1 * wide, under, under + _SOLE, 0.35)
    yield Piece(upper, paint, shares(upper))
    yield Piece(sole, Paint.WHITE, shares(sole))
    for where in _LACES if build.detail else ():
        middle = heel + where * length * FORWARD + scale * np.interp(where, place, top) * UP
        path = middle + scale * np.array([(-0.021, -0.004, 0), (0, 0, 0), (0.021, -0.004, 0)])
        lace = sweep(path, 0.0045 * scale, 4)
        yield Piece(lace, Paint.WHITE, shares(lace))
