"""Seeded levels that mix every kind of obstacle, and a scripted player who crosses them."""

from typing import NamedTuple

import numpy as np

from hangtime import Level
from precompute.levels.solids import Solids

KINDS = ("stairs", "ramp", "kerb", "gap", "box", "drop", "stones", "wall")
_HALF_WIDTH = 2.5
_DEPTH = 3.5
_STONE = 0.5


class Course(NamedTuple):
    """waypoints: (n, 3). lips: (point, direction) of each edge or face that needs the button."""

    solids: Solids
    waypoints: list
    lips: list
    kinds: list

    @property
    def level(self):
        return Level(*self.solids.mesh())


def _deck(frame, length, back=0.0):
    frame.box((-_HALF_WIDTH, _HALF_WIDTH), (-_DEPTH, 0), (-back, length))
    return frame.at((0, 0, length))


def _lip(course, frame, z=0.0, x=0.0):
    point = frame.to_world((x, 0, z))
    course.lips.append((point, frame.to_world((x, 0, z + 1)) - point))


def _stones(course, frame, random):
    z = 0.0
    _lip(course, frame)
    for _ in range(random.integers(2, 5)):
        z += random.uniform(0.7, 1.5)
        x = random.uniform(-0.25, 0.25)
        frame.box((x - _STONE / 2, x + _STONE / 2), (-_DEPTH, 0), (z, z + _STONE))
        course.waypoints.append(frame.to_world((x, 0, z + _STONE / 2)))
        z += _STONE
        _lip(course, frame, z, x)
    return frame.at((0, 0, z + random.uniform(0.7, 1.5)))


def _obstacle(course, frame, kind, random):
    """Returns the frame on its far side."""
    across = -_HALF_WIDTH, _HALF_WIDTH
    sign = random.choice((-1, 1))
    if kind == "stairs":
        riser = sign * random.uniform(0.14, 0.2)
        return frame.at(frame.stairs(across, int(random.integers(3, 11)), riser, random.uniform(0.26, 0.36)))
    if kind == "ramp":
        length = random.uniform(2, 6)
        return frame.at(frame.ramp(across, length, sign * length * np.tan(np.radians(random.uniform(8, 20)))))
    if kind == "kerb":
        return frame.at((0, sign * random.uniform(0.08, 0.2), 0))
    if kind == "drop":
        return frame.at((0, -random.uniform(0.4, 1.5), 0))
    if kind == "stones":
        return _stones(course, frame, random)
    if kind == "wall":
        frame.wall((sign * 1.2, -3), (-sign * 0.6, 0), (-0.1, 2.5))
        frame.wall((sign * 1.2, -3), (sign * _HALF_WIDTH, -3.2), (-0.1, 2.5))
        course.waypoints.append(frame.to_world((-sign * 1.2, 0, 0.3)))
        return frame
    _lip(course, frame)
    return frame.at((0, random.uniform(0.35, 0.6), 0) if kind == "box" else (0, 0, random.uniform(0.8, 3.0)))


def generated_course(seed, count=8):
    random = np.random.default_rng(seed)
    solids = Solids(random.uniform(-30, 30, 3), random.uniform(0, 2 * np.pi))
    course = Course(solids, [solids.to_world((0, 0, 0))], [], list(random.permutation(KINDS)[:count]))
    frame = _deck(solids, 1.0, back=2.0)
    for kind in course.kinds:
        frame = _deck(
            frame, random.uniform(7, 9) if kind in ("gap", "stones", "wall") else random.uniform(5, 8)
        )
        x = 0.0 if kind == "stones" else random.uniform(-1.0, 1.0)
        if kind != "wall":
            course.waypoints.append(frame.to_world((0.7 * x, 0, -2.5)))
        frame = _obstacle(course, frame, kind, random)
        if kind != "wall":
            course.waypoints.append(frame.to_world((x + random.uniform(-0.3, 0.3), 0, 1.0)))
    frame = _deck(frame, 12.0)
    course.waypoints.append(frame.to_world((0, 0, -6.0)))
    return course


