"""Pan's four online clustering algorithms (Key frame extraction and recovery of motion capture, 2005)."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import formula, kernel
from solver.body.motion import Motion
from solver.keyframes.geometry import curvature_and_torsion

CURVATURE_WEIGHT, TORSION_WEIGHT = 5.0, 3.0
# The paper gives its weights no units. Its files are in millimetres, and against a distance in degrees the
# two terms do less harm than against one in radians.
_PER_WEIGHT = 1e-3 * np.pi / 180


class Clusters(NamedTuple):
    """frames: (keys,), the key frames. founders: (keys,), the frame whose pose each key shows."""

    frames: Ints
    founders: Ints


@formula
def pose_distance(a: Floats, b: Floats, weights: Floats, enough: float = np.inf) -> float:
    """Σ αᵢ arccos |Re(bᵢ aᵢ⁻¹)| over two poses (joints, 4). It may stop once it has reached `enough`."""
    total = 0.0
    for j in range(len(weights)):
        real = a[j, 0] * b[j, 0] + a[j, 1] * b[j, 1] + a[j, 2] * b[j, 2] + a[j, 3] * b[j, 3]
        if abs(real) < 1.0 - 1e-14:
            total += weights[j] * np.arccos(abs(real))
        if total >= enough:
            break
    return total


class Clustering:
    """Algorithm 1 keys each pose once. 2 keys it again when the motion returns to it, and 3 does so by
    reusing the stored pose. 4 is 3 with further keys where the root's path curves or twists. Such a key
    starts a cluster, as the paper's text has it; its listing repeats the last pose, which makes steps."""

    def __init__(self, motion: Motion, algorithm: int) -> None:
        turning = np.flatnonzero(np.ptp(np.abs(motion.rotations), axis=0).max(-1) > 0)
        levels = np.array([len(motion.skeleton.ancestors(int(joint))) for joint in turning])
        self._poses, self._weights = dense(motion.rotations[:, turning]), 1.0 / (1.0 + levels)
        self._algorithm, self._bends = algorithm, np.zeros(len(motion))
        if algorithm == 4:
            curvature, torsion = curvature_and_torsion(motion.root_positions, motion.fps)
            self._bends = _PER_WEIGHT * (CURVATURE_WEIGHT * curvature + TORSION_WEIGHT * np.abs(torsion))

    @property
    def widest(self) -> float:
        """A threshold that leaves one cluster."""
        return float(np.pi / 2 * self._weights.sum() + self._bends.max() + 1.0)

    def at(self, threshold: float, most: int) -> Clusters:
        """The last frame is always a key. With more than `most` keys the result is cut short."""
        founders = np.full(len(self._poses), -1, np.int64)
        _cluster(self._poses, self._weights, self._bends, self._algorithm, threshold, most, founders)
        if founders[-1] < 0:
            founders[-1] = len(founders) - 1
        return Clusters(np.flatnonzero(founders >= 0), founders[founders >= 0])


@kernel
def _cluster(
    poses: Floats, weights: Floats, bends: Floats, algorithm: int, threshold: float, most: int, founders: Ints
) -> None:
    sums, centres, founded = np.zeros(poses.shape), np.empty(poses.shape), np.empty(len(poses), np.int64)
    clusters, current, keys = 0, 0, 0
    for frame in range(len(poses)):
        nearest, least = -1, threshold
        for step in range(clusters):  # from the current cluster on: it is the likeliest, and it wins ties
            cluster = (current + step) % clusters
            distance = pose_distance(poses[frame], centres[cluster], weights, least)
            if distance < least:
                nearest, least = cluster, distance
        bent = nearest == current and least + bends[frame] >= threshold
        if nearest < 0 or bent or (algorithm == 2 and nearest != current):
            nearest, founded[clusters], founders[frame] = clusters, frame, frame
            clusters += 1
        elif algorithm > 2 and nearest != current:
            founders[frame] = founded[nearest]
        current, keys = nearest, keys + (founders[frame] >= 0)
        if keys > most:
            return
        _absorb(poses[frame], sums[current], centres[current])


@formula
def _absorb(pose: Floats, total: Floats, centre: Floats) -> None:
    """A cluster's centre is its members' normalised sum, each taken with the sign that agrees."""
    for j in range(len(pose)):
        agreement, squared = 0.0, 0.0
        for k in range(4):
            agreement += pose[j, k] * total[j, k]
        for k in range(4):
            total[j, k] += -pose[j, k] if agreement < 0 else pose[j, k]
            squared += total[j, k] ** 2
        for k in range(4):
            centre[j, k] = total[j, k] / np.sqrt(squared)
