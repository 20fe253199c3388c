"""Splitting a clip into ground stages and flights, and fitting gravity to the flights."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.body.arrays import Bools, Floats, runs
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.momentum import GRAVITY, centre_of_mass
from solver.body.motion import Motion
from solver.spacetime.clip.contacts import find_contacts
from solver.spacetime.clip.curves import on_ground

Span = tuple[int, int]
LONGEST_REBOUND = 0.8  # s; a longer stage between two flights is a pause
BELIEVABLE = 7.0, 13.8  # m/s² fitted to a flight; good captures give 9.2 to 12
SHORTEST_GROUND = 0.045  # s before the first flight and after the last; less leaves nothing to push with
_SHORTEST_FLIGHT = 0.12  # s
_LONGEST_FLIGHT = 2.5  # s; a longer gap is a foot that was never seen to rest, not a jump
_RATE_FACTORS = 1, 0.5, 2, 0.25, 4, 5
_LEAST_RISE = 0.06  # leg lengths


class Staging(NamedTuple):
    """contacts: (frames, 2). flights: each one's take-off and touchdown frame, both still on the ground.

    The brief flights of running steps stay inside a ground stage, so that stages and flights are
    the ones a person would count.
    """

    contacts: Bools
    flights: tuple[Span, ...]

    @property
    def stages(self) -> list[Span]:
        """Each ground stage's first and last frame."""
        edges = [0, *(frame for flight in self.flights for frame in flight), len(self.contacts) - 1]
        return list(zip(edges[::2], edges[1::2], strict=True))


def find_stages(
    body: Body,
    motion: Motion,
    flights: Sequence[Span] | None = None,
    within: slice = slice(None),
    other_rates: bool = True,
) -> Staging:
    """Of the frames `within`, counted from their first; the others only help to see the contacts.

    `flights` overrides the take-offs and touchdowns that would be found. With `other_rates`, the
    motion's frame rate is in doubt.
    """
    positions, world = motion.world()
    com, first = centre_of_mass(body.mass, positions, world), None
    if flights is not None:
        return _with_flights(find_contacts(body, positions, com, motion.fps)[within], flights)
    # Contacts are found by speed, so a wrong frame rate can hide them. Try others, and keep one that fits.
    for factor in _RATE_FACTORS if other_rates else (1,):
        fps = factor * motion.fps
        contacts = find_contacts(body, positions, com, fps)[within]
        staging = Staging(contacts, _find_flights(body, contacts, positions[within], com[within], fps))
        first = first or staging
        for flight in staging.flights:
            believable = BELIEVABLE[0] <= fit_gravity(com[within], fps, flight) <= BELIEVABLE[1]
            if believable and (factor <= 2 or really_rises(body, com[within], flight)):
                return staging
    return first or staging


def really_rises(body: Body, com: Floats, flight: Span) -> bool:
    """Well above both of its ends, unlike a drop or a step; only such a flight tells the frame rate."""
    takeoff, touchdown = flight
    heights = com[takeoff : touchdown + 1, 1]
    return bool(heights.max() - max(heights[0], heights[-1]) > _LEAST_RISE * body.leg_length)


def _find_flights(
    body: Body, contacts: Bools, positions: Floats, com: Floats, fps: float
) -> tuple[Span, ...]:
    floor = positions[:, [leg.ball for leg in body.humanoid.legs], 1].min(1)
    hands = positions[:, [arm.wrist for arm in body.humanoid.arms], 1].min(1)
    gravities = {
        (a - 1, b + 1): fit_gravity(com, fps, (a - 1, b + 1))
        for a, b in runs(~on_ground(contacts))
        if min(a, len(contacts) - 1 - b) / fps >= SHORTEST_GROUND
        and _SHORTEST_FLIGHT <= (b - a + 2) / fps <= _LONGEST_FLIGHT
        and hands[(a + b) // 2] > min(floor[a - 1], floor[b + 1]) + 0.35 * body.leg_length  # not a cartwheel
    }
    least = max(1.5, 0.4 * min(max(gravities.values(), default=0.0), GRAVITY))
    jumps = [gap for gap, gravity in gravities.items() if gravity > least]
    stride = max(0.22 * fps, 0.6 * max((b - a for a, b in jumps), default=0))
    return tuple((a, b) for a, b in jumps if b - a > stride or not changes_foot(contacts, (a, b)))


def changes_foot(contacts: Bools, gap: Span) -> bool:
    """Whether it leaves from one foot alone and lands on the other alone, as a running step does."""
    before = contacts[max(gap[0] - 2, 0) : gap[0] + 1].any(0)
    after = contacts[gap[1] : gap[1] + 3].any(0)
    return not (before & after).any()


def _with_flights(found: Bools, flights: Sequence[Span]) -> Staging:
    staging = Staging(found.copy(), tuple(flights))
    if np.diff(np.ravel(staging.stages)).min() < 2:
        raise InputError(
            "The flights must be in order and inside the frames used, with every take-off and touchdown "
            "at least 2 frames from the next and from the ends."
        )
    for takeoff, touchdown in flights:
        staging.contacts[takeoff + 1 : touchdown] = False
    for first, last in staging.stages:
        stage = staging.contacts[first : last + 1]
        if not stage.any():
            stage[:] = True
        for a, b in runs(~on_ground(stage)):
            running_step = 0 < a <= b < len(stage) - 1 and changes_foot(stage, (a - 1, b + 1))
            if not running_step:
                stage[a : b + 1] = stage[max(a - 3, 0) : b + 4].any(0)
    return staging


def fit_gravity(com: Floats, fps: float, flight: Span) -> float:
    """m/s², from the parabola that best fits the centre of mass (frames, 3) over one flight."""
    takeoff, touchdown = flight
    trim = (touchdown - takeoff) // 8  # the toes may still be pushing at the very ends
    heights = com[takeoff + trim : touchdown - trim + 1, 1]
    return float(-2 * np.polyfit(np.arange(len(heights)) / fps, heights, 2)[0])
