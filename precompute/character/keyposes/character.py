"""The bundled athlete, read from `assets/character.toml`."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from precompute.io.bundled import asset_path
from precompute.io.formats.text.toml_table import read_table
from solver.body import rotations as rot
from solver.body.body import Body
from solver.body.humanoid import Arm, Humanoid, Leg
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

_METRES_PER_UNIT = 0.01
_SIDES = ("Left", "Right")


class _Joint(NamedTuple):
    name: str
    offset: list[float]
    parent: str = ""
    tip: list[float] | None = None

    def mirrored(self) -> "_Joint":
        name, parent = (word.replace(*_SIDES) for word in (self.name, self.parent))
        return _Joint(name, _mirrored(self.offset), parent, self.tip and _mirrored(self.tip))


def _mirrored(offset: list[float]) -> list[float]:
    return [0 - offset[0], *offset[1:]]


@cache
def bundled_body() -> Body:
    """Its rest pose is its T-pose, and the root's offset stands it on the floor y = 0."""
    skeleton = _read_skeleton()
    rest = Motion(skeleton, 60.0, skeleton.offsets[:1], rot.identity(1, len(skeleton)))
    return Body.fit(rest, _humanoid(skeleton))


def _read_skeleton() -> Skeleton:
    table = read_table(asset_path("character.toml")).table("joints").values
    written = [_Joint(name, **fields) for name, fields in table.items()]
    mirrored = [joint.mirrored() for joint in written if joint.name.startswith("Left")]
    joints = list(_depth_first(written + mirrored, ""))
    names = tuple(joint.name for joint in joints)
    return Skeleton(
        names,
        np.array([names.index(joint.parent) if joint.parent else -1 for joint in joints], np.int64),
        _METRES_PER_UNIT * np.array([joint.offset for joint in joints], float),
        np.array([name.endswith("_End") for name in names]),
    )


def _depth_first(joints: list[_Joint], parent: str) -> Iterator[_Joint]:
    """The order in which BVH lists joints, with an End Site for each tip."""
    for joint in joints:
        if joint.parent == parent:
            yield joint
            yield from _depth_first(joints, joint.name)
            if joint.tip:
                yield _Joint(f"{joint.name}_End", joint.tip, joint.name)


def _humanoid(skeleton: Skeleton) -> Humanoid:
    def find(*names: str, side: str = "") -> list[int]:
        return [skeleton.index(side + name) for name in names]

    hips, neck, head, *spine = find("Hips", "Neck", "Head", "Spine", "Spine1", "Spine2")
    left_leg, right_leg = (Leg(*find("UpLeg", "Leg", "Foot", "ToeBase", side=side)) for side in _SIDES)
    left_arm, right_arm = (Arm(*find("Arm", "ForeArm", "Hand", side=side)) for side in _SIDES)
    return Humanoid(hips, tuple(spine), neck, head, (left_leg, right_leg), (left_arm, right_arm))
