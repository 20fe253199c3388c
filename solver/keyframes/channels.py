"""A motion as one table: a row holds the root's position, every quaternion, then any moving offsets."""

from dataclasses import replace

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.motion import Motion


def to_channels(motion: Motion) -> Floats:
    parts = (motion.root_positions, motion.rotations, motion.translations)
    return np.hstack([part.reshape(len(motion), -1) for part in parts if part is not None], dtype=float)


def split_channels(table: Floats, joints: int) -> tuple[Floats, Floats, Floats]:
    """Views of the root (rows, 3), the quaternions (rows, joints, 4) and offsets (rows, joints or 0, 3)."""
    rows, end = len(table), 3 + 4 * joints
    moving = (table.shape[1] - end) // 3
    return table[:, :3], table[:, 3:end].reshape(rows, joints, 4), table[:, end:].reshape(rows, moving, 3)


def from_channels(like: Motion, table: Floats) -> Motion:
    """With the skeleton and frame rate of `like`. Quaternions are normalised and keep their signs."""
    root, quaternions, offsets = split_channels(table, len(like.skeleton))
    # A whole turn between two keys passes through zero, which is no rotation at all.
    vanished = np.einsum("tjk,tjk->tj", quaternions, quaternions)[..., None] < 1e-20
    return replace(
        like,
        root_positions=root.copy(),
        rotations=rot.normalise(np.where(vanished, like.rotations[:1], quaternions)),
        translations=None if like.translations is None else offsets.copy(),
    )


def poses_at(motion: Motion, frames: Ints) -> Motion:
    offsets = None if motion.translations is None else motion.translations[frames]
    return Motion(
        motion.skeleton, motion.fps, motion.root_positions[frames], motion.rotations[frames], offsets
    )
