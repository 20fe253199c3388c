"""The skills on offer, what each is worth, and which button picks it."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from game.input.controls import Action
from precompute.tools.flight.baked import BakedSkill, load_skills


class Skill(NamedTuple):
    """name: of its baked flight. least_speed: at take-off, m/s. bonus: tenths, for a straight body."""

    name: str
    title: str
    least_speed: float = 0.0
    bonus: int = 0

    @property
    def baked(self) -> BakedSkill:
        return _baked()[self.name]

    @property
    def halves(self) -> tuple[int, int]:
        """Half somersaults and half twists."""
        somersaults, twists = np.abs(np.round(2 * self.baked.turns))
        return int(somersaults), int(twists)

    @property
    def difficulty(self) -> float:
        """As in competition: a tenth for each quarter somersault, whole somersault and half twist."""
        somersaults, twists = self.halves
        return (2 * somersaults + somersaults // 2 + twists + self.bonus) / 10

    @property
    def turn(self) -> float:
        """By how much it changes the gymnast's heading."""
        return math.pi * self.halves[1]


BOUNCE = Skill("straight-jump", "Bounce")
TO_FEET = Skill("hands-to-feet", "To the feet")
LOWEST_SPEED, TOP_SPEED = 5.0, 10.0
# Each tap of a button moves on to its next skill.
GROUPS = {
    Action.TRICK1: (
        Skill("back-tuck", "Back tuck", LOWEST_SPEED),
        Skill("back-layout", "Back layout", 6.5, bonus=1),
        Skill("double-back-tuck", "Double back", 8.5),
    ),
    Action.TRICK2: (
        Skill("barani", "Barani", 6.5),
        Skill("rudi", "Rudi", 7.5),
        Skill("rudi-out", "Rudi-out", 9.0),
    ),
    Action.TRICK3: (Skill("half-in-one-and-a-half", "Half-in 1½", 8.0),),
}
GROUP_TITLES = {Action.TRICK1: "Back", Action.TRICK2: "Twist", Action.TRICK3: "Half-in"}


def after_tap(button: Action, chosen: Skill) -> Skill:
    """Past a button's last skill comes the plain bounce."""
    group = GROUPS[button]
    return (*group, BOUNCE)[group.index(chosen) + 1] if chosen in group else group[0]


_baked = cache(load_skills)
