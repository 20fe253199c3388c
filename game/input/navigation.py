"""Input as menus want it: single steps, repeated while a direction is held."""

from typing import NamedTuple

from game.input.controls import Action, Stick
from game.input.device import Device
from game.input.devices import Devices

_FIRST_REPEAT, _REPEAT = 0.4, 0.09  # seconds
_PUSHED, _RELEASED = 0.55, 0.3


class Gesture(NamedTuple):
    """across, down: −1, 0 or 1. pointer: the mouse on the overlay, when it has just moved or clicked.

    struck: a device and one input that has just gone down on it.
    """

    across: int = 0
    down: int = 0
    accept: bool = False
    back: bool = False
    pointer: tuple[float, float] | None = None
    clicked: bool = False
    dragging: bool = False
    struck: tuple[Device, str] | None = None


def arrows(devices: Devices) -> Stick:
    """The arrow keys and every d-pad, as (right, up)."""
    names = {name.removeprefix("dp") for device in devices.all for name in device.down | device.struck}
    return ("right" in names) - ("left" in names), ("up" in names) - ("down" in names)


class Navigator:
    def __init__(self) -> None:
        self._direction, self._wait = (0, 0), 0.0

    def read(self, devices: Devices, pointer: tuple[float, float], dt: float, sticks: bool) -> Gesture:
        """Without `sticks`, only the arrow keys and the d-pad count, which leaves the rest to the game."""
        mouse, controls = devices.mouse, devices.controls
        struck = [(device, name) for device in devices.all for name in sorted(device.struck)]
        back = any(name in device.back_inputs for device, name in struck)
        accept = any(name in device.accept_inputs for device, name in struck)
        return Gesture(
            *self._step(*(controls.move if sticks else arrows(devices)), dt),
            accept=accept or (Action.HOP in controls.pressed and not back),
            back=back,
            pointer=pointer if mouse.moved or mouse.clicked else None,
            clicked=mouse.clicked,
            dragging=mouse.down,
            struck=struck[0] if struck else None,
        )

    def _step(self, right: float, up: float, dt: float) -> tuple[int, int]:
        direction = self._direction
        if max(abs(right), abs(up)) < _RELEASED:
            direction = (0, 0)
        elif abs(right) > max(_PUSHED, 1.3 * abs(up)):
            direction = (1 if right > 0 else -1, 0)
        elif abs(up) > max(_PUSHED, 1.3 * abs(right)):
            direction = (0, -1 if up > 0 else 1)
        self._wait -= dt
        if direction == self._direction and self._wait > 0:
            return 0, 0
        self._wait = _REPEAT if direction == self._direction else _FIRST_REPEAT
        self._direction = direction
        return direction
