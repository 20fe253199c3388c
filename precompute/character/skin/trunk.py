"""The trunk in its shirt and shorts, and the neck."""

from collections.abc import Iterator

import numpy as np

from precompute.character.skin.build import Build
from precompute.character.skin.head import head_centre
from precompute.character.skin.loft import around, rings, soft_step
from precompute.character.skin.pieces import Paint, Piece, Shares, handed_on, taken_over
from solver.body.arrays import Floats
from solver.body.t_pose import FORWARD, LEFT, UP

_USUAL_HALF_WIDTHS = (0.09, 0.18)  # between the hip joints, and between the shoulder joints
# Height (0 at the hips, 1 at the shoulders), half width, half depth, forward shift, paint.
_TRUNK = (
    (-0.19, 0.000, 0.000, -0.010, Paint.SHORTS),
    (-0.16, 0.080, 0.065, -0.012, Paint.SHORTS),
    (-0.07, 0.146, 0.100, -0.016, Paint.SHORTS),
    (0.05, 0.162, 0.110, -0.014, Paint.SHORTS),
    (0.175, 0.150, 0.101, -0.004, Paint.TEAM),
    (0.165, 0.160, 0.111, -0.004, Paint.TEAM),
    (0.27, 0.150, 0.105, 0.002, Paint.TEAM),
    (0.42, 0.143, 0.101, 0.008, Paint.TEAM),
    (0.60, 0.152, 0.110, 0.012, Paint.WHITE),
    (0.68, 0.160, 0.115, 0.013, Paint.SHORTS),
    (0.715, 0.164, 0.116, 0.013, Paint.TEAM),
    (0.86, 0.188, 0.113, 0.010, Paint.TEAM),
    (0.98, 0.220, 0.098, 0.003, Paint.TEAM),
    (1.065, 0.209, 0.080, 0.000, Paint.TEAM),
    (1.125, 0.148, 0.068, -0.001, Paint.TEAM),
    (1.17, 0.074, 0.065, 0.001, Paint.WHITE),
    (1.19, 0.060, 0.058, 0.003, Paint.WHITE),
    (1.13, 0.000, 0.000, 0.004, Paint.WHITE),
)


def trunk(build: Build) -> Iterator[Piece]:
    humanoid, scale, at = build.body.humanoid, build.scale, build.at
    (height, wide, deep, shift), paint = build.pattern(_TRUNK)
    pairs = ([leg.hip for leg in humanoid.legs], [arm.shoulder for arm in humanoid.arms])
    extra = np.array([np.ptp(at[pair, 0]) / 2 for pair in pairs]) / scale - _USUAL_HALF_WIDTHS
    extra = np.maximum(extra, -0.035)
    wide = wide + np.interp(height, (0.05, 0.45, 1.0), (extra[0], extra.mean() / 2, extra[1])) * soft_step(
        (wide - 0.11) / 0.04
    )
    within = np.clip(height, 0, 1)
    centres = build.hips + np.outer(within, build.shoulders - build.hips)
    centres += scale * (np.outer(0.5 * (height - within), UP) + np.outer(shift, FORWARD))
    angles = around(build.sides(28))
    grid = rings(centres, scale * np.outer(deep, FORWARD), scale * np.outer(wide, LEFT), angles, 0.9)
    grid[..., 1] -= (
        0.014 * scale * np.outer(soft_step((height - 1.12) / 0.05), np.cos(angles) + 0.2)
    )  # neckline
    yield Piece(grid, paint, _trunk_shares(build, grid))
    yield _neck(build)


def _trunk_shares(build: Build, grid: Floats) -> Shares:
    humanoid, scale, at = build.body.humanoid, build.scale, build.at
    x, y = (grid[..., 0] - build.hips[0]) / scale, grid[..., 1]
    lowest = build.hips[1] + 0.12 * scale  # some rigs bend the spine at the very hips
    shares = handed_on(
        humanoid.hips, y, [(joint, max(at[joint, 1], lowest), 0.11 * scale) for joint in humanoid.spine]
    )
    seat, yoke = (
        soft_step((build.hips[1] - y) / (0.11 * scale)),
        soft_step((y - build.shoulders[1]) / (0.1 * scale) + 1.0),
    )
    for side, leg, arm in zip((1, -1), humanoid.legs, humanoid.arms, strict=True):
        shares = taken_over(shares, leg.hip, 0.6 * seat * soft_step(side * x / 0.06 - 0.6))
        collarbone = int(build.body.skeleton.parents[arm.shoulder])
        shares = taken_over(shares, collarbone, yoke * soft_step((side * x - 0.12) / 0.07))
    return shares


def _neck(build: Build) -> Piece:
    humanoid, scale = build.body.humanoid, build.scale
    along = np.linspace(0, 1, 4 + build.detail)
    start, end = build.shoulders + scale * 0.02 * UP, head_centre(build) - scale * 0.025 * (UP + FORWARD)
    radii = scale * np.interp(along, (0, 0.4, 1), (0.057, 0.048, 0.052))
    centres = start + np.outer(along, end - start)
    grid = rings(centres, np.outer(radii, FORWARD), np.outer(radii, LEFT), around(build.sides(16)))
    changes = [(humanoid.neck, 0.4, 0.25), (humanoid.head, 0.65, 0.3)]
    return Piece(grid, Paint.SKIN, handed_on(humanoid.chest, along[:, None], changes))