class ScriptedPlayer:
    """Steers for a point ahead on the line, and presses somewhere in the last 2.5 m before each lip.

    Like any player, it presses again if it is left standing at one; `retries` counts those.
    """

    def __init__(self, course, seed):
        self.random = np.random.default_rng(seed)
        self.line = np.array(course.waypoints)[:, ::2]
        self.marks = np.r_[0, np.cumsum(np.linalg.norm(np.diff(self.line, axis=0), axis=1))]
        self.gone = 0.0
        self.lips = list(course.lips)
        self.pace = self.random.choice((0.85, 1.0, 1.0))
        self.notice = self.random.uniform(0.5, 2.5)
        self.release = -1.0
        self.awaits_take_off = False
        self.was_jumping = False
        self.last_moved = 0.0
        self.retries = 0

    @property
    def has_finished(self):
        return self.gone > self.marks[-1] - 1.0

    def _on_line(self, gone):
        return np.array([np.interp(gone, self.marks, axis) for axis in self.line.T])

    def _press(self, time):
        self.release = time + self.random.uniform(0.1, 0.5)
        self.notice = self.random.uniform(0.6, 2.5)
        self.awaits_take_off = True
        self.last_moved = time

    def __call__(self, time, character):
        """The stick and the button."""
        position = np.array(character.position)
        speed = np.hypot(*character.velocity[::2])
        way = self._on_line(self.gone + 0.2) - self._on_line(self.gone)
        self.gone += max((position[::2] - self._on_line(self.gone)) @ way / np.linalg.norm(way), 0.0)
        self.awaits_take_off &= self.was_jumping or not character.jumping
        self.was_jumping = character.jumping
        if speed > 0.4:
            self.last_moved = time
        if self.lips and time > self.release + 0.05 and not self.awaits_take_off:
            point, across = self.lips[0]
            if np.linalg.norm((point - position)[::2]) < 4.0 and (point - position) @ across < self.notice:
                self.lips.pop(0)
                self._press(time)
        if time > self.last_moved + 1.5:
            self.retries += 1
            self._press(time)
        stick = self._on_line(self.gone + 1.3 + 0.55 * speed) - position[::2]
        return tuple(self.pace * stick / np.linalg.norm(stick)), time < self.release


def cluttered_level(seed):
    """A walled yard full of boxes, pillars, stairs, ramps, low roofs and thin walls."""
    random = np.random.default_rng(seed)
    solids = Solids((0, 0, 0), random.uniform(0, 2 * np.pi))
    solids.box((-13, 13), (-1, 0), (-13, 13))
    for turn in range(4):
        solids.at((0, 0, 0), turn * np.pi / 2).box((-13, 13), (-1, 6), (12, 13))
    for x in range(-10, 11, 4):
        for z in range(-10, 11, 4):
            frame = solids.at(
                (x + random.uniform(-0.7, 0.7), 0, z + random.uniform(-0.7, 0.7)), random.uniform(0, 7)
            )
            half = random.uniform(0.4, 1.0)
            kind = random.integers(8)
            if kind < 2:
                frame.box((-half, half), (-0.5, random.choice((0.12, 0.2, 0.45, 0.6, 1.0, 2.5))), (-0.7, 0.7))
            elif kind == 2:
                frame.stone((0, 0), half, (-0.5, 3))
            elif kind == 3:
                frame.at((0, 0, -0.7)).stairs((-half - 0.3, half + 0.3), 5, 0.18, 0.28)
            elif kind == 4:
                frame.at((0, 0, -1)).ramp((-half - 0.3, half + 0.3), 2, random.choice((0.4, 0.7, 1.8)))
            elif kind == 5:
                low = random.choice((1.3, 2.3))
                frame.box((-half, half), (low, low + 0.3), (-0.8, 0.8))
            elif kind == 6:
                frame.wall((-1.2, 0), (1.2, 0), (-0.5, 2.2), 0.1)
    return solids
