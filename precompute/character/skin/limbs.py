"""Arms with their hands, and legs."""

from collections.abc import Iterator, Sequence

import numpy as np

from precompute.character.skin.build import Build
from precompute.character.skin.loft import around, rings, sweep
from precompute.character.skin.pieces import Paint, Piece, handed_on
from solver.body.arrays import Floats, Ints
from solver.body.humanoid import Arm, Leg
from solver.body.t_pose import FORWARD, LEFT, UP

# Place (0, 1 and 2 at the limb's three joints), half width, half depth, forward shift, paint.
_LEG = (
    (-0.20, 0.000, 0.000, -0.004, Paint.SHORTS),
    (-0.14, 0.052, 0.064, -0.006, Paint.SHORTS),
    (0.00, 0.078, 0.092, -0.008, Paint.SHORTS),
    (0.22, 0.087, 0.097, -0.002, Paint.SHORTS),
    (0.53, 0.083, 0.089, 0.005, Paint.TEAM),
    (0.59, 0.082, 0.087, 0.005, Paint.SHORTS),
    (0.575, 0.073, 0.079, 0.005, Paint.SKIN),
    (0.76, 0.066, 0.071, 0.006, Paint.SKIN),
    (0.90, 0.056, 0.059, 0.005, Paint.SKIN),
    (1.00, 0.053, 0.056, 0.005, Paint.SKIN),
    (1.11, 0.052, 0.056, -0.002, Paint.SKIN),
    (1.30, 0.060, 0.066, -0.013, Paint.SKIN),
    (1.56, 0.044, 0.048, -0.006, Paint.WHITE),
    (1.565, 0.047, 0.051, -0.006, Paint.WHITE),
    (1.61, 0.045, 0.048, -0.005, Paint.TEAM),
    (1.67, 0.042, 0.045, -0.003, Paint.WHITE),
    (1.86, 0.034, 0.038, 0.000, Paint.WHITE),
    (2.00, 0.034, 0.040, 0.000, Paint.WHITE),
    (2.08, 0.000, 0.000, 0.000, Paint.WHITE),
)
_ARM = (
    (-0.195, 0.000, 0.000, 0.0, Paint.TEAM),
    (-0.18, 0.022, 0.025, 0.0, Paint.TEAM),
    (-0.115, 0.042, 0.047, 0.0, Paint.TEAM),
    (0.02, 0.053, 0.059, 0.0, Paint.TEAM),
    (0.20, 0.057, 0.061, 0.0, Paint.TEAM),
    (0.43, 0.053, 0.057, 0.0, Paint.WHITE),
    (0.50, 0.052, 0.056, 0.0, Paint.TEAM),
    (0.48, 0.043, 0.048, 0.0, Paint.SKIN),
    (0.66, 0.042, 0.047, 0.001, Paint.SKIN),
    (0.87, 0.037, 0.039, 0.0, Paint.SKIN),
    (1.00, 0.037, 0.038, -0.002, Paint.SKIN),
    (1.13, 0.039, 0.040, 0.0, Paint.SKIN),
    (1.32, 0.039, 0.042, 0.0, Paint.SKIN),
    (1.76, 0.026, 0.031, 0.0, Paint.WHITE),
    (1.765, 0.031, 0.036, 0.0, Paint.WHITE),
    (1.94, 0.028, 0.034, 0.0, Paint.WHITE),
    (1.945, 0.021, 0.027, 0.0, Paint.SKIN),
    (2.03, 0.021, 0.029, 0.0, Paint.SKIN),
    (2.17, 0.021, 0.043, 0.002, Paint.SKIN),
    (2.34, 0.016, 0.045, 0.001, Paint.SKIN),
    (2.40, 0.000, 0.000, 0.0, Paint.SKIN),
)
_BEYOND = 0.26  # metres for one unit of place outside the limb's own bones
# From the wrist, outward, up and forward; the hand lies palm down and relaxed.
_FINGER = np.array([(0.075, 0.001, 0), (0.118, -0.007, 0), (0.146, -0.024, 0), (0.160, -0.044, 0)])
_FINGERS = ((0.031, 0.98), (0.011, 1.02), (-0.010, 0.97), (-0.029, 0.87))  # forward, length
_THUMB = np.array(
    [(0.026, -0.005, 0.018), (0.054, -0.014, 0.046), (0.082, -0.024, 0.060), (0.102, -0.031, 0.061)]
)


def _tube(
    build: Build, joints: Sequence[int], rows: Sequence[Sequence[float]], across: Floats, beyond: float
) -> tuple[Floats, Ints, Floats]:
    """The grid, its paint, and each ring's place (rings, 1)."""
    (place, wide, deep, shift), paint = build.pattern(rows)
    points = build.at[list(joints)]
    direction = (points[2] - points[0]) / np.linalg.norm(points[2] - points[0])
    centres = np.column_stack([np.interp(place, (0, 1, 2), column) for column in points.T])
    centres += build.scale * (
        np.outer(beyond * (place - np.clip(place, 0, 2)), direction) + np.outer(shift, FORWARD)
    )
    first, second = build.scale * np.outer(wide, across), build.scale * np.outer(deep, FORWARD)
    return rings(centres, first, second, around(build.sides(18))), paint, place[:, None]


def leg(build: Build, joints: Leg, side: int) -> Iterator[Piece]:
    """`side` is 1 for the left and −1 for the right."""
    grid, paint, place = _tube(build, joints[:3], _LEG, side * LEFT, 1.6 * _BEYOND)
    changes = [(joints.hip, -0.05, 0.25), (joints.knee, 1.0, 0.15), (joints.ankle, 1.96, 0.1)]
    yield Piece(grid, paint, handed_on(build.body.humanoid.hips, place, changes))


def arm(build: Build, joints: Arm, side: int) -> Iterator[Piece]:
    grid, paint, place = _tube(build, joints, _ARM, UP, _BEYOND)
    # The shoulder is a rigid ball: no blend with the trunk survives the half turn of an arm swung overhead.
    changes = [(joints.elbow, 1.0, 0.18), (joints.wrist, 2.02, 0.09)]
    yield Piece(grid, paint, handed_on(joints.shoulder, place, changes))
    fingers = [
        (
            _FINGER * length + (0, 0, forward) + np.outer(np.arange(4), (0, 0, 0.05 * forward)),
            (0.0125, 0.012, 0.011, 0.0098),
        )
        for forward, length in _FINGERS
    ]
    for path, radii in [*fingers, (_THUMB, (0.018, 0.0155, 0.0125, 0.011))]:
        table = np.column_stack([path * (side, 1, 1), radii]) * build.scale
        finger = sweep(build.at[joints.wrist] + table[:, :3], table[:, 3], build.sides(8), (0, 0.3, 1))
        yield Piece(finger, Paint.SKIN, {joints.wrist: 1.0})
