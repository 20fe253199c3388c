"""A course in play: which stones are sinking, and how it all looks."""

import math

import numpy as np

from game.modes.jumper import on_floor
from game.modes.stone_course import generate_course
from game.render import palette
from game.render.scene import Ground, Mark, Marker, Prop, Scene, Shape
from solver.body import rotations as rot
from solver.control.hop.controller import Point

WATER_LEVEL = -0.14
_HEIGHT = 0.6
_TREMBLING, _RISES_AFTER = 1.5, 4.0  # seconds after a loose stone is landed on
_LOOSE_COLOUR = (0.93, 0.5, 0.33)


class Lake:
    def __init__(self, random: np.random.Generator, longest_jump: float) -> None:
        self.stones = generate_course(random, longest_jump)
        self.last = len(self.stones) - 1
        self._turns = rot.yaw(random.uniform(0, math.tau, len(self.stones)))
        self._trodden: dict[int, float] = {}
        self._time = 0.0

    def step(self, dt: float) -> None:
        self._time += dt
        self._trodden = {index: age + dt for index, age in self._trodden.items() if age < _RISES_AFTER}

    def tread(self, index: int) -> None:
        if self.stones[index].loose:
            self._trodden.setdefault(index, 0.0)

    def restore(self) -> None:
        self._trodden.clear()

    def has_sunk(self, index: int) -> bool:
        return self._trodden.get(index, 0.0) > _TREMBLING

    def stone_under(self, point: Point) -> int | None:
        holding = (index for index, stone in enumerate(self.stones) if stone.holds(point))
        return next((index for index in holding if not self.has_sunk(index)), None)

    def firm_stone_before(self, index: int) -> int:
        return next(earlier for earlier in range(index, -1, -1) if not self.stones[earlier].loose)

    def draw(self, scene: Scene, wanted: int | None) -> None:
        """A ring marks the `wanted` stone."""
        scene.ground, scene.ground_height = Ground.WATER, WATER_LEVEL
        for index, stone in enumerate(self.stones):
            x, z = stone.centre
            age = self._trodden.get(index, 0.0)
            x += 0.012 * min(age, 1.0) * math.sin(60 * age)
            depth = min(2.0 * max(min(age - _TREMBLING, _RISES_AFTER - age), 0.0), 1.0)
            size, colour = 2 * stone.radius, _LOOSE_COLOUR if stone.loose else palette.SAND
            place = (x, -_HEIGHT / 2 - depth, z)
            scene.props.append(Prop(Shape.STONE, place, (size, _HEIGHT, size), colour, self._turns[index]))
        if wanted is not None:
            stone, pulse = self.stones[wanted], 0.62 + 0.06 * math.sin(7 * self._time)
            radius = pulse * min(stone.radius, self.stones[1].radius)
            scene.markers.append(Marker(Mark.RING, on_floor(stone.aim), radius, palette.INK))
        self._draw_finish(scene)

    def _draw_finish(self, scene: Scene) -> None:
        (x, z), half = self.stones[-1].centre, 0.75 * self.stones[-1].radius
        for side in (-half, half):
            scene.props.append(Prop(Shape.CYLINDER, (x + side, 1.3, z), (0.07, 2.6, 0.07), palette.CREAM))
        cell = half / 4
        for column in range(8):
            for row in range(2):
                place = (x + (column - 3.5) * cell, 2.55 - (row + 0.5) * cell, z)
                colour = (palette.CREAM, palette.INK)[(row + column) % 2]
                scene.props.append(Prop(Shape.BOX, place, (cell, cell, 0.03), colour))
