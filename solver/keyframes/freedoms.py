"""How a key pose may change in a refit, and how far each change moves the joints.

A change is (1 + joints + sliding joints, 3): the root's shift in its own frame, each joint's turn in its
own frame, then each offset's shift where bones move. A joint changes only along the axes that the source
uses, so a hinge stays a hinge and a still joint stays still.
"""

import numpy as np
from scipy.linalg import block_diag

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.keyframes.keys import even_frames
from solver.keyframes.target import Target

_SAMPLES = 16  # poses over which the stiffness is averaged
_UNUSED = 1e-7  # radians or metres


def compliance(target: Target) -> Floats:
    """(changes, changes): the inverse of Σ |world movement|² per change², on the axes in use."""
    axes = block_diag(*_axes_in_use(target))
    frames = even_frames(len(target), min(_SAMPLES, len(target)))
    jacobians = (_jacobian(target, frame) @ axes for frame in frames)
    stiffness = sum(jacobian.T @ jacobian for jacobian in jacobians) / len(frames)
    return np.asarray(axes @ np.linalg.solve(stiffness, axes.T))


def _axes_in_use(target: Target) -> list[Floats]:
    """For each row of a change, orthonormal columns (3, 0 to 3)."""
    motion = target.motion
    moves = [rot.log(rot.multiply(rot.inverse(motion.rotations[0]), motion.rotations))]
    if motion.translations is not None:
        moves.append(motion.translations - motion.translations[0])
        moves[1][:, 0] = 0.0
    every = np.concatenate(moves, axis=1).swapaxes(0, 1)
    spreads, axes = np.linalg.eigh(every.swapaxes(1, 2) @ every / len(motion))
    used = spreads > np.maximum(_UNUSED**2, 1e-10 * spreads[:, -1:])
    root = np.eye(3)[:, : 3 * (np.ptp(motion.root_positions, axis=0).max() > _UNUSED)]
    return [root, *(columns[:, keep] for columns, keep in zip(axes, used, strict=True))]


def _jacobian(target: Target, frame: int) -> Floats:
    """Of every joint's world position and, at the target's radius, its orientation: (6 joints, changes)."""
    parents, at = target.motion.skeleton.parents, target.positions[frame]
    axes = rot.to_matrix(target.orientations[frame]).swapaxes(1, 2)[None]  # [·, j, axis, xyz]
    mask = target.motion.skeleton.below[:, :, None, None]
    swings = mask * np.cross(axes, (at[:, None] - at)[:, :, None])
    shifts = [np.broadcast_to(axes[:, :1], (len(at), 1, 3, 3)), swings]
    if target.motion.translations is not None:
        shifts.append(mask * axes[:, parents])
    moved = np.concatenate(shifts, axis=1)
    turned = np.zeros_like(moved)
    turned[:, 1 : 1 + len(at)] = target.radius * mask * axes
    return np.concatenate([moved, turned]).transpose(0, 3, 1, 2).reshape(6 * len(at), -1)
