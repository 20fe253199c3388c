"""Poses as named anatomical angles, which fit any body through its T-pose.

With every angle at zero the body stands straight, facing +Z, with its arms hanging and palms inwards.
"""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.humanoid import SIDES
from solver.body.t_pose import FORWARD, LEFT, UP

_LARGEST = 3600.0  # degrees
_MIRROR = np.array([1.0, -1.0, -1.0])  # of an axis of rotation, from the left side to the right


class _Angle(NamedTuple):
    """Turns `part` about `axis`, a T-pose direction on the left side. `zero`: degrees from the T-pose."""

    part: str
    axis: Floats
    zero: float = 0.0


# A part's angles nest in the order given: each later one turns about an axis that the earlier ones carry.
_CENTRAL = {
    "turn": _Angle("pelvis", UP),
    "lean": _Angle("pelvis", LEFT),
    "tilt": _Angle("pelvis", -FORWARD),
    "spine": _Angle("spine", LEFT),
    "spine_side": _Angle("spine", -FORWARD),
    "spine_twist": _Angle("spine", UP),
    "head_turn": _Angle("head", UP),
    "head": _Angle("head", LEFT),
    "head_side": _Angle("head", -FORWARD),
}
_PAIRED = {
    "hip": _Angle("hip", -LEFT),
    "hip_out": _Angle("hip", FORWARD),
    "hip_twist": _Angle("hip", UP),
    "knee": _Angle("knee", LEFT),
    "ankle": _Angle("ankle", LEFT),
    "shrug": _Angle("collar", FORWARD),
    "arm": _Angle("shoulder", -LEFT),
    "arm_out": _Angle("shoulder", FORWARD, -90.0),
    "arm_twist": _Angle("shoulder", -LEFT),
    "elbow": _Angle("elbow", -UP),
    "palm": _Angle("wrist", -LEFT),
    "wrist": _Angle("wrist", -FORWARD),
}
ANGLES = (*_CENTRAL, *(f"{side}_{name}" for side in SIDES for name in _PAIRED))


def angle_values(named: Mapping[str, object], base: Floats | None = None) -> Floats:
    """Radians (angles,), in the order of `ANGLES`, from degrees by name; the rest come from `base`.

    A paired name such as `knee` sets both sides, and `left_knee` or `right_knee` overrides it.
    """
    values = np.zeros(len(ANGLES)) if base is None else base.copy()
    for name in sorted(named, key=lambda name: name not in _PAIRED):
        degrees, columns = named[name], angle_columns(name)
        if isinstance(degrees, bool) or not isinstance(degrees, int | float) or not abs(degrees) <= _LARGEST:
            raise InputError(f"the angle '{name}' is {degrees!r}; give a number of degrees, such as 30.")
        values[columns] = np.radians(degrees)
    return values


def angle_columns(name: str) -> list[int]:
    """Where in `ANGLES` a name belongs: two places for a paired name without a side."""
    if name in ANGLES:
        return [ANGLES.index(name)]
    if name in _PAIRED:
        return [ANGLES.index(f"{side}_{name}") for side in SIDES]
    close = get_close_matches(name.lower(), [*ANGLES, *_PAIRED], 1)
    hint = f" (did you mean '{close[0]}'?)" if close else ""
    raise InputError(
        f"there is no angle '{name}'{hint}; choose from {', '.join(_CENTRAL)} and, "
        f"with or without left_ or right_ in front, {', '.join(_PAIRED)}."
    )


def mirrored(angles: Floats) -> Floats:
    """The same poses (..., angles) with left and right exchanged."""
    central, left, right = np.split(angles, [len(_CENTRAL), len(_CENTRAL) + len(_PAIRED)], axis=-1)
    signs = [(angle.axis * _MIRROR) @ angle.axis for angle in _CENTRAL.values()]
    return np.concatenate([central * signs, right, left], axis=-1)


def pose(body: Body, angles: Floats) -> Floats:
    """Local rotations (..., joints, 4) from `angles` (..., angles), radians, in the order of `ANGLES`."""
    rotations = np.tile(body.t_pose, (*angles.shape[:-1], 1, 1))
    rows: list[tuple[_Angle, int | None]] = [(angle, None) for angle in _CENTRAL.values()]
    rows += [(angle, side) for side in (0, 1) for angle in _PAIRED.values()]
    for column, (angle, side) in reversed(list(enumerate(rows))):
        joints = _joints(body, angle.part, side or 0)
        for joint in joints:
            axis = body.in_joint_frame(body.skeleton.parents[joint], angle.axis * (_MIRROR if side else 1))
            share = (angles[..., column, None] + np.radians(angle.zero)) / len(joints)
            rotations[..., joint, :] = rot.multiply(rot.exp(share * axis), rotations[..., joint, :])
    return rotations


def _joints(body: Body, part: str, side: int) -> list[int]:
    """The joints that share a part's angles equally; none for a collarbone that the rig lacks."""
    humanoid = body.humanoid
    limbs = {**humanoid.legs[side]._asdict(), **humanoid.arms[side]._asdict(), "pelvis": humanoid.hips}
    if part in limbs:
        return [limbs[part]]
    if part == "collar":
        collar = int(body.skeleton.parents[limbs["shoulder"]])
        return [] if collar in (humanoid.hips, humanoid.neck, *humanoid.spine) else [collar]
    return list(humanoid.spine) if part == "spine" else sorted({humanoid.neck, humanoid.head})
