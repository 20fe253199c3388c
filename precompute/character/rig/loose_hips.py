"""Rigs whose limbs meet only in a root bone, and are moved about it by their own translations."""

from dataclasses import replace

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.humanoid import Humanoid
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion

# In leg lengths, of the thighs from the joint that stands for the hips.
_FAR = 0.5
_SLIDING = 0.02


def with_carried_hips(motion: Motion, humanoid: Humanoid) -> Motion:
    """`motion` itself, unless its hips joint is such a bone. That then rides between the thighs.

    Bones of constant length would otherwise lose every crouch. No other joint moves in the world.
    """
    if motion.translations is None:
        return motion
    positions, world = motion.world()
    hips = humanoid.hips
    leg = humanoid.legs[0]
    thighs = positions[:, [each.hip for each in humanoid.legs]]
    middle = thighs.mean(1)
    seen_from_hips = rot.rotate(rot.inverse(world[:, hips]), middle - positions[:, hips])
    bones = np.diff(positions[0, [leg.hip, leg.knee, leg.ankle]], axis=0)
    away = seen_from_hips / np.linalg.norm(bones, axis=1).sum()
    if np.linalg.norm(away, axis=1).max() < _FAR or np.ptp(away, axis=0).max() < _SLIDING:
        return motion
    trunk = positions[:, [arm.shoulder for arm in humanoid.arms]].mean(1) - middle
    across = thighs[:, 0] - thighs[:, 1]
    upright = int(rot.unit(trunk)[:, 1].argmax())
    turns = rot.align(trunk[upright], across[upright], trunk, across)
    world[:, hips] = rot.multiply(turns, world[upright, hips])
    positions[:, hips] = middle
    return _posed(motion, positions, world)


def _posed(motion: Motion, positions: Floats, world: Floats) -> Motion:
    """With its joints at these world positions (frames, joints, 3) and rotations (frames, joints, 4)."""
    parents = motion.skeleton.parents
    return replace(
        motion,
        root_positions=positions[:, 0],
        rotations=rot.continuous(local_rotations(motion.skeleton, world)),
        translations=rot.rotate(rot.inverse(world[:, parents]), positions - positions[:, parents]),
    )
