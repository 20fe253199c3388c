"""Two-bone leg IK with a fixed hinge and a soft reach, in closed form and without trigonometry.

The knee turns about its own hinge, so a straight leg still has a bend plane. The leg then swings
the shortest way to its goal and the foot keeps its world rotation, so the knee goes on pointing
where the foot does. Near full stretch the knee eases off and the heel rises to make up the rest.
`yield_ankle` lets a raised foot help before that.
"""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Quat, Vec, add, cross, dot, norm, normalise, rotate, scale, sub, unit
from solver.body.compiled import formula, inline_formula
from solver.body.splines import smoothstep

_EASING_FROM = float(np.cos(np.radians(20.0)))  # or from the pose's own knee, if that is straighter
_DEEPEST = float(np.cos(np.radians(165.0)))
_KNEE_RELUCTANCE = 0.2  # a radian at the knee counts as five at the ankle
_RAISED = 0.3  # the heel's lift, in foot lengths, from which the foot gives way freely
_MOST_PITCH = 0.5  # radians
_STILL = (0.0, 0.0, 0.0, 1.0)


class Limb(NamedTuple):
    """A posed leg in world axes: its three bones, hip to knee to ankle to ball, and the knee's axis."""

    thigh: Vec
    shank: Vec
    foot: Vec
    hinge: Vec


@formula
def _eased(cosine: float, start: float) -> float:
    """Equal to `cosine` up to `start`; beyond that it levels off smoothly, short of 1."""
    if cosine <= start:
        return cosine
    excess, room = cosine - start, 0.9 * (1.0 - start)
    return start + room * excess / (excess + room)


@formula
def _turn_between(axis: Vec, before: float, before_sine: float, after: float) -> Quat:
    """About `axis`, from one angle to another in 0..π; `before` and `after` are their cosines."""
    after_sine = np.sqrt(max(1.0 - after * after, 0.0))
    x, y, z = scale(axis, after_sine * before - after * before_sine)
    return normalise((x, y, z, 1.0 + after * before + after_sine * before_sine))


@formula
def _roll_foot(foot: Vec, goal: Vec, reach_squared: float) -> Quat:
    """Turn the foot about the ball at `goal` until the ankle comes within the leg's reach."""
    length, distance = norm(foot), norm(goal)
    normal = cross(goal, foot)
    now = min(dot(goal, foot) / (length * distance), 1.0)
    needed = (distance * distance + length * length - reach_squared) / (2.0 * length * distance)
    allowed = _eased(max(needed, now), 0.5 * (1.0 + now))
    return _turn_between(unit(normal), now, norm(normal) / (length * distance), allowed)


@formula
def yield_ankle(limb: Limb, goal: Vec, heel: float) -> Quat:
    """The pitch with which a raised foot takes its share of the leg's change of length.

    A nearly straight knee must swing far to change that length at all, and would throw the body's
    angular momentum about; the foot weighs almost nothing. `heel` is a flat foot's ankle height.
    """
    thigh, shank, foot, hinge = limb
    leg, wanted = add(thigh, shank), sub(goal, foot)
    by_ankle = dot(unit(wanted), cross(hinge, foot))  # metres a radian, as is the next
    by_knee = _KNEE_RELUCTANCE * dot(hinge, cross(thigh, shank)) / norm(leg)
    raised = smoothstep(min(max((-foot[1] - heel) / (_RAISED * norm(foot)), 0.0), 1.0))
    pitch = raised * (norm(wanted) - norm(leg)) * by_ankle / (by_ankle**2 + by_knee**2 + 1e-4)
    x, y, z = scale(hinge, 0.5 * pitch / np.sqrt(1.0 + (pitch / _MOST_PITCH) ** 2))
    return normalise((x, y, z, 1.0))


@inline_formula
def solve_leg(limb: Limb, goal: Vec) -> tuple[Quat, Quat, Quat]:
    """World rotations that put the ball at `goal`, measured from the hip: (swing, bend, roll).

    The thigh turns by swing, the shank by bend and then swing, and the foot by roll.
    """
    thigh, shank, foot, hinge = limb
    along = dot(thigh, hinge) * dot(shank, hinge)
    across, sideways = dot(thigh, shank) - along, dot(hinge, cross(thigh, shank))
    # The squared distance from hip to ankle is base + 2 · lever · cos(flexion).
    base = dot(thigh, thigh) + dot(shank, shank) + 2.0 * along
    lever = np.sqrt(across * across + sideways * sideways)
    ankle = sub(goal, foot)
    needed = (dot(ankle, ankle) - base) / (2.0 * lever)
    allowed = _eased(max(needed, _DEEPEST), max(across / lever, _EASING_FROM))
    roll = _STILL
    if allowed < needed:
        roll = _roll_foot(foot, goal, base + 2.0 * lever * allowed)
        ankle = sub(goal, rotate(roll, foot))
    bend = _turn_between(hinge, across / lever, sideways / lever, allowed)
    bent = add(thigh, rotate(bend, shank))
    x, y, z = cross(bent, ankle)
    size = np.sqrt(dot(bent, bent) * dot(ankle, ankle))
    return normalise((x, y, z, size + dot(bent, ankle) + 1e-12)), bend, roll
