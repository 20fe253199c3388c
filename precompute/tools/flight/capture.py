"""Key poses from a capture: find its flight, and let the keyframe extractor choose the keys."""

from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from precompute.jumps.clip import Clip
from precompute.jumps.jumps import Jumps, find_jumps
from solver.body.arrays import Floats, Ints
from solver.body.errors import InputError
from solver.body.momentum import GRAVITY, centre_of_mass
from solver.body.motion import Motion
from solver.flight.key_poses import KeyPoses, Launch
from solver.flight.turns import Turns, attitudes, measure_turns
from solver.keyframes.extract import Extractor

_SHORTEST, _LONGEST = 0.1, 3.0  # seconds, of frames that are taken for a flight by themselves
_BELIEVABLE = (6.0, 16.0)  # m/s²; wide, because a tucked capture's centre of mass wobbles
_HAND_CLEARANCE = 0.15  # metres
_BRUSHING = 0.015  # seconds at each end of a flight in which the toes may still touch
_OFF_THE_ARC = 0.05  # of their rise and fall


class CapturedFlight(NamedTuple):
    """clip: cut to the airborne frames, with notes on the choices. key_frames: in that clip."""

    clip: Clip
    key_frames: Ints
    keys: KeyPoses


class Closeness(NamedTuple):
    """Mean distances between two motions' joints, metres: as they stand, and about the centre of mass."""

    world: float
    pose: float


def captured_flight(clip: Clip, count: int, trust_rate: bool = False, fit: bool = False) -> CapturedFlight:
    """`count` keys from the clip's longest flight.

    Unless `trust_rate`, gravity corrects a wrong frame rate. With `fit`, the arc is the capture's own.
    """
    jumps = _flights(clip) if trust_rate else _flights_at_true_rate(clip)
    if not jumps.staging.flights:
        raise InputError(
            f"{clip.path} has no flight in frames {jumps.frames.start}:{jumps.frames.stop}; "
            "choose another clip, or give the airborne frames with --frames."
        )
    takeoff, touchdown = max(jumps.staging.flights, key=lambda flight: flight[1] - flight[0])
    if takeoff >= 0:
        brushing = round(_BRUSHING * jumps.clip.motion.fps)
        takeoff, touchdown = takeoff + brushing, touchdown - brushing
    start, stop = clip.first_frame + takeoff + 1, clip.first_frame + touchdown
    notes = jumps.clip.notes if _is_believable(jumps) else jumps.notes
    airborne = clip._replace(
        motion=jumps.clip.motion[takeoff + 1 : touchdown],
        first_frame=start,
        notes=(*notes, f"Using the flight in frames {start}:{stop}; --frames chooses another."),
    )
    frames = Extractor(airborne.motion).by_count(min(count, len(airborne.motion))).frames
    return CapturedFlight(airborne, frames, _key_poses(airborne, frames, fit))


def closeness(motion: Motion, clip: Clip) -> Closeness:
    ours, theirs, mass = motion.world(), clip.motion.world(), clip.body.mass
    offsets, drift = ours[0] - theirs[0], centre_of_mass(mass, *ours) - centre_of_mass(mass, *theirs)
    world, pose = (
        float(np.linalg.norm(each, axis=-1).mean()) for each in (offsets, offsets - drift[:, None])
    )
    return Closeness(world, pose)


def _flights_at_true_rate(clip: Clip) -> Jumps:
    """The first at which it falls believably: the file's rate, half of it, or the one that gravity fits."""
    stated, fps = _flights(clip), clip.motion.fps
    if _is_believable(stated):
        return stated
    for rate in (fps / 2, stated.likely_fps or fps):
        said = f"The flight falls as if at {rate:.4g} fps, not the file's {fps:.4g}; --fps overrides that."
        jumps = _flights(clip._replace(motion=replace(clip.motion, fps=rate), notes=(*clip.notes, said)))
        if _is_believable(jumps):
            return jumps
    return stated


def _is_believable(jumps: Jumps) -> bool:
    return bool(jumps.gravities) and _BELIEVABLE[0] < float(np.median(jumps.gravities)) < _BELIEVABLE[1]


def _flights(clip: Clip) -> Jumps:
    """Frames that are airborne throughout show no take-off, but their arc gives them away."""
    jumps, frames = find_jumps(clip), len(clip.motion)
    if jumps.staging.flights or frames < 5 or not _SHORTEST <= frames / clip.motion.fps <= _LONGEST:
        return _off_the_hands(jumps)
    heights, times = _centres(clip)[:, 1], clip.motion.times
    arc = np.polyfit(times, heights, 2)
    if -2 * arc[0] > 2 and np.std(heights - np.polyval(arc, times)) < _OFF_THE_ARC * np.ptp(heights):
        return Jumps(clip, jumps.staging._replace(flights=((-1, frames),)), (-2 * arc[0],))
    return jumps


def _off_the_hands(jumps: Jumps) -> Jumps:
    """In a cartwheel the feet are off the ground, but the hands carry the body."""
    heights, flights = jumps.clip.motion.world()[0][..., 1], jumps.staging.flights
    wrists = heights[:, [arm.wrist for arm in jumps.clip.body.humanoid.arms]]
    free = [wrists[start:stop].min() > heights[start].min() + _HAND_CLEARANCE for start, stop in flights]
    staging = jumps.staging._replace(flights=tuple(compress(flights, free)))
    return Jumps(jumps.clip, staging, tuple(compress(jumps.gravities, free)))


def _centres(clip: Clip) -> Floats:
    return centre_of_mass(clip.body.mass, *clip.motion.world())


def _key_poses(clip: Clip, frames: Ints, fit: bool) -> KeyPoses:
    times, rotations = clip.motion.times, clip.motion.rotations
    centres = _centres(clip)
    gravity = -2 * np.polyfit(times, centres[:, 1], 2)[0] if fit else GRAVITY
    fall = Launch(np.zeros(3), np.zeros(3), gravity).path(times)
    velocity, position = np.polyfit(times, centres - fall, 1)
    axis, somersaults, twists = measure_turns(attitudes(clip.body, rotations))
    turns = Turns(axis, somersaults[frames], twists[frames])
    return KeyPoses(
        times[frames],
        rotations[frames],
        turns,
        Launch(position, velocity, gravity),
        np.zeros(len(frames)),
        True,
    )
