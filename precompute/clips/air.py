"""Finding when a game clip is in the air, though its body may not fall nor its clip hold the whole flight."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from precompute.clips.soles import lowest_sole, sole_heights
from precompute.clips.splicing import com_of
from solver.body.arrays import Bools, Floats, runs
from solver.body.body import Body
from solver.body.motion import Motion
from solver.spacetime.clip.contacts import find_contacts
from solver.spacetime.clip.curves import on_ground
from solver.spacetime.clip.stages import Span, fit_gravity

# In leg lengths.
OFF = 0.02  # a sole this far above the floor has left it
NEAR = 0.09  # a clip that ends with a sole this near the floor ends on the ground
_CLEAR = 0.1  # the soles of a real jump get at least this high
_SUNK = 0.25  # how far a keyed foot may go through the floor
_OFF_THE_ARC = 0.07
_HELD, LAUNCH = 0.5, 1.1  # a second, of the hips
_ABRUPT = 0.05  # s between those two speeds
_CROUCHING = 0.2  # s beside a flight in which the hips are seen to rise or sink
_FLAT = 2.5  # m/s²; a flight that falls more slowly was not meant to fall by itself
AIR_SECONDS = 0.2, 1.6  # in the air
_LONGEST_HOVER = 3.0  # s of a flat flight
LONGEST_ARC = 1.0  # s in the air, beyond which a flat flight is sped up: no leg could jump its arc


class Air(NamedTuple):
    """From take-off to touchdown, or to an end of the clip. `floor` is the height of a planted ball."""

    takeoff: int
    touchdown: int
    floor: float
    flat: bool
    sure: bool = False  # whether to believe it over the flights that the contacts suggest


def find_air(body: Body, motion: Motion) -> Air | None:
    """The longest time that both feet spend off the ground, whether or not the body falls meanwhile.

    Four signs are tried, the surest first.
    """
    positions, com, leg = motion.world()[0], com_of(body, motion), body.leg_length
    lowest = lowest_sole(body, positions)
    hands = positions[:, [arm.wrist for arm in body.humanoid.arms], 1].min(1)

    def possible(air: Air) -> bool:
        """Else it is too brief or too long, or the body sits, lies or stands on its hands."""
        frames, within = air.touchdown - air.takeoff, slice(air.takeoff, air.touchdown + 1)
        longest = _LONGEST_HOVER if air.sure else AIR_SECONDS[1]
        upright = min(com[within, 1].min() - 0.7 * leg, hands[within].min() - 0.25 * leg) > air.floor
        return bool(upright and frames >= 4 and AIR_SECONDS[0] <= frames / motion.fps <= longest)

    for found in (
        _hovers(positions[:, body.humanoid.hips], lowest, com, leg, motion.fps),
        _held_hips(positions[:, body.humanoid.hips, 1], lowest, leg, motion.fps),
        _free_falls(body, positions, com, motion.fps),
        _raised_feet(lowest, com, leg, motion.fps),
    ):
        if airs := list(filter(possible, found)):
            return max(airs, key=lambda air: air.touchdown - air.takeoff)
    return None


def find_cut_flight(body: Body, motion: Motion, flights: Sequence[Span]) -> Air | None:
    """A lone flight that runs on to the clip's end. Feet at the top of an arc seem to stand on a ledge."""
    if len(flights) != 1:
        return None
    (takeoff, touchdown), last = flights[0], len(motion) - 1
    lowest, com = lowest_sole(body, motion.world()[0]), com_of(body, motion)
    is_high = lowest[touchdown:].min() > lowest[takeoff] + 2 * _CLEAR * body.leg_length
    is_brief = last - touchdown < _CROUCHING * motion.fps
    if is_high and is_brief and _is_an_arc(com, (takeoff, last), body.leg_length, motion.fps):
        return Air(takeoff, last, float(lowest[takeoff]), flat=False, sure=True)
    return None


def guess_air(body: Body, motion: Motion) -> Air | None:
    """For a game clip that is called a jump, where no sure sign shows when it is off the ground.

    It is so for as long as its hips are held before a drop or after a rise. With neither, it may be
    a pose for the air, which never has both feet on the file's floor.
    """
    positions, leg = motion.world()[0], body.leg_length
    lowest = lowest_sole(body, positions)
    guesses = list(_held_hips(positions[:, body.humanoid.hips, 1], lowest, leg, motion.fps, eager=True))
    higher_sole = sole_heights(body, positions).min(2).max(1)
    if higher_sole.min() > body.sole_depth + NEAR * leg and np.ptp(lowest) < 3 * _CLEAR * leg:
        guesses = [Air(0, len(motion) - 1, body.sole_depth, flat=True)]
    least, most = (seconds * motion.fps for seconds in (AIR_SECONDS[0], _LONGEST_HOVER))
    likely = [air for air in guesses if max(least, 4) <= air.touchdown - air.takeoff <= most]
    return max(likely, key=lambda air: air.touchdown - air.takeoff, default=None)


