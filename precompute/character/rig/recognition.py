"""Recognising a humanoid from its shape, helped by its names."""

import itertools
from collections.abc import Mapping

import numpy as np

from precompute.character.rig import names
from precompute.character.rig.limbs import Limb, LimbPair, limb_pairs
from precompute.character.rig.shape import Shape
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.humanoid import SIDES, Arm, Humanoid, Leg
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

ROLES = ("neck", "head", *(f"{side}_{part}" for side in SIDES for part in Leg._fields + Arm._fields))
_REMEDY = "use a capture of a whole body, or name its joints in a mapping file with --rig"

Pair = tuple[Limb, Limb]


def recognise(motion: Motion, given: Mapping[str, str] | None = None) -> Humanoid:
    """Works in any unit and orientation, and on one frame. `given` names the joints for some of ROLES.

    A leg that stops at the ankle has the ankle for its ball; see `precompute.character.rig.feet`.
    """
    shape = Shape(motion)
    roles = {role: motion.skeleton.index(name) for role, name in (given or {}).items()}
    if any(role not in roles for role in ROLES[2:] if not role.endswith("ball")):
        roles = _limb_roles(shape) | roles
    legs = [_leg(shape, roles, side) for side in SIDES]
    arms = [Arm(*(roles[f"{side}_{part}"] for part in Arm._fields)) for side in SIDES]
    _check_order(motion.skeleton, legs, arms)
    chest = shape.fork(arms[0].shoulder, arms[1].shoulder)
    hips = shape.fork(shape.fork(legs[0].hip, legs[1].hip), chest)
    spine = tuple(shape.lineage(chest)[len(shape.lineage(hips)) :])
    head = roles["head"] if "head" in roles else _head(shape, chest, legs, arms)
    neck = roles.get("neck", next((j for j in shape.lineage(head) if j not in shape.lineage(chest)), head))
    return Humanoid(hips, spine, neck, head, (legs[0], legs[1]), (arms[0], arms[1]))


def _check_order(skeleton: Skeleton, legs: list[Leg], arms: list[Arm]) -> None:
    chains = [*arms, *(leg if leg.ball != leg.ankle else leg[:3] for leg in legs)]
    for upper, lower in (pair for chain in chains for pair in itertools.pairwise(chain)):
        if upper not in skeleton.ancestors(lower):
            above, below = skeleton.names[upper], skeleton.names[lower]
            raise InputError(f"The joint {below} is not below {above} in the skeleton; correct the mapping.")
    joints = [joint for chain in chains for joint in chain]
    if repeated := [skeleton.names[joint] for joint in joints if joints.count(joint) > 1]:
        raise InputError(f"The joint {repeated[0]} is in two limbs; name both sides in the mapping.")


def _limb_roles(shape: Shape) -> dict[str, int]:
    pairs = sorted(limb_pairs(shape), key=lambda pair: -pair.merit)[:24]
    choices = [
        (a, b)
        for a, b in itertools.combinations(pairs, 2)
        if b.merit > 0.15 * a.merit and _apart(shape, a, b)
    ]
    if not choices:
        raise InputError(f"The skeleton does not have two legs and two arms; {_REMEDY}.")
    a, b = (pair.limbs for pair in max(choices, key=lambda two: two[0].merit * two[1].merit))
    legs, arms = (a, b) if _legness(shape, a, b) >= _legness(shape, b, a) else (b, a)
    legs = legs if _is_left_first(shape, legs) else legs[::-1]
    across = [shape.direction(right.upper, left.upper) for left, right in (legs, arms)]
    arms = arms if (across[0] * across[1]).sum() >= 0 else arms[::-1]
    return {
        f"{side}_{part}": joint
        for pair, parts in ((legs, Leg._fields[:3]), (arms, Arm._fields))
        for side, limb in zip(SIDES, pair, strict=True)
        for part, joint in zip(parts, limb.joints, strict=True)
    }


