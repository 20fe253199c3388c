"""The gymnast: flies a skill, sinks into the bed, and is thrown into the next, with no break in velocity."""

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from game.modes.trampoline.phases import Flight, Glide, State, facing
from game.modes.trampoline.skills import BOUNCE, TO_FEET, Skill
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import angle_values, pose
from solver.body.arrays import Floats
from solver.body.kinematics import forward_kinematics
from solver.body.momentum import GRAVITY, centre_of_mass

BED_HEIGHT = 1.15  # metres
PRESS_TIME = 0.16  # seconds from touchdown to the bottom, and as long again to take-off
_SOLE = 0.025  # metres of flesh and shoe below the lowest joint
_ON_FEET = {
    "lean": 10,
    "spine": 4,
    "hip": 36,
    "hip_out": 2,
    "knee": 48,
    "ankle": -22,
    "arm": 125,
    "arm_out": 24,
    "elbow": 14,
    "shrug": 6,
}
_ON_HANDS = {
    "lean": 180,
    "head": -25,
    "hip": 12,
    "knee": 18,
    "ankle": 45,
    "arm": 160,
    "arm_out": 10,
    "elbow": 40,
    "wrist": -50,
}


class Phase(Enum):
    FLYING = auto()
    SINKING = auto()
    RISING = auto()


class Posture(NamedTuple):
    """World `positions` (joints, 3) and `rotations` (joints, 4), and the centre of mass (3,)."""

    positions: Floats
    rotations: Floats
    centre: Floats


class Gymnast:
    """The caller advances it by at most `time_left`, and starts the next phase when that runs out."""

    def __init__(self, speed: float) -> None:
        self.body, self.time = bundled_body(), 0.0
        self.flight = self._plan(BOUNCE, 0.0, speed)
        self._begin(Phase.FLYING, self.flight)
        self.advance(0.2 * self.flight.duration)

    @property
    def time_left(self) -> float:
        return self._move.duration - self.time

    @property
    def inverted(self) -> bool:
        """Whether the latest flight ends on the hands."""
        return self.flight.skill.halves[0] % 2 == 1 and self.flight.skill != TO_FEET

    def advance(self, dt: float) -> None:
        self.time = self._move.duration if dt >= self.time_left else self.time + dt
        self.posture = self._posed(*self._move.at(self.time))

    def _posed(self, centre: Floats, rotations: Floats) -> Posture:
        positions, world = forward_kinematics(self.body.skeleton, np.zeros(3), rotations)
        return Posture(positions + centre - centre_of_mass(self.body.mass, positions, world), world, centre)

    def touch_down(self) -> None:
        """The bed is a spring: the centre of mass follows a quarter of a sine wave down."""
        landing, heading = self.flight.state(-1), self.flight.heading + self.flight.skill.turn
        rotations = facing(heading, pose(self.body, angle_values(_ON_HANDS if self.inverted else _ON_FEET)))
        centre = self._standing_centre(rotations)
        centre[1] = landing.centre[1] + landing.velocity[1] * PRESS_TIME * 2 / math.pi
        rates = np.zeros_like(rotations)
        if not self.inverted:  # the arms swing on through the bottom, towards overhead
            shoulders = [arm.shoulder for arm in self.body.humanoid.arms]
            rates[shoulders] = _rate_through(landing.rotations, rotations, BOUNCE.baked.rotations[0])[
                shoulders
            ]
        self._bottom = State(centre, np.zeros(3), rotations, rates)
        self._begin(Phase.SINKING, Glide(landing, self._bottom, PRESS_TIME))

    def push_off(self, skill: Skill, speed: float) -> None:
        self.flight = self._plan(skill, (self.flight.heading + self.flight.skill.turn) % math.tau, speed)
        take_off = self.flight.state(0)
        rise = take_off.centre[1] - self._bottom.centre[1]
        self._begin(Phase.RISING, Glide(self._bottom, take_off, math.pi / 2 * rise / speed))

    def take_off(self) -> None:
        self._begin(Phase.FLYING, self.flight)

    def _begin(self, phase: Phase, move: Flight | Glide) -> None:
        self.phase, self._move, self.time = phase, move, 0.0

    def _plan(self, skill: Skill, heading: float, speed: float) -> Flight:
        """From the middle of the bed to the middle of the bed."""
        start, end = map(self._standing_centre, facing(heading, skill.baked.rotations[[0, -1]]))
        duration = (speed + math.sqrt(speed**2 + 2 * GRAVITY * (start[1] - end[1]))) / GRAVITY
        velocity = (end - start) / duration
        velocity[1] = speed
        return Flight(skill, heading, start, velocity, duration)

    def _standing_centre(self, rotations: Floats) -> Floats:
        """Where the centre of mass is when this pose just touches the middle of the bed."""
        return np.subtract((0.0, BED_HEIGHT, 0.0), support(self._posed(np.zeros(3), rotations).positions))


def support(positions: Floats) -> Floats:
    """The point (3,) under the lowest joints, feet or hands, where they would press on the bed."""
    lowest = positions[:, 1].min()
    x, _, z = np.average(positions, 0, np.exp((lowest - positions[:, 1]) / 0.05))
    return np.array([x, lowest - _SOLE, z])


def _rate_through(before: Floats, now: Floats, after: Floats) -> Floats:
    before, after = (q * np.copysign(1.0, (q * now).sum(-1, keepdims=True)) for q in (before, after))
    return np.asarray((after - before) / (2 * PRESS_TIME))
