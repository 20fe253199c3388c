"""From any jump to one that repeats: a stance and a flight, on the spot, facing +Z, on a level floor.

The stance fades from a landing into a take-off, and the flight from the one after that take-off
into the one before that landing. Between repeated hops those are the same stance; with a single
jump they are the same flight.
"""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics
from solver.body.momentum import GRAVITY
from solver.body.splines import smoothstep
from solver.body.t_pose import UP
from solver.spacetime.clip.curves import interpolate, interpolate_rotations
from solver.spacetime.clip.seed import NODE_RATE, Seed, facing
from solver.spacetime.clip.stages import LONGEST_REBOUND
from solver.spacetime.families.made_up import CROUCHED, STRETCHED, LegAngles, made_up_pose, with_legs

# Seconds. A skipping-rope hop is too brief to carry anyone a stride, and a broad jump too slow to play.
_STANCE, _FLIGHT = (0.41, 0.5), (0.42, 0.56)
_OWN_IN_AIR = 0.6  # more would take the legs from a stride to side by side too fast
_LONGEST_HALF = 0.4  # of a stance, down to or up from its deepest point


class Stretch(NamedTuple):
    """Poses at nodes, both ends included. times from 0; rise: (nodes, 2), each ankle above its ball."""

    times: Floats
    rotations: Floats
    rise: Floats


class Likeness(Enum):
    """How closely a cycle keeps to its clip. Each is easier to solve than the one before."""

    OWN_FEET = auto()
    BOTH_FEET = auto()
    PLAIN_LEGS = auto()  # on the ground; they are the clip's in mid-air


class Cycle(NamedTuple):
    """deepest: the stance's lowest node. feet: those that it hops on.

    mirrored: whether one leg was copied from the other. rebounds: whether the stance is one of the clip's.
    width: metres between the balls of the feet. toe_out: radians. flat_rise: (2,), as in `Footprints`.
    """

    stance: Stretch
    flight: Stretch
    deepest: int
    width: float
    toe_out: float
    flat_rise: Floats
    feet: tuple[int, ...]
    mirrored: bool
    rebounds: bool


def even_times(duration: float) -> Floats:
    return np.linspace(0, duration, round(duration * NODE_RATE) + 1)


def hopping_foot(seed: Seed) -> int | None:
    """The foot that the clip's best jump both leaves from and lands on, if the other stays up."""
    before, after = _best_flights(seed)
    feet = {_only_foot(seed, node) for node in (seed.flights[before, 1], seed.flights[after, 0])}
    return feet.pop() if len(feet) == 1 else None


def steepest_tilt(seed: Seed) -> float:
    """Radians by which the pelvis tips from upright in the clip's best jump."""
    before, after = _best_flights(seed)
    hips, nodes = seed.body.humanoid.hips, slice(seed.flights[before, 0], seed.flights[after, 1] + 1)
    up = rot.rotate(seed.nodes.rotations[nodes, hips], seed.body.in_joint_frame(hips, UP))
    return float(np.arccos(up[:, 1].min().clip(-1, 1)))


def find_cycle(seed: Seed, likeness: Likeness = Likeness.OWN_FEET) -> Cycle:
    times, flights = seed.nodes.times, seed.flights
    before, after = _best_flights(seed)
    touchdown, takeoff = flights[before, 1], flights[after, 0]
    down = _time_to_deepest(seed, touchdown, seed.stages[before + 1, 1])
    up = _time_to_deepest(seed, takeoff, seed.stages[after, 0])
    captured = down + up if before == after else times[takeoff] - times[touchdown]
    landing, leaving = _facing_forward(seed, *flights[before]), _facing_forward(seed, *flights[after])
    own = landing, leaving
    hopping = hopping_foot(seed) if likeness is Likeness.OWN_FEET else None
    mirrored = False
    if hopping is None and (foot := _only_foot(seed, touchdown)) is not None:
        landing = _mirrored(seed.body, landing, foot)
        mirrored = True
    if hopping is None and (foot := _only_foot(seed, takeoff)) is not None:
        leaving = _mirrored(seed.body, leaving, foot)
        mirrored = True
    at = even_times(np.clip(captured, *_STANCE))
    u = at / at[-1]
    stance = _faded(
        at, landing, times[touchdown] + u * captured, leaving, times[takeoff] - (1 - u) * captured
    )
    at = even_times(np.clip(np.ptp(times[flights[[before, after]]], axis=1).mean(), *_FLIGHT))
    first_at, second_at = (np.interp(at, at[[0, -1]], times[flights[flight]]) for flight in (after, before))
    flight = _faded(at, leaving, first_at, landing, second_at)
    deepest = round(np.clip(down / (down + up), 0.35, 0.6) * (len(u) - 1))
    sides = seed.feet.sides[takeoff]
    width = abs(np.subtract(*seed.feet.balls[takeoff]) @ rot.unit(sides.sum(0))) / seed.body.leg_length
    toe_out = np.clip(np.arcsin(np.cross(sides[1], sides[0])[1]) / 2, 0, 0.3)
    plain = likeness is Likeness.PLAIN_LEGS
    if mirrored or plain or hopping is not None:
        width = 0.26
        toe_out = 0.1
    if plain:
        stance = _with_plain_legs(seed.body, stance, deepest)
    if mirrored or plain:
        flight = _between_stances(stance, flight, _faded(at, own[1], first_at, own[0], second_at), plain)
    flat_rise = np.minimum(seed.feet.flat_rise[takeoff], stance.rise.min(0).clip(0))
    feet = (0, 1) if hopping is None else (hopping,)
    width = np.clip(width, 0.22, 0.4) * seed.body.leg_length
    return Cycle(
        stance, flight, deepest, width, toe_out, flat_rise, feet, mirrored, before != after and not plain
    )


