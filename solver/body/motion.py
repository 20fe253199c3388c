"""A motion: poses of one skeleton at a constant frame rate."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.kinematics import forward_kinematics
from solver.body.skeleton import Skeleton


@dataclass(frozen=True, eq=False)
class Motion:
    """
    root_positions: (frames, 3), world, metres.
    rotations: (frames, joints, 4), each joint in its parent's frame.
    translations: (frames, joints, 3), only when bones move: they replace the skeleton's offsets.
        The root's row is unused.
    """

    skeleton: Skeleton
    fps: float
    root_positions: Floats
    rotations: Floats
    translations: Floats | None = None

    def __len__(self) -> int:
        return len(self.rotations)

    def __getitem__(self, frames: slice) -> Self:
        return replace(
            self,
            fps=self.fps / (frames.step or 1),
            root_positions=self.root_positions[frames],
            rotations=self.rotations[frames],
            translations=None if self.translations is None else self.translations[frames],
        )

    @property
    def times(self) -> Floats:
        return np.arange(len(self)) / self.fps

    def world(self) -> tuple[Floats, Floats]:
        """World positions (frames, joints, 3) and rotations (frames, joints, 4)."""
        return forward_kinematics(self.skeleton, self.root_positions, self.rotations, self.translations)

    def rigid(self, hips: int) -> Self:
        """The same motion with bones of constant length, and with `hips` carrying the whole rotation.

        Extra joints above the hips stay in the skeleton, unrotated, and the root carries the travel.
        """
        if hips == 0 and self.translations is None:
            return self
        positions, world = self.world()
        above = self.skeleton.ancestors(hips)
        offsets, rotations = self.skeleton.offsets.copy(), self.rotations.copy()
        if self.translations is not None:
            bones = [joint for joint in self.skeleton.subtree(hips) if joint != hips]
            offsets[bones] = np.median(self.translations[:, bones], axis=0)
        rotations[:, above], rotations[:, hips] = rot.IDENTITY, world[:, hips]
        return replace(
            self,
            skeleton=replace(self.skeleton, offsets=offsets),
            root_positions=positions[:, hips] - offsets[[hips, *above][:-1]].sum(0),
            rotations=rotations,
            translations=None,
        )
