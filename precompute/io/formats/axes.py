"""Between a file's units and axes, and metres with Y up."""

from dataclasses import replace

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.motion import Motion

UP_AXES = {
    sign + name: float(sign + "1") * np.eye(3)[k] for sign in ("", "-") for k, name in enumerate("xyz")
}


def world_from_file(up: str) -> Floats:
    """The rotation matrix (3, 3) that takes the file's up axis to +Y. For Z up it is Blender's."""
    return np.round(rot.to_matrix(rot.swing(UP_AXES[up], UP_AXES["y"])))


def to_world(motion: Motion, unit: float, up: str) -> Motion:
    """From the file's coordinates; the skeleton's style remembers the way back."""
    moved = _transformed(motion, unit, world_from_file(up))
    style = replace(motion.skeleton.style, metres_per_unit=unit, up_axis=up)
    return replace(moved, skeleton=replace(moved.skeleton, style=style))


def to_file(motion: Motion) -> Motion:
    style = motion.skeleton.style
    return _transformed(motion, 1 / style.metres_per_unit, world_from_file(style.up_axis).T)


def _transformed(motion: Motion, scale: float, matrix: Floats) -> Motion:
    """Every joint's frame turns with the world, so an unrotated joint stays unrotated."""
    rotations, linear = motion.rotations, scale * matrix.T
    if np.trace(matrix) < 3:
        rotations = np.concatenate([rotations[..., :3] @ matrix.T, rotations[..., 3:]], axis=-1)
    return Motion(
        replace(motion.skeleton, offsets=motion.skeleton.offsets @ linear),
        motion.fps,
        motion.root_positions @ linear,
        rotations,
        None if motion.translations is None else motion.translations @ linear,
    )
