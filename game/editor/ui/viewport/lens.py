"""Between the 3D view and the mouse."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.editor.ui.widgets import Box
from game.render.camera import Camera
from solver.body.arrays import Floats

Drag = Callable[[Floats], None]
"""Told where the mouse is, every frame until the button is let go."""

_HORIZON = 40.0  # metres; a line of sight that meets the floor further off says nothing useful


class Lens(NamedTuple):
    camera: Camera
    box: Box

    def project(self, points: ArrayLike) -> Floats:
        """(..., 2); what is behind the eye is put far off the screen."""
        seen = self.camera.project(points, self.box[2:])
        return np.where(seen[..., 2:] > 0, seen[..., :2] + self.box[:2], -1e4)

    def sees(self, points: Floats) -> bool:
        flat = self.project(points) - self.box[:2]
        return bool(((flat > 0) & (flat < self.box[2:])).all())

    def on_level(self, mouse: Floats, height: float) -> Floats | None:
        point = self.camera.unproject(tuple(mouse - self.box[:2]), self.box[2:], height)
        return point if point is not None and math.dist(point, self.camera.eye) < _HORIZON else None

    def metres_per_unit(self, point: Floats) -> float:
        ends = self.project([point, point + 0.01 * self.camera.axes[0]])
        return 0.01 / max(math.dist(*ends), 1e-3)

    def slide(self, point: Floats, grabbed: Floats, apply: Callable[[Floats], None]) -> Drag:
        """`apply` gets how far `point` has gone over its level plane."""
        offset = self.project(point) - grabbed

        def drag(mouse: Floats) -> None:
            if (now := self.on_level(mouse + offset, point[1])) is not None:
                apply((now - point) * (1, 0, 1))

        return drag

    def lift(self, point: Floats, grabbed: Floats, apply: Callable[[float], None]) -> Drag:
        """`apply` gets the metres by which `point` has risen."""
        scale = self.metres_per_unit(point) / max(self.camera.axes[1, 1], 0.4)
        return lambda mouse: apply(float(scale * (grabbed[1] - mouse[1])))

    def turn(self, centre: Floats, grabbed: Floats, apply: Callable[[float], None]) -> Drag:
        """`apply` gets the degrees swept about +Y, which go on counting past a full turn."""
        swept, last = 0.0, None

        def drag(mouse: Floats) -> None:
            nonlocal swept, last
            if (point := self.on_level(mouse, centre[1])) is not None:
                bearing = math.atan2(*(point - centre)[::2])
                swept += 0.0 if last is None else math.remainder(bearing - last, math.tau)
                last = bearing
                apply(math.degrees(swept))

        drag(grabbed)
        return drag
