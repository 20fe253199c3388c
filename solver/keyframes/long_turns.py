"""Tangents of their own for joints that turn more than half way round between two keys.

A spline through the poses alone goes the right way round, but unevenly, and cannot tell a whole turn
about one axis from a whole turn about another.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solver.keyframes.keys import Keys
from solver.keyframes.spline import KeySpline, tangent_basis
from solver.keyframes.target import Target


def with_long_turns(target: Target, keys: Keys) -> Keys:
    """Such a joint's keys become the captured rotations, and its tangents are fitted by least squares."""
    captured = target.motion.rotations
    starts = keys.frames[np.searchsorted(keys.frames, np.arange(1, keys.length)) - 1]
    joints = np.flatnonzero((np.einsum("tjq,tjq->tj", captured[starts], captured[1:]) < 0).any(0))
    if len(keys) < 2 or not len(joints):
        return keys
    wanted = captured[:, joints].reshape(keys.length, -1)
    missing = wanted - KeySpline(keys.frames, keys.cuts, keys.length).sample(wanted[keys.frames])
    basis = tangent_basis(keys.frames, keys.length)
    gram = basis.T @ basis + 1e-3 * sparse.eye_array(len(keys))  # adjacent keys have no frame between them
    rotations, spins = keys.poses.rotations.copy(), np.zeros(keys.poses.rotations.shape)
    rotations[:, joints] = captured[keys.frames][:, joints]
    spins[:, joints] = splu(gram.tocsc()).solve(basis.T @ missing).reshape(len(keys), -1, 4)
    return replace(keys, poses=replace(keys.poses, rotations=rotations), spins=spins)