def _apart(shape: Shape, a: LimbPair, b: LimbPair) -> bool:
    """Neither holds the other, and a trunk lies between them: control rigs have several copies of a limb."""
    trunk = np.linalg.norm(_origin(shape, a.limbs) - _origin(shape, b.limbs), axis=1).mean()
    nested = any(shape.fork(x.branch, y.branch) in (x.branch, y.branch) for x in a.limbs for y in b.limbs)
    limb = a.limbs[0]
    return bool(trunk > 0.4 * shape.distance(limb.upper, limb.middle)) and not nested


def _origin(shape: Shape, pair: Pair) -> Floats:
    return np.asarray(shape.at[:, [limb.upper for limb in pair]].mean(1))


def _legness(shape: Shape, pair: Pair, other: Pair) -> float:
    """Legs are named so, point away from the trunk, are the longer limbs, and start nearer to the root."""
    named = sum(names.legness(shape.skeleton.names[joint]) for limb in pair for joint in limb.joints)
    away = rot.unit(_origin(shape, pair) - _origin(shape, other))
    onwards = np.mean([(shape.direction(limb.upper, limb.lower) * away).sum(1) for limb in pair])
    first = pair[0]
    length = shape.distance(first.upper, first.middle) + shape.distance(first.middle, first.lower)
    return float(named + 2 * onwards + 3 * np.log(length) - 0.5 * len(shape.lineage(first.branch)))


def _is_left_first(shape: Shape, legs: Pair) -> bool:
    """Knees and toes point forwards. Names only settle a tie, because a mirrored file's are wrong."""
    leftwards, evidence = shape.direction(legs[1].upper, legs[0].upper), 0.0
    for limb in legs:
        thigh = shape.direction(limb.upper, limb.middle)
        shank = shape.direction(limb.middle, limb.lower)
        foot = shape.direction(limb.lower, shape.longest_chain(limb.lower)[-1])
        evidence += float(((np.cross(thigh, shank) + np.cross(foot, shank)) * leftwards).sum(1).mean())
    named = [names.side(shape.skeleton.names[limb.middle]) for limb in legs]
    return evidence + 0.1 * (named[0] - named[1]) >= 0


def _leg(shape: Shape, roles: Mapping[str, int], side: str) -> Leg:
    hip, knee, ankle = (roles[f"{side}_{part}"] for part in Leg._fields[:3])
    foot, least = shape.longest_chain(ankle), 0.15 * shape.distance(knee, ankle)
    ball = next((joint for joint in foot if shape.distance(ankle, joint) > least), foot[-1])
    return Leg(hip, knee, ankle, roles.get(f"{side}_ball", ball))


def _head(shape: Shape, chest: int, legs: list[Leg], arms: list[Arm]) -> int:
    """On the branch of the chest that reaches highest: the joint named so, or where the neck ends."""
    limbs = {joint for limb in (*legs, *arms) for joint in shape.lineage(limb[0])}
    top: Floats = shape.at[:, [arm.shoulder for arm in arms]].mean(1)
    up = rot.unit(top - shape.at[:, [leg.hip for leg in legs]].mean(1))
    heights = ((shape.at - top[:, None]) * up[:, None]).sum(2).mean(0)
    branches = [shape.skeleton.subtree(child) for child in shape.children[chest] if child not in limbs]
    above = [joint for branch in branches for joint in branch]
    joints = [joint for joint in above if not shape.skeleton.end_sites[joint]]
    joints = [joint for joint in joints if names.may_be_head(shape.skeleton.names[joint])]
    if named := [joint for joint in joints if names.is_head(shape.skeleton.names[joint])]:
        return named[0]
    if not joints:
        return chest
    carried = {joint for candidate in joints for joint in shape.skeleton.subtree(candidate)}
    highest = max((joint for joint in above if joint in carried), key=lambda joint: heights[joint])
    path = [joint for joint in shape.lineage(highest) if joint in joints]
    return next((joint for joint in path if len(shape.children[joint]) > 1), [chest, *path][-1])
