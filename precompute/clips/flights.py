"""Flights that a game's engine was meant to supply: flat ones, those in parts, and those cut short."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from precompute.clips.air import AIR_SECONDS, LAUNCH, LONGEST_ARC, NEAR, OFF, Air
from precompute.clips.soles import lowest_sole
from precompute.clips.splicing import LEVEL, backwards, com_of, joined, sampled, shifted, with_com
from precompute.clips.stances import RUNNING, reaching_down, with_push_off, with_wind_up
from solver.body import rotations as rot
from solver.body.arrays import Floats, runs
from solver.body.body import Body
from solver.body.momentum import GRAVITY
from solver.body.motion import Motion
from solver.body.splines import smoothstep
from solver.body.t_pose import UP
from solver.spacetime.clip.stages import SHORTEST_GROUND, Span, fit_gravity

# In leg lengths.
_RESTING = 1.0  # a second, of a foot that has yet to leave
_CROUCH = 0.12  # how far a push-off lifts the centre of mass, at least
_HIGHEST_JUMP = 1.1  # under feet that are still rising; any higher, they have left a ledge
_BRIEF = 0.2  # s; a quicker push-off needs a start from standing
_JOINED_SECONDS = 0.5, 0.62  # in the air, where the engine would have decided that
_UNSEEN_SECONDS = 0.4, 0.8  # in the air, where the clip has none of it
_LEAVING = 0.1  # s; a keyed push may ease off for this long before its clip ends
_REACHING = 0.2  # s in which the legs of a flat flight stretch for the floor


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
    floor, near = float(lowest[-1]), OFF * body.leg_length
    # A start may stretch its legs through the floor, trusting the engine to have lifted it.
    motion = shifted(motion, np.maximum(floor - lowest, 0.0)[:, None] * UP)
    off = runs(lowest[: seams[0]] > floor + near)
    takeoff = max(max(off, key=lambda run: run[1] - run[0])[0] - 1, 0) if off else seams[0] - 1
    touchdown = seams[-1] + int((lowest[seams[-1] :] < floor + near).argmax())
    rising, falling = seams[0] - 1 - takeoff, touchdown - seams[-1]
    reaching = _REACHING * (lowest[takeoff] > floor + NEAR * body.leg_length)  # which is still to be added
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


def with_missing_flight(body: Body, motion: Motion) -> tuple[Motion, Air] | None:
    """A push-off that ends as the feet leave, or a landing that starts as they arrive, with a flat flight.

    The pose at that end is held for as long as its speed would keep it up. None if neither end is brisk.
    """
    if motion.times[-1] < _LEAVING or motion.fps * _LEAVING < 1:  # the frame rate cannot be right
        return None
    reverse = backwards(motion)
    leaving, arriving = (_last_launch(body, each) for each in (motion, reverse))
    if max(leaving[1], arriving[1]) < LAUNCH * body.leg_length:
        return None
    is_push = leaving[1] >= arriving[1]
    ground, velocity = (motion, leaving) if is_push else (reverse, arriving)
    frames = round(np.clip(2 * velocity[1] / GRAVITY, *_UNSEEN_SECONDS) * motion.fps)
    drift = np.outer(np.arange(1, frames + 1) / motion.fps, velocity * LEVEL)
    whole = joined(ground, shifted(sampled(ground[-1:], np.zeros(frames)), drift))
    floor = float(lowest_sole(body, ground[-1:].world()[0])[0])
    if is_push:
        return whole, Air(len(ground) - 1, len(whole) - 1, floor, flat=True)
    return backwards(whole), Air(0, frames, floor, flat=True)


def _last_launch(body: Body, motion: Motion) -> Floats:
    """(3,), m/s: the centre of mass's velocity where it rises fastest, just before the clip ends."""
    velocities = np.diff(com_of(body, motion[-round(_LEAVING * motion.fps) - 2 :]), axis=0) * motion.fps
    return np.asarray(velocities[velocities[:, 1].argmax()])


def sped_up(motion: Motion, air: Air) -> tuple[Motion, Air]:
    """With a flat flight that is too long made as short as a joined one, by hurrying through its middle."""
    length = air.touchdown - air.takeoff
    if not air.flat or length <= LONGEST_ARC * motion.fps:
        return motion, air
    frames = round(_JOINED_SECONDS[1] * motion.fps)
    share = np.arange(frames) / frames
    hurried = sampled(
        motion, air.takeoff + frames * share + (length - frames) * smoothstep(np.clip(2 * share - 0.5, 0, 1))
    )
    return joined(motion[: air.takeoff], hurried, motion[air.touchdown :]), air._replace(
        touchdown=air.takeoff + frames
    )


class Completed(NamedTuple):
    """`before` and `after` count the frames that were added. `flight` is in the frames of `motion`."""

    motion: Motion
    before: int
    after: int
    flight: Span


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
    push = len(pushed) - len(whole)
    before += push
    return Completed(pushed, before, len(pushed) - len(motion) - before, (takeoff + push, touchdown + push))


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
    lowest = lowest_sole(body, motion[:2].world()[0])
    rise = (com[1, 1] - com[0, 1]) * fps
    pushing = abs(lowest[1] - lowest[0]) * fps < _RESTING * body.leg_length < rise
    out_of_reach = rise > 0 and lowest[0] > air.floor + _HIGHEST_JUMP * body.leg_length
    on_a_ledge = not air.flat and (pushing or out_of_reach)
    if air.takeoff > 0 or on_a_ledge or lowest[0] < air.floor + NEAR * body.leg_length:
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
    frames = int(np.clip(round(seconds * fps), 2, AIR_SECONDS[1] * fps))
    share = np.arange(frames)[:, None] / frames
    path = com[0] - (1 - share) * frames / fps * velocity * [1, 0, 1]
    path[:, 1:2] = (
        height + share * (com[0, 1] - height) + gravity / 2 * (frames / fps) ** 2 * share * (1 - share)
    )
    rotations = rot.slerp(leaving.rotations, pose, smoothstep(share))
    return joined(
        with_com(body, replace(sampled(leaving, 0 * share[:, 0]), rotations=rotations), path), motion
    )
