"""Flights that a game's engine was meant to supply: flat ones, those in parts, and those cut short."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from precompute.clips.soles import lowest_sole
from precompute.clips.splicing import backwards, com_of, joined, sampled, shifted, with_com
from precompute.clips.stances import RUNNING, reaching_down, with_push_off, with_wind_up
from solver.body import rotations as rot
from solver.body.arrays import Floats, runs
from solver.body.body import Body
from solver.body.momentum import GRAVITY
from solver.body.motion import Motion
from solver.body.splines import smoothstep
from solver.body.t_pose import UP
from solver.spacetime.clip.contacts import find_contacts
from solver.spacetime.clip.curves import on_ground
from solver.spacetime.clip.stages import SHORTEST_GROUND, fit_gravity

# In leg lengths.
_OFF = 0.02  # a sole this far above the floor has left it
_NEAR = 0.09  # a clip that ends with a sole this near the floor ends on the ground
_CLEAR = 0.1  # the soles of a real jump get at least this high
_LAUNCH = 1.5  # a second; unless the body leaves the floor this fast
_CROUCH = 0.12  # how far a push-off lifts the centre of mass, at least
_BRIEF = 0.2  # s; a quicker push-off needs a start from standing
_FLAT = 2.5  # m/s²; a flight that falls more slowly was not meant to fall by itself
_SECONDS = 0.2, 1.6  # in the air
_JOINED_SECONDS = 0.5, 0.62  # in the air, where the engine would have decided that
_REACHING = 0.2  # s in which the legs of a flat flight stretch for the floor


class Air(NamedTuple):
    """From take-off to touchdown, or to an end of the clip. `floor` is the height of a planted ball."""

    takeoff: int
    touchdown: int
    floor: float
    flat: bool


def find_air(body: Body, motion: Motion) -> Air | None:
    """The longest time that both feet spend off the ground, whether or not the body falls meanwhile."""
    positions, com, leg = motion.world()[0], com_of(body, motion), body.leg_length
    lowest, last = lowest_sole(body, positions), len(motion) - 1
    hands = positions[:, [arm.wrist for arm in body.humanoid.arms], 1].min(1)
    # A foot that hangs still in a flat flight seems to stand on something, so heights count too.
    floor = float(np.percentile(lowest, 3))
    unplanted = ~on_ground(find_contacts(body, positions, com, motion.fps))
    rates, found = np.diff(com[:, 1]) * motion.fps, []
    for aloft, by_height in ((lowest > floor + _OFF * leg, True), (unplanted, False)):
        for first, final in runs(aloft):
            span = max(first - 1, 0), min(final + 1, last)
            within = slice(span[0], span[1] + 1)
            if not _SECONDS[0] <= (span[1] - span[0]) / motion.fps <= _SECONDS[1] or span[1] - span[0] < 4:
                continue
            flat = fit_gravity(com, motion.fps, span) < _FLAT
            level = floor if by_height else float(min(lowest[list(span)]))
            launched = rates[max(span[0] - 1, 0) : span[0] + 1].max() > _LAUNCH * leg
            hovers = (
                np.ptp(com[(span[0] + 3 * span[1]) // 4 - (span[1] - span[0]) // 2 : span[1], 1]) < _OFF * leg
            )
            clear = (launched and hovers and lowest[within].max() > level + 1.5 * _OFF * leg) or lowest[
                within
            ].max() > level + _CLEAR * leg
            # Else the body sits, lies or stands on its hands.
            upright = min(com[within, 1].min() - 0.7 * leg, hands[within].min() - 0.25 * leg) > level
            if clear and upright and (by_height or not flat):
                found.append(Air(*span, level, flat))
        if found:
            break
    return max(found, key=lambda air: air.touchdown - air.takeoff, default=None)


def with_arc(body: Body, motion: Motion, takeoff: int, touchdown: int) -> Motion:
    """The centre of mass falls freely between the two frames."""
    com = com_of(body, motion)
    times = np.arange(touchdown - takeoff + 1) / motion.fps
    com[takeoff : touchdown + 1] = np.linspace(com[takeoff], com[touchdown], len(times))
    com[takeoff : touchdown + 1, 1] += GRAVITY / 2 * times * (times[-1] - times)
    return with_com(body, motion, com)


def across_seams(body: Body, motion: Motion, seams: tuple[int, ...]) -> tuple[Motion, Air]:
    """A start, a loop and a landing as one flat flight of a likely length."""
    lowest, fps = lowest_sole(body, motion.world()[0]), motion.fps
    floor, near = float(lowest[-1]), _OFF * body.leg_length
    # A start may stretch its legs through the floor, trusting the engine to have lifted it.
    motion = shifted(motion, np.maximum(floor - lowest, 0.0)[:, None] * UP)
    off = runs(lowest[: seams[0]] > floor + near)
    takeoff = max(max(off, key=lambda run: run[1] - run[0])[0] - 1, 0) if off else seams[0] - 1
    touchdown = seams[-1] + int((lowest[seams[-1] :] < floor + near).argmax())
    rising, falling = seams[0] - 1 - takeoff, touchdown - seams[-1]
    reaching = _REACHING * (lowest[takeoff] > floor + _NEAR * body.leg_length)  # which is still to be added
    frames = round((np.clip((touchdown - takeoff) / fps, *_JOINED_SECONDS) - reaching) * fps)
    share = np.arange(frames) / frames
    up = sampled(motion, takeoff + np.minimum(frames * share, rising))
    down = sampled(motion, touchdown - np.minimum(frames * (1 - share), falling))
    loop = motion.rotations[seams[0] if len(seams) > 1 else seams[0] - 1]
    into_loop, out_of_it = (smoothstep(np.clip(share / 0.45 - late, 0, 1))[:, None] for late in (0.45, 1.2))
    air = replace(
        up, rotations=rot.slerp(rot.slerp(up.rotations, loop, into_loop), down.rotations, out_of_it)
    )
    return joined(motion[:takeoff], air, motion[touchdown:]), Air(takeoff, takeoff + frames, floor, True)


class Completed(NamedTuple):
    """`before` and `after` count the frames that were added."""

    motion: Motion
    before: int
    after: int


def completed(body: Body, motion: Motion, air: Air) -> Completed:
    """With an arc if it is flat, and with whatever it lacks of a flight, a push-off and a landing."""
    gravity = GRAVITY
    if not air.flat:
        gravity = fit_gravity(com_of(body, motion), motion.fps, (air.takeoff, air.touchdown))
    whole = _from_the_floor(body, motion, air, gravity)
    before = len(whole) - len(motion)
    air = air._replace(takeoff=air.takeoff if before == 0 else 0, touchdown=air.touchdown + before)
    reverse = air._replace(takeoff=len(whole) - 1 - air.touchdown, touchdown=len(whole) - 1 - air.takeoff)
    longer = backwards(_from_the_floor(body, backwards(whole), reverse, gravity))
    takeoff, touchdown = air.takeoff, air.touchdown + len(longer) - len(whole)
    whole = with_arc(body, longer, takeoff, touchdown) if air.flat else longer
    com, seconds = com_of(body, whole), (touchdown - takeoff) / motion.fps
    mean, fall = (com[touchdown] - com[takeoff]) / seconds, GRAVITY * seconds / 2 * UP
    whole = backwards(_off_the_ground(body, backwards(whole), len(whole) - 1 - touchdown, fall - mean))
    pushed = _off_the_ground(body, whole, takeoff, mean + fall)
    before += len(pushed) - len(whole)
    return Completed(pushed, before, len(pushed) - len(motion) - before)


def _off_the_ground(body: Body, motion: Motion, takeoff: int, velocity: Floats) -> Motion:
    """With enough before the take-off to push with."""
    com = com_of(body, motion[: takeoff + 1])
    crouched = com[-1, 1] - com[0, 1] > _CROUCH * body.leg_length
    standing = np.linalg.norm(velocity[::2]) < RUNNING * body.leg_length
    if crouched and standing and takeoff < _BRIEF * motion.fps:
        return with_wind_up(body, motion)
    if takeoff < 2 * SHORTEST_GROUND * motion.fps:
        return with_push_off(body, motion[takeoff:], velocity)
    return motion


def _from_the_floor(body: Body, motion: Motion, air: Air, gravity: float) -> Motion:
    """If it begins in mid-air, with the part of the flight before that."""
    pose, com, fps = motion.rotations[0], com_of(body, motion), motion.fps
    if air.takeoff > 0 or lowest_sole(body, motion[:1].world()[0])[0] < air.floor + _NEAR * body.leg_length:
        return motion
    leaving = replace(motion[:1], rotations=reaching_down(body, pose)[None])
    height = air.floor + com_of(body, leaving)[0, 1] - lowest_sole(body, leaving.world()[0])[0]
    velocity: Floats = (com[air.touchdown] - com[0]) * fps / air.touchdown
    velocity[1] += gravity * air.touchdown / fps / 2
    seconds = max(_REACHING, _JOINED_SECONDS[0] - air.touchdown / fps)
    if not air.flat:
        seconds = (
            np.sqrt(velocity[1] ** 2 + 2 * gravity * max(com[0, 1] - height, 0)) - velocity[1]
        ) / gravity
    frames = int(np.clip(round(seconds * fps), 2, _SECONDS[1] * fps))
    share = np.arange(frames)[:, None] / frames
    path = com[0] - (1 - share) * frames / fps * velocity * [1, 0, 1]
    path[:, 1:2] = (
        height + share * (com[0, 1] - height) + gravity / 2 * (frames / fps) ** 2 * share * (1 - share)
    )
    rotations = rot.slerp(leaving.rotations, pose, smoothstep(share))
    return joined(
        with_com(body, replace(sampled(leaving, 0 * share[:, 0]), rotations=rotations), path), motion
    )
