"""The roles that a phase can have. A phase is a stretch of time with one set of feet down."""

from typing import NamedTuple

import numpy as np

LEFT_FOOT, RIGHT_FOOT = range(2)
(
    STAND,
    WALK_DOUBLE,
    WALK_SINGLE,
    RUN_STANCE,
    RUN_FLIGHT,
    LEAP_PUSH,
    LEAP_FLIGHT,
    LEAP_LANDING,
    VAULT_FLIGHT,
    CROUCH,
    JUMP_PUSH,
    JUMP_FLIGHT,
    JUMP_LANDING,
    RISE,
    FALL,
) = range(15)


class Role(NamedTuple):
    """feet: how many bear. A single one is the phase's `side`; in a walk, that is the newer of two.

    pressure: how far ahead of the ball the weight rests at the phase's start and end, in leg lengths.
    """

    name: str
    feet: int
    pressure: tuple[float, float] = (0.0, 0.0)


ROLES = (
    Role("stand", 2, (-0.075, -0.075)),
    Role("walk_double", 2, (0.04, -0.11)),
    Role("walk_single", 1, (-0.11, 0.04)),
    Role("run_stance", 1, (-0.04, 0.06)),
    Role("run_flight", 0),
    Role("leap_push", 1, (-0.09, 0.05)),
    Role("leap_flight", 0),
    Role("leap_landing", 1, (-0.04, 0.05)),
    Role("vault_flight", 0),
    Role("crouch", 2, (-0.075, -0.075)),
    Role("jump_push", 2, (-0.075, -0.02)),
    Role("jump_flight", 0),
    Role("jump_landing", 2, (-0.04, -0.075)),
    Role("rise", 2, (-0.075, -0.075)),
    Role("fall", 0),
)
# The same, as kernels read it.
FEET_DOWN = np.array([role.feet for role in ROLES])
FIRST_PRESSURE = np.array([role.pressure[0] for role in ROLES])
LAST_PRESSURE = np.array([role.pressure[1] for role in ROLES])
IS_JUMP = np.isin(
    np.arange(len(ROLES)), (LEAP_FLIGHT, VAULT_FLIGHT, JUMP_FLIGHT)
)  # a flight longer than a run's
IS_AIRBORNE = IS_JUMP | (np.arange(len(ROLES)) == FALL)


class Beat(NamedTuple):
    """One phase of a move."""

    role: int
    side: int = LEFT_FOOT

    @property
    def bears(self) -> tuple[bool, bool]:
        feet = ROLES[self.role].feet
        alone = feet == 1
        return feet == 2 or (alone and self.side == LEFT_FOOT), feet == 2 or (
            alone and self.side == RIGHT_FOOT
        )


class Kind(NamedTuple):
    """A kind of move: its phases when it starts on the left foot, and whether it repeats."""

    beats: tuple[Beat, ...]
    loops: bool


def _stride(*roles: int) -> Kind:
    return Kind(tuple(Beat(role, side) for side in (LEFT_FOOT, RIGHT_FOOT) for role in roles), True)


KINDS = {
    "idle": Kind((Beat(STAND),), True),
    "walk": _stride(WALK_DOUBLE, WALK_SINGLE),
    "run": _stride(RUN_STANCE, RUN_FLIGHT),
    "leap": Kind((Beat(LEAP_PUSH), Beat(LEAP_FLIGHT), Beat(LEAP_LANDING, RIGHT_FOOT)), False),
    "vault": Kind((Beat(VAULT_FLIGHT),), False),
    "jump": Kind(tuple(map(Beat, (CROUCH, JUMP_PUSH, JUMP_FLIGHT, JUMP_LANDING, RISE))), False),
    "fall": Kind((Beat(FALL),), True),
}
GAITS = ("walk", "run")

# What is added to a role's poses, each in proportion to how much the moment calls for it.
VARIATIONS = ("drive", "brake", "inside", "outside", "climb", "descend", "gentle")
DRIVE, BRAKE, INSIDE, OUTSIDE, CLIMB, DESCEND, GENTLE = range(len(VARIATIONS))
