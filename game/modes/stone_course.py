"""Courses of stepping stones."""

import math
from typing import NamedTuple

import numpy as np

from solver.control.hop.controller import Point

_STONES = 36
_ISLAND_RADIUS = 1.0
_LEAST_GAP = 0.1  # between any two stones, like every length here a share of the longest jump


class Stone(NamedTuple):
    """aim: where to land; the centre, except on an island. A loose stone sinks soon after it is landed on."""

    centre: Point
    radius: float
    aim: Point
    loose: bool = False

    def holds(self, point: Point) -> bool:
        return math.dist(point, self.centre) <= self.radius


def generate_course(random: np.random.Generator, longest_jump: float) -> list[Stone]:
    """From an island at the origin, towards +Z, to another. Each aim is within one jump of the one before.

    The stones shrink, the path zigzags more, and more of them are loose.
    """
    island = _ISLAND_RADIUS * longest_jump
    course = [Stone((0.0, -0.55 * island), island, (0.0, 0.0))]
    for index in range(_STONES):
        course.append(_next_stone(course, index / (_STONES - 1), random, longest_jump))
    x, z = course[-1].centre
    aim = z + 0.95 * longest_jump
    return [*course, Stone((x, aim + 0.6 * island), island, (x, aim))]


def _next_stone(course: list[Stone], difficulty: float, random: np.random.Generator, jump: float) -> Stone:
    (x, z), radius = course[-1].aim, jump * (0.39 - 0.14 * difficulty)
    loose = difficulty > 0.3 and random.random() < 0.75 * difficulty
    while True:  # straight on always fits
        heading = random.uniform(-1, 1) * math.radians(50 + 45 * difficulty) * (0.0 < difficulty < 1.0)
        length = jump * random.uniform(0.86, 0.96)
        centre = x + length * math.sin(heading), z + length * math.cos(heading)
        gaps = (math.dist(centre, stone.centre) - stone.radius - radius for stone in course)
        if centre[1] > z + 0.05 * jump and min(gaps) > _LEAST_GAP * jump:
            return Stone(centre, radius, centre, loose)
