"""Finding when each foot is on the ground, without assuming one level floor.

A foot that rests shows where the floor is there and then. Each rest is then grown, forwards and
backwards, for as long as the foot stays at that height.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Bools, Floats, runs
from solver.body.body import Body
from solver.body.momentum import GRAVITY
from solver.spacetime.clip.curves import low_pass, on_ground

# Lengths and speeds are for legs of this length, and are scaled to the body.
_USUAL_LEG = 0.85
_REST_SPEED = 0.45  # m/s
_SLIP_SPEED = 2.0  # m/s, sideways; a skimming foot is faster
_RUNNING = 1.6  # m/s, above which a planted foot may creep in proportion, as keyed ones do
_COARSE = 40.0  # frames a second
_SHORTEST_REST = 0.045  # s
_LIFT = 0.022  # m above its resting height at which a foot has left
_HOVER = 0.06  # m above the other foot's floor at which a still foot is only held in the air
_SHORTEST_AIR = 0.07  # s; anything briefer is noise


class _Rest(NamedTuple):
    foot: int
    first: int
    last: int
    level: float  # of the ball


def find_contacts(body: Body, positions: Floats, com: Floats, fps: float) -> Bools:
    """(frames, 2): whether the left and the right foot are planted.

    `positions` (frames, joints, 3) and the centre of mass `com` (frames, 3) are in the world.
    """
    contacts = np.zeros((len(positions), 2), bool)
    if len(positions) < 3:
        return contacts
    scale = _USUAL_LEG / body.leg_length
    points = [[leg.ball, leg.ankle] for leg in body.humanoid.legs]
    feet = low_pass(positions[:, points] * scale, fps, 12.0)  # (frames, foot, ball or ankle, 3)
    height = low_pass(com[:, 1], fps, 6.0)
    load = 1 + np.gradient(np.gradient(height, 1 / fps), 1 / fps) / GRAVITY
    pace = np.linalg.norm(np.gradient(low_pass(com[:, ::2] * scale, fps, 3.0), 1 / fps, axis=0), axis=1)
    leeway = np.maximum(pace / _RUNNING, 1.0)[:, None]
    rests = _find_rests(feet, _speeds(feet, pace, fps) / leeway, load, fps)
    sliding = _speeds(feet[..., ::2], pace, fps) > _SLIP_SPEED
    for foot, first, last, level in (rest for rest in rests if not _hovers(rest, rests)):
        heel_level = min(feet[first : last + 1, foot, 1, 1].min(), level + 0.08)
        down = (feet[:, foot, 0, 1] < level + _LIFT) | (feet[:, foot, 1, 1] < heel_level + _LIFT / 2)
        for start, end in runs(down & ~sliding[:, foot]):
            if start <= last and end >= first:
                margin = round(0.1 * fps)  # beyond this the foot is shuffling to another place
                contacts[max(start, first - margin) : min(end, last + margin) + 1, foot] = True
    return _close_gaps(contacts, feet[:, :, 0], fps)


def _speeds(feet: Floats, pace: Floats, fps: float) -> Floats:
    """(frames, 2), of each foot's stiller point. At a low rate a running step has no frame in its middle."""
    speeds = np.linalg.norm(np.gradient(feet, 1 / fps, axis=0), axis=-1).min(-1)
    if fps > _COARSE:
        return np.asarray(speeds)
    between = np.pad(np.linalg.norm(np.diff(feet, axis=0), axis=-1).min(-1) * fps, [(1, 1), (0, 0)], "edge")
    return np.asarray(np.where(pace[:, None] > _RUNNING, np.minimum(between[:-1], between[1:]), speeds))


def _find_rests(feet: Floats, speed: Floats, load: Floats, fps: float) -> list[_Rest]:
    rests, near = [], max(1, round(0.08 * fps))
    for foot in (0, 1):
        ball = feet[:, foot, 0, 1]
        for first, last in runs(speed[:, foot] < _REST_SPEED):
            level = float(np.percentile(ball[first : last + 1], 35))
            around = ball[max(first - near, 0)], ball[min(last + near, len(ball) - 1)]
            # At the top of a jump the feet are still too, but lower on both sides and carrying nothing.
            airborne = max(around) < level - _LIFT or load[first : last + 1].mean() < 0.4
            # A keyed jump may fall so slowly that it only shows further off.
            afar = ball[max(first - 3 * near, 0)], ball[min(last + 3 * near, len(ball) - 1)]
            floating = max(afar) < level - 3 * _LIFT and load[first : last + 1].mean() < 0.85
            # The load is unsure at a clip's ends, so one that is cut at the top of a jump needs its own sign.
            brief_end = (first == 0 or last == len(ball) - 1) and last - first < 3 * near
            cut_off = brief_end and min(afar) < level - 6 * _LIFT and load[first : last + 1].min() < 0.4
            if (last - first + 1) / fps >= _SHORTEST_REST and not (airborne or floating or cut_off):
                rests.append(_Rest(foot, first, last, level))
    return rests


def _hovers(rest: _Rest, rests: list[_Rest]) -> bool:
    return any(
        other.foot != rest.foot
        and other.first <= rest.last
        and other.last >= rest.first
        and other.level < rest.level - _HOVER
        for other in rests
    )


def _close_gaps(contacts: Bools, balls: Floats, fps: float) -> Bools:
    """Join a foot's contacts across a flicker, and a stage across a moment with neither foot down."""
    closed, end = contacts.copy(), len(contacts) - 1
    for foot in (0, 1):
        for first, last in runs(~contacts[:, foot]):
            around = balls[max(first - 1, 0), foot], balls[min(last + 1, end), foot]
            if (last - first + 2) / fps < 0.1 and np.linalg.norm(around[1] - around[0]) < 0.05:
                closed[first : last + 1, foot] = True
    for first, last in runs(~on_ground(closed)):
        if (last - first + 2) / fps < _SHORTEST_AIR and first > 0:
            closed[first : last + 1] = closed[first - 1]
    return closed
