"""Cutting, joining and moving rigid motions."""

from dataclasses import replace

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.momentum import centre_of_mass
from solver.body.motion import Motion
from solver.spacetime.clip.curves import interpolate, interpolate_rotations

LEVEL = np.array([1.0, 0.0, 1.0])


def com_of(body: Body, motion: Motion) -> Floats:
    return centre_of_mass(body.mass, *motion.world())


def with_com(body: Body, motion: Motion, com: Floats) -> Motion:
    """The same poses, with their centres of mass at `com` (frames, 3)."""
    return shifted(motion, com - com_of(body, motion))


def shifted(motion: Motion, by: Floats) -> Motion:
    return replace(motion, root_positions=motion.root_positions + by)


def turned(body: Body, motion: Motion, angles: Floats | float) -> Motion:
    """About +Y through the origin, by one angle or one for each frame."""
    hips, turn = body.humanoid.hips, rot.yaw(angles)
    rotations = motion.rotations.copy()
    rotations[:, hips] = rot.multiply(turn, rotations[:, hips])
    places = motion.world()[0][:, hips]
    return shifted(replace(motion, rotations=rotations), rot.rotate(turn, places) - places)


def sampled(motion: Motion, frames: Floats) -> Motion:
    """The poses at fractional frames, held beyond the ends, as a motion at the same rate."""
    if len(motion) == 1:
        motion = joined(motion, motion)
    known, at = np.arange(len(motion), dtype=float), np.clip(frames, 0, len(motion) - 1)
    return replace(
        motion,
        root_positions=interpolate(known, motion.root_positions, at),
        rotations=interpolate_rotations(known, motion.rotations, at),
    )


def joined(*motions: Motion) -> Motion:
    return replace(
        motions[0],
        root_positions=np.concatenate([motion.root_positions for motion in motions]),
        rotations=rot.continuous(np.concatenate([motion.rotations for motion in motions])),
    )


def backwards(motion: Motion) -> Motion:
    return replace(motion, root_positions=motion.root_positions[::-1], rotations=motion.rotations[::-1])
