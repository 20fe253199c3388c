"""A skeleton's measurements, taken from a few frames of its motion, in whatever unit it has."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.motion import Motion

_SAMPLES = 48


class Shape:
    """at: (samples, joints, 3), world. lengths: (joints,), of the bone from each joint's parent."""

    def __init__(self, motion: Motion) -> None:
        self.skeleton = skeleton = motion.skeleton
        self.at = motion[:: max(1, len(motion) // _SAMPLES)].world()[0]
        self.lengths = np.median(np.linalg.norm(self.at - self.at[:, skeleton.parents], axis=2), axis=0)
        self.lengths[0] = 0.0
        self.children: list[list[int]] = [[] for _ in skeleton.names]
        self.reach = self.lengths.copy()  # from the joint's parent to the farthest leaf below the joint
        for joint in range(len(skeleton) - 1, 0, -1):
            parent = skeleton.parents[joint]
            self.children[parent].insert(0, joint)
            self.reach[parent] = max(self.reach[parent], self.lengths[parent] + self.reach[joint])

    def longest_chain(self, joint: int) -> list[int]:
        chain = [joint]
        while below := self.children[chain[-1]]:
            chain.append(max(below, key=lambda child: self.reach[child]))
        return chain

    def distance(self, a: int, b: int) -> float:
        return float(np.linalg.norm(self.at[:, a] - self.at[:, b], axis=1).mean())

    def direction(self, start: int, end: int) -> Floats:
        """(samples, 3)"""
        return rot.unit(self.at[:, end] - self.at[:, start])

    def lineage(self, joint: int) -> list[int]:
        """From the root down to the joint."""
        return [*self.skeleton.ancestors(joint)[::-1], joint]

    def fork(self, a: int, b: int) -> int:
        """The lowest joint that has both at or below it."""
        return max(set(self.lineage(a)) & set(self.lineage(b)))
