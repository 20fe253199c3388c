"""The skeleton: a tree of named joints."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.body.arrays import Bools, Floats, Ints
from solver.body.errors import InputError


@dataclass(frozen=True)
class FileStyle:
    """How the source file spelled the skeleton, so that a result drops back into the same pipeline.

    Only readers and writers look at it. It holds plain values, so it can be stored as JSON.
    """

    metres_per_unit: float = 0.01
    up_axis: str = "y"  # the file's axis that points up: x, y, z, -x, -y or -z
    channels: tuple[tuple[str, ...], ...] = ()  # BVH channel names per joint; empty for the usual ones


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Joint 0 is the root and every parent comes before its children.

    names: unique, one per joint.
    parents: (joints,) int64, −1 for the root.
    offsets: (joints, 3), metres, from the parent in the parent's frame. The root's is only its rest place.
    end_sites: (joints,), true for a leaf that only marks where its parent's bone ends (BVH's End Site).
    """

    names: tuple[str, ...]
    parents: Ints
    offsets: Floats
    end_sites: Bools
    style: FileStyle = field(default_factory=FileStyle)

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def below(self) -> Floats:
        """(joints, joints): 1 where joint i is in the subtree of joint j."""
        mask = np.eye(len(self))
        for joint in range(1, len(self)):
            mask[joint] += mask[self.parents[joint]]
        return mask

    def index(self, name: str) -> int:
        """Finds a joint by its exact name, else ignoring letter case and any `prefix:`."""
        if name in self.names:
            return self.names.index(name)
        bare = [joint.rsplit(":", 1)[-1].casefold() for joint in self.names]
        if name.casefold() in bare:
            return bare.index(name.casefold())
        raise InputError(f"There is no joint '{name}'; choose from {', '.join(self.names)}.")

    def children(self, joint: int) -> list[int]:
        return [int(child) for child in np.flatnonzero(self.parents == joint)]

    def ancestors(self, joint: int) -> list[int]:
        """From the joint's parent up to the root."""
        chain = []
        while (joint := int(self.parents[joint])) >= 0:
            chain.append(joint)
        return chain

    def subtree(self, joint: int) -> list[int]:
        """The joint and everything below it, parents first."""
        found = [joint]
        for child in range(joint + 1, len(self)):
            if self.parents[child] in found:
                found.append(child)
        return found
