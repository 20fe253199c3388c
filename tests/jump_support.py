"""Prepared clips, shared between tests."""

from functools import cache
from pathlib import Path

import numpy as np

from precompute.jumps.recipe import Recipe
from solver.body import rotations as rot
from tests.support import CMU


@cache
def prepared(name="hop", start=None, stop=None):
    """The jumps and the seed of the bundled hop, or of a CMU take."""
    path = Path(name) if name == "hop" else CMU / f"{name}.bvh"
    recipe = Recipe(path, None if start is None else slice(start, stop))
    jumps = recipe.jumps()
    return jumps, recipe.seed(jumps)


def same_bake(built, shipped):
    """Whether the samples differ only by another processor's rounding, which ends a few solves sooner."""
    if any(ours.shape != theirs.shape for ours, theirs in zip(built, shipped, strict=True)):
        return False
    gaps = [
        np.abs(getattr(built, f) - getattr(shipped, f))
        for f in ("times", "com", "heading", "footholds", "anchors", "turns", "gravity")
    ]
    speeds, angles = (
        np.abs(built.com_velocity - shipped.com_velocity),
        rot.angle_between(built.rotations, shipped.rotations),
    )
    return (
        np.array_equal(built.contacts, shipped.contacts)
        and np.array_equal(built.stages, shipped.stages)
        and all(gap.max(initial=0) < 0.015 and gap.sum() <= 1e-4 * gap.size for gap in gaps)
        and speeds.mean() < 5e-4
        and angles.max() < np.radians(3)
        and angles.mean() < np.radians(0.02)
    )
