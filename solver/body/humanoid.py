"""Which joint of a skeleton plays which part of a human body."""

from typing import NamedTuple

SIDES = ("left", "right")


class Leg(NamedTuple):
    """Joint indices. Twist bones may lie between them. Without toes, `ball` is the foot's End Site."""

    hip: int
    knee: int
    ankle: int
    ball: int


class Arm(NamedTuple):
    """Joint indices; `shoulder` is where the upper arm starts, not the collarbone."""

    shoulder: int
    elbow: int
    wrist: int


class Humanoid(NamedTuple):
    """Joint indices. Pairs are (left, right).

    hips: the lowest joint that has both legs and the spine below it.
    spine: the joints after the hips, up to and including the one where the arms branch off.
    neck: the first joint after that towards the head; the head itself where there is no other.
    """

    hips: int
    spine: tuple[int, ...]
    neck: int
    head: int
    legs: tuple[Leg, Leg]
    arms: tuple[Arm, Arm]

    @property
    def chest(self) -> int:
        """The joint at which the arms branch off."""
        return self.spine[-1] if self.spine else self.hips
