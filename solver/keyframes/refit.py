"""Fitting key values so that the joints, and not the quaternions, follow the source.

A hip's error then gets cancelled by the knee instead of being passed down to the foot.
"""

from dataclasses import replace

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats, Ints
from solver.keyframes.channels import from_channels, split_channels, to_channels
from solver.keyframes.descent import descend
from solver.keyframes.freedoms import Compliance
from solver.keyframes.keys import Keys
from solver.keyframes.objective import world_cost
from solver.keyframes.penalty import Penalty
from solver.keyframes.spline import KeySpline
from solver.keyframes.target import Target


def fit_channels(target: Target, frames: Ints, cuts: Ints) -> Keys:
    """Smooth keys by least squares in each channel alone: the start of a refit."""
    first = target.channels[0]  # measured from here, a channel that never changes stays exact
    values = first + KeySpline(frames, cuts, len(target)).fit(target.channels - first)
    return Keys(frames, from_channels(target.motion, values), len(target), True, cuts)


class Refit:
    """The cost of smooth `keys` as a function of their changes (keys, changes); see `freedoms`.

    The `target` may cover only the keys' frames from `first` on.
    """

    def __init__(self, target: Target, keys: Keys, penalty: Penalty, first: int = 0) -> None:
        self._judged = slice(first, first + len(target))
        self._target, self._keys, self._penalty = target, keys, penalty
        self._spline = KeySpline(keys.frames, keys.cuts, keys.length)
        self._spins = keys.spin_curve()
        self._start, self._joints = to_channels(keys.poses), len(keys.poses.skeleton)
        quaternions = keys.poses.rotations
        self._root_axes = rot.to_matrix(quaternions[:, 0])
        self._tangents = 0.5 * rot.multiply(quaternions[:, :, None], np.eye(4)[:3])  # (keys, joints, 3, 4)

    def solve(self, compliance: Compliance, steps: int, free: Bools | None = None) -> Keys:
        """free: (keys,), those that may change; by default all."""
        weights = self._penalty.scale * (1.0 if free is None else free[:, None])
        change = descend(
            self.cost,
            lambda gradient: weights * compliance(self._spline.precondition(weights * gradient)),
            np.zeros((len(self._keys), compliance.changes)),
            steps,
        )
        return replace(self._keys, poses=from_channels(self._keys.poses, self._changed(change)[0]))

    def cost(self, change: Floats) -> tuple[float, Floats]:
        values, lengths = self._changed(change)
        curve = self._spline.sample(values) + self._spins
        cost, by_frame = world_cost(self._target, self._penalty, curve[self._judged])
        if len(by_frame) < len(curve):
            by_frame = np.pad(by_frame, ((self._judged.start, len(curve) - self._judged.stop), (0, 0)))
        by_value = np.ascontiguousarray(self._spline.pull_back(by_frame))
        by_root, by_turn, by_offset = split_channels(by_value, self._joints)
        units = split_channels(values, self._joints)[1]
        by_turn = (by_turn - units * np.einsum("kjq,kjq->kj", by_turn, units)[..., None]) / lengths
        parts = (
            np.einsum("kxa,kx->ka", self._root_axes, by_root),
            np.einsum("kjaq,kjq->kja", self._tangents, by_turn),
            by_offset,
        )
        return cost, np.hstack([part.reshape(len(change), -1) for part in parts])

    def _changed(self, change: Floats) -> tuple[Floats, Floats]:
        """The key values, and the lengths (keys, joints, 1) by which their quaternions were divided."""
        values, rows = self._start.copy(), change.reshape(len(change), -1, 3)
        root, quaternions, offsets = split_channels(values, self._joints)
        root += np.einsum("kxa,ka->kx", self._root_axes, rows[:, 0])
        quaternions += np.einsum("kjaq,kja->kjq", self._tangents, rows[:, 1 : 1 + self._joints])
        offsets += rows[:, 1 + self._joints :]
        lengths = np.sqrt(np.einsum("kjq,kjq->kj", quaternions, quaternions))[..., None]
        quaternions /= lengths
        return values, lengths
