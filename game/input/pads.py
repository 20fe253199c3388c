"""Gamepads: through SDL's mapping where it has one, and by the commonest layout where it has not."""

import os
from contextlib import suppress
from pathlib import Path

import pygame
from pygame._sdl2 import controller

from game import sdl
from game.input.bindings import Bindings
from game.input.controls import CENTRED, Stick
from game.input.device import Device
from game.storage.settings import Settings
from precompute.io.formats.text.decoding import read_text
from precompute.io.notes import note
from solver.body.errors import InputError

BUTTONS = (
    *("a", "b", "x", "y", "back", "guide", "start", "leftstick", "rightstick"),
    *("leftshoulder", "rightshoulder", "dpup", "dpdown", "dpleft", "dpright"),
)
_UNMAPPED_BUTTONS = (
    *("a", "b", "x", "y", "leftshoulder", "rightshoulder", "lefttrigger", "righttrigger", "back", "start"),
)
_TRIGGER_PULLED = 0.6  # some drivers report an untouched trigger as half pressed
_FULL_AXIS = 32767
_STYLES = {
    "playstation": ("playstation", "dualshock", "dualsense", "ps3", "ps4", "ps5", "sony"),
    "nintendo": ("nintendo", "switch", "joy-con"),
}


class UnmappedPad(Device):
    """Only the first two axes are read: which of the rest are sticks and which triggers differs by pad."""

    style = "unmapped"
    accept_inputs = frozenset({"a", "start"})
    back_inputs = frozenset({"b"})
    button_names: tuple[str, ...] = _UNMAPPED_BUTTONS
    button_events = (pygame.JOYBUTTONDOWN, pygame.JOYBUTTONUP)

    def __init__(self, joystick: pygame.joystick.JoystickType) -> None:
        super().__init__()
        self._joystick = joystick
        self._seen_centred = False

    def bindings(self, settings: Settings) -> Bindings:
        return settings.pad

    def handle(self, event: pygame.Event) -> None:
        if event.type in self.button_events:
            known = event.button < len(self.button_names)
            name = self.button_names[event.button] if known else f"button {event.button + 1}"
            self.set_input(name, event.type == self.button_events[0])
        elif event.type == pygame.JOYHATMOTION and self.style == "unmapped":
            x, y = event.value
            for name, down in (("dpright", x > 0), ("dpleft", x < 0), ("dpup", y > 0), ("dpdown", y < 0)):
                self.set_input(name, down)

    def sticks(self) -> tuple[Stick, Stick]:
        if self._joystick.get_numaxes() < 2:
            return CENTRED, CENTRED
        x, y = self._joystick.get_axis(0), -self._joystick.get_axis(1)
        # Pedals and tilt sensors also call themselves joysticks, and rest far from the centre.
        self._seen_centred |= abs(x) < 0.4 and abs(y) < 0.4
        return ((x, y) if self._seen_centred else CENTRED), CENTRED

    def rumble(self, strength: float) -> None:
        with suppress(pygame.error):  # unplugged since the last frame
            self._joystick.rumble(strength, strength**2, round(60 + 120 * strength))

    def close(self) -> None:
        self._joystick.quit()


class MappedPad(UnmappedPad):
    button_names = BUTTONS
    button_events = (pygame.CONTROLLERBUTTONDOWN, pygame.CONTROLLERBUTTONUP)

    def __init__(self, joystick: pygame.joystick.JoystickType, mapped: controller.Controller) -> None:
        super().__init__(joystick)
        self._mapped, name = mapped, (mapped.name or "").lower()
        self.style = next((style for style, words in _STYLES.items() if any(map(name.count, words))), "xbox")

    def sticks(self) -> tuple[Stick, Stick]:
        x, y, right_x, right_y = map(self._axis, range(4))
        return (x, -y), (right_x, -right_y)

    def refresh(self, settings: Settings) -> None:
        self.set_input("lefttrigger", self._axis(pygame.CONTROLLER_AXIS_TRIGGERLEFT) > _TRIGGER_PULLED)
        self.set_input("righttrigger", self._axis(pygame.CONTROLLER_AXIS_TRIGGERRIGHT) > _TRIGGER_PULLED)
        super().refresh(settings)

    def close(self) -> None:
        self._mapped.quit()
        super().close()

    def _axis(self, axis: int) -> float:
        return self._mapped.get_axis(axis) / _FULL_AXIS


def load_mappings(path: Path) -> None:
    """The user's own mappings, if there are any. Call it before the pads are opened."""
    if os.path.isfile(path):
        try:
            sdl.add_pad_mappings(read_text(path))
        except InputError as error:
            note(str(error))


def open_pad(joystick: pygame.joystick.JoystickType, device_index: int) -> UnmappedPad:
    if controller.is_controller(device_index):
        return MappedPad(joystick, controller.Controller(device_index))
    return UnmappedPad(joystick)


def unmapped_number(name: str) -> str:
    """The number that such a pad usually prints on the button."""
    return str(_UNMAPPED_BUTTONS.index(name) + 1) if name in _UNMAPPED_BUTTONS else name
