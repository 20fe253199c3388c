"""Where the camera starts, and the stick as it looks from there."""

import cmath
from typing import NamedTuple

from game.input.controls import Stick


class View(NamedTuple):
    """The camera looks across the pitch, yet pushing the stick right must still aim straight to the right."""

    yaw: float
    pitch: float
    distance: float
    focus: tuple[float, float, float]

    def on_pitch(self, stick: Stick) -> Stick:
        return _turned(stick, self.yaw)

    def in_world(self, stick: Stick) -> Stick:
        return _turned(stick, -self.yaw)


def _turned(stick: Stick, angle: float) -> Stick:
    turned = complex(*stick) * cmath.rect(1, angle)
    return turned.real, turned.imag
