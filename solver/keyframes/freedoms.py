"""How a key pose may change in a refit, and how far each change moves the joints.

A change is (1 + joints + sliding joints, 3): the root's shift in its own frame, each joint's turn in its
own frame, then each offset's shift where bones move. A joint changes only along the axes that the source
uses, so a hinge stays a hinge and a still joint stays still.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.keyframes.keys import even_frames
from solver.keyframes.target import Target

_SAMPLES = 16  # poses over which the stiffness is averaged
_MOST_DENSE = 600  # changes; up to here a plain product is quicker than a sparse solve
_UNUSED = 1e-7  # radians or metres


class Compliance:
    """The inverse of Σ |world movement|² per change², on the axes in use.

    Two changes are coupled only if one joint is above the other, so the matrix is as sparse as the tree.
    """

    def __init__(self, target: Target) -> None:
        self._axes = sparse.block_diag(_axes_in_use(target), "csr")
        self.changes: int = self._axes.shape[0]
        stiffness = self._axes.T @ _stiffness(target, self.changes) @ self._axes
        self._factor = splu(stiffness.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        self._matrix = self._solve(np.eye(self.changes)) if self.changes <= _MOST_DENSE else None

    def __call__(self, rows: Floats) -> Floats:
        """Applied to each of `rows` (keys, changes)."""
        return self._solve(rows) if self._matrix is None else rows @ self._matrix

    def _solve(self, rows: Floats) -> Floats:
        return np.asarray(self._axes @ self._factor.solve(self._axes.T @ rows.T)).T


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


def _stiffness(target: Target, changes: int) -> Any:
    """Sparse (changes, changes): the mass matrix of a body with a unit mass at each joint."""
    parents = target.motion.skeleton.parents
    frames = even_frames(len(target), min(_SAMPLES, len(target)))
    levers = _cross_matrices(target.positions[frames] - target.positions[frames, :1])
    twists = _twists(levers, rot.to_matrix(target.orientations[frames]), parents)
    wrenches = _subtree_inertias(levers, parents, target.radius) @ twists / len(frames)
    places = _places(len(parents))
    size = int(places.max()) + 1
    rows, columns, values = [], [], []
    lower: Ints = np.arange(len(parents))
    upper = lower
    while len(lower):  # each joint with itself, then with its parent, and so on up
        blocks = (twists[:, upper].swapaxes(2, 3) @ wrenches[:, lower]).sum(0)
        values.append(np.where(lower == upper, 0.5, 1.0)[:, None, None] * blocks)
        rows.append(np.broadcast_to(places[upper, :, None], blocks.shape))
        columns.append(np.broadcast_to(places[lower, None, :], blocks.shape))
        lower = lower[upper > 0]
        upper = parents[upper[upper > 0]]
    entries, *cells = (np.concatenate(parts).ravel() for parts in (values, rows, columns))
    half = sparse.csr_array((entries, tuple(cells)), shape=(max(size, changes),) * 2)[:changes, :changes]
    return half + half.T


def _places(joints: int) -> Ints:
    """(joints, 6): where each joint's turn and its shift stand in a change."""
    turns = 1 + np.arange(joints)
    shifts = np.r_[0, joints + turns[1:]]
    return (3 * np.column_stack([turns, shifts])[..., None] + np.arange(3)).reshape(joints, 6)


def _cross_matrices(vectors: Floats) -> Floats:
    return np.cross(np.eye(3), vectors[..., None, :])


def _twists(levers: Floats, axes: Floats, parents: Ints) -> Floats:
    """(frames, joints, 6, 6): the spin, and the velocity at the root, that each turn and shift gives."""
    return np.block([[axes, np.zeros_like(axes)], [levers @ axes, axes[:, np.maximum(parents, 0)]]])


def _subtree_inertias(levers: Floats, parents: Ints, radius: float) -> Floats:
    """(frames, joints, 6, 6), about the root. A joint's orientation counts as a movement at `radius`."""
    unit = np.broadcast_to(np.eye(3), levers.shape)
    inertias = np.block([[radius**2 * unit - levers @ levers, levers], [-levers, unit]])
    for joint in range(len(parents) - 1, 0, -1):
        inertias[:, parents[joint]] += inertias[:, joint]
    return inertias