def _is_an_arc(com: Floats, span: Span, leg: float, fps: float) -> bool:
    frames = np.arange(span[0], span[1] + 1)
    miss = np.abs(np.polyval(np.polyfit(frames, com[frames, 1], 2), frames) - com[frames, 1]).max()
    return bool(fit_gravity(com, fps, span) >= _FLAT and miss < _OFF_THE_ARC * leg)


def _spans(aloft: Bools) -> list[Span]:
    """With the frame on either side, where there is one."""
    spans = ((max(first - 1, 0), min(last + 1, len(aloft) - 1)) for first, last in runs(aloft))
    return [(takeoff, touchdown) for takeoff, touchdown in spans if touchdown - takeoff >= 4]


def _held_hips(hips: Floats, lowest: Floats, leg: float, fps: float, eager: bool = False) -> Iterator[Air]:
    """Hips that shoot up and stop dead, or that drop from a standstill, faster than gravity could do it.

    If `eager`, either will do, wherever the feet are.
    """
    rates, reach = np.diff(hips) * fps / leg, max(round(_ABRUPT * fps), 1)
    crouching = round(_CROUCHING * fps)
    for first, last in runs(np.abs(rates) < _HELD):
        rise = hips[first] - hips[max(first - crouching, 0) : first + 1].min()
        fall = hips[last + 1] - hips[last + 1 : last + 2 + crouching].min()
        launched = rise > _CLEAR * leg and rates[max(first - reach, 0) : first].max() > LAUNCH
        dropped = fall > _CLEAR * leg and rates[last + 1 : last + 1 + reach].min() < -LAUNCH
        to_an_end = (launched and last == len(rates) - 1) or (dropped and first == 0)
        if to_an_end or (launched and dropped) or (eager and (launched or dropped)):
            ground = np.r_[lowest[:first], lowest[last + 2 :]]
            floor = float(np.median(ground))
            # One sign alone may be a crouch that ends or begins briskly.
            off = eager or (launched and dropped) or np.median(lowest[first : last + 2]) - floor > OFF * leg
            edges = lowest[[first, last + 1]][[launched, dropped]]
            # Higher up, a cartoon hangs at the top of its arc.
            if off and edges.max() < floor + 2 * NEAR * leg:
                yield Air(first, last + 1, floor, flat=True, sure=True)


def _free_falls(body: Body, positions: Floats, com: Floats, fps: float) -> Iterator[Air]:
    """No foot rests, and the body follows one arc."""
    lowest, leg = lowest_sole(body, positions), body.leg_length
    for takeoff, touchdown in _spans(~on_ground(find_contacts(body, positions, com, fps))):
        within, floor = slice(takeoff, touchdown + 1), float(min(lowest[takeoff], lowest[touchdown]))
        if _is_an_arc(com, (takeoff, touchdown), leg, fps) and lowest[within].max() > floor + _CLEAR * leg:
            yield Air(takeoff, touchdown, floor, False)


def _raised_feet(lowest: Floats, com: Floats, leg: float, fps: float) -> Iterator[Air]:
    """Both are above a level floor. One that hangs still in a flat flight seems to rest, but is not down."""
    floor = float(np.percentile(lowest, 3))
    if -_SUNK * leg < floor < 0 <= max(lowest[0], lowest[-1]):  # a keyed foot may dip through its floor
        floor = 0.0
    for first, last in _spans(lowest > floor + OFF * leg):
        if lowest[first : last + 1].max() > floor + _CLEAR * leg:
            yield Air(first, last, floor, fit_gravity(com, fps, (first, last)) < _FLAT)


def _hovers(hips: Floats, lowest: Floats, com: Floats, leg: float, fps: float) -> Iterator[Air]:
    """A long, flat time aloft on the spot. Its way up and its way down would pass for two small jumps."""
    for air in _raised_feet(lowest, com, leg, fps):
        on_the_spot = np.ptp(hips[air.takeoff : air.touchdown + 1, ::2], axis=0).max() < _CLEAR * leg
        aloft = np.median(lowest[air.takeoff : air.touchdown + 1]) > air.floor + _CLEAR * leg
        launched = (
            np.diff(com[air.takeoff : air.takeoff + round(0.15 * fps) + 2, 1]).max() * fps > LAUNCH * leg
        )
        if (
            air.flat
            and on_the_spot
            and aloft
            and launched
            and air.touchdown - air.takeoff > LONGEST_ARC * fps
        ):
            yield air._replace(sure=True)