def _with_plain_legs(body: Body, stance: Stretch, deepest: int) -> Stretch:
    """A level squat under the clip's own arms and head, which are calmed by half."""
    count, humanoid = len(stance.times), body.humanoid
    depths = np.sin(np.interp(np.arange(count), [0, deepest, count - 1], [0, np.pi / 2, np.pi]))
    upper = [joint for joint in body.skeleton.subtree(humanoid.chest) if joint != humanoid.chest]
    upper = [
        joint for joint in upper if all(joint not in body.skeleton.subtree(leg.hip) for leg in humanoid.legs)
    ]
    rotations = np.empty_like(stance.rotations)
    for node, depth in enumerate(depths):
        legs = LegAngles(*np.add(STRETCHED, depth * np.subtract(CROUCHED, STRETCHED)))
        rotations[node] = with_legs(body, made_up_pose(body, lean=5 + 25 * depth), (legs, legs))
    rotations[:, upper] = rot.slerp(rotations[:, upper], stance.rotations[:, upper], 0.5)
    positions = forward_kinematics(body.skeleton, np.zeros(3), rotations)[0]
    rise = np.stack([positions[:, leg.ankle, 1] - positions[:, leg.ball, 1] for leg in humanoid.legs], axis=1)
    return Stretch(stance.times, rotations, rise)


def _between_stances(stance: Stretch, mirrored: Stretch, own: Stretch, plain: bool) -> Stretch:
    """A flight that leaves and meets the two-footed stance, with some of the clip's `own` in the middle."""
    share = (own.times / own.times[-1])[:, None]
    if plain:
        rotations = rot.slerp(stance.rotations[-1], stance.rotations[None, 0], share)
        mirrored = Stretch(own.times, rotations, stance.rise[-1] + share * (stance.rise[0] - stance.rise[-1]))
    return mirrored._replace(
        rotations=rot.slerp(mirrored.rotations, own.rotations, _OWN_IN_AIR * np.sin(np.pi * share) ** 2)
    )


def _best_flights(seed: Seed) -> tuple[int, int]:
    """The flights on either side of the best rebound, else the longest flight twice."""
    edges = seed.nodes.times[seed.stages]
    heights = GRAVITY * np.square(edges[1:, 0] - edges[:-1, 1]) / 8
    rebounds = [k for k in range(len(heights) - 1) if np.ptp(edges[k + 1]) <= LONGEST_REBOUND]
    if not rebounds:
        return int(heights.argmax()), int(heights.argmax())
    first = max(rebounds, key=lambda k: heights[k : k + 2].min())
    return first, first + 1


def _time_to_deepest(seed: Seed, node: int, limit: int) -> float:
    nodes = np.arange(min(node, limit), max(node, limit) + 1)
    away = np.abs(seed.nodes.times[nodes] - seed.nodes.times[node])
    return max(float(away[np.where(away <= _LONGEST_HALF, seed.nodes.com[nodes, 1], np.inf).argmin()]), 0.08)


def _only_foot(seed: Seed, node: int) -> int | None:
    used = seed.nodes.contacts[np.abs(seed.nodes.times - seed.nodes.times[node]) <= 0.12].any(0)
    return None if used.all() else int(used.argmax())


def _facing_forward(seed: Seed, takeoff: int, touchdown: int) -> Stretch:
    """The whole clip, turned to face +Z on both sides of one flight."""
    times, rotations, hips = seed.nodes.times, seed.nodes.rotations.copy(), seed.body.humanoid.hips
    ends = [takeoff, touchdown]
    heading = np.interp(times, times[ends], np.unwrap(facing(seed.body, rotations))[ends])
    rotations[:, hips] = rot.multiply(rot.yaw(-heading), rotations[:, hips])
    return Stretch(times, rotations, seed.feet.rise)


def _mirrored(body: Body, clip: Stretch, foot: int) -> Stretch:
    """Both legs bend as the leg of `foot` does, without the sideways lean that one leg needed."""
    humanoid, rotations = body.humanoid, clip.rotations.copy()
    trunk, world = [humanoid.hips, *humanoid.spine], body.t_pose_world[1]
    above = np.r_[world, [rot.IDENTITY]][body.skeleton.parents]
    bends = rot.multiply(rot.multiply(above, rotations), rot.inverse(world))
    sources, copies = (
        [*trunk, *humanoid.legs[foot][:3] * 2],
        [*trunk, *humanoid.legs[0][:3], *humanoid.legs[1][:3]],
    )
    forwards = rot.normalise(bends[:, sources] * [1, 0, 0, 1])
    rotations[:, copies] = rot.multiply(rot.multiply(rot.inverse(above[copies]), forwards), world[copies])
    return Stretch(clip.times, rotations, clip.rise[:, [foot, foot]])


def _faded(times: Floats, first: Stretch, first_at: Floats, second: Stretch, second_at: Floats) -> Stretch:
    share = smoothstep(np.clip((times / times[-1] - 0.15) / 0.7, 0, 1))[:, None]
    both = [(clip, np.clip(at, 0, clip.times[-1])) for clip, at in ((first, first_at), (second, second_at))]
    poses = [interpolate_rotations(clip.times, clip.rotations, at) for clip, at in both]
    rises = [interpolate(clip.times, clip.rise, at) for clip, at in both]
    return Stretch(times, rot.slerp(poses[0], poses[1], share), (1 - share) * rises[0] + share * rises[1])
