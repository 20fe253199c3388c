"""Reducing a motion to keys, by any method."""

from dataclasses import dataclass

import numpy as np

from solver.body.errors import InputError
from solver.body.motion import Motion
from solver.keyframes import slerped, smooth
from solver.keyframes.clustering import Clustering
from solver.keyframes.keys import Keys
from solver.keyframes.markers import with_bone_turns
from solver.keyframes.methods import DEFAULT_METHOD, METHODS
from solver.keyframes.target import Target

_SINGLE = 2.0**-23


@dataclass(frozen=True)
class Extractor:
    motion: Motion
    method: str = DEFAULT_METHOD

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"There is no method '{self.method}'; choose from {', '.join(METHODS)}.")

    def by_count(self, count: int) -> Keys:
        """Exactly `count` keys."""
        if not 1 <= count <= len(self.motion):
            raise InputError(f"Cannot choose {count} keys; ask for 1 to {len(self.motion)}, one per frame.")
        target = Target(self.motion)
        if self.method == "smooth":
            return smooth.smooth_by_count(target, count)
        if self.method == "even":
            return slerped.even_by_count(target, count)
        return slerped.clustered_by_count(target, self._clustering(), count)

    def by_rate(self, rate: float) -> Keys:
        """That share of the frames, to the nearest key, and at least the first and the last."""
        return self.by_count(min(max(round(rate * len(self.motion)), 2), len(self.motion)))

    def by_tolerance(self, tolerance: float) -> Keys:
        """Keys that leave no joint more than `tolerance` metres out, in any frame."""
        target = Target(self.motion)
        aim = max(tolerance - _export_rounding(target), 1e-12)
        if self.method == "smooth":
            keys = smooth.smooth_by_tolerance(target, aim)
        elif self.method == "even":
            keys = slerped.even_by_tolerance(target, aim)
        else:
            keys = slerped.clustered_by_tolerance(target, self._clustering(), aim)
        if (worst := keys.errors(self.motion).max()) > tolerance:
            raise InputError(
                f"Single precision alone moves this motion by {1e3 * worst:.2g} mm; allow a wider tolerance."
            )
        return keys

    def by_threshold(self, threshold: float) -> Keys:
        """The paper's own control: the distance between poses, radians, that starts a cluster."""
        if not self.method.startswith("paper"):
            raise InputError("A threshold belongs to the clustering methods; choose one of paper1 to paper4.")
        return slerped.slerped_keys(Target(self.motion), self._clustering().at(threshold, len(self.motion)))

    def _clustering(self) -> Clustering:
        return Clustering(with_bone_turns(self.motion), int(self.method[-1]))


def _export_rounding(target: Target) -> float:
    """How far an export may move a joint: a GLB's times and places are single precision, a BVH's decimal."""
    steps = np.linalg.norm(np.diff(target.positions, axis=0), axis=-1).max(-1)
    late = (steps * np.arange(1, len(target))).max(initial=0.0)
    return float(_SINGLE * (late + np.abs(target.positions).max()) + 2e-6 * target.size)
