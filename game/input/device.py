"""What pads and the keyboard have in common, and the keyboard itself."""

import math

import pygame

from game.input.bindings import Bindings
from game.input.controls import CENTRED, Action, Controls, Stick, clipped, without_dead_zone
from game.storage.settings import Settings

_DELIBERATE_TILT = 0.5  # drift stays below this
_DELIBERATE_TRAVEL = 0.25  # and jitter below this


class Device:
    """down: the names of the inputs being held. struck: those that went down during this frame.

    style: whose button pictures suit it. active: whether a person used it during this frame.
    """

    style = "keyboard"
    accept_inputs = frozenset({"return", "enter", "space"})
    back_inputs = frozenset({"escape", "backspace"})

    def __init__(self) -> None:
        self.down: set[str] = set()
        self.struck: set[str] = set()
        self.controls = Controls()
        self.active = False
        self._last_deliberate: tuple[Stick, Stick] | None = None

    def bindings(self, settings: Settings) -> Bindings:
        return settings.keys

    def set_input(self, name: str, down: bool) -> None:
        if down and name not in self.down:
            self.struck.add(name)
        (self.down.add if down else self.down.discard)(name)

    def sticks(self) -> tuple[Stick, Stick]:
        """Left and right, as (right, up), before the dead zone."""
        return CENTRED, CENTRED

    def rumble(self, strength: float) -> None:
        """Only pads can."""

    def refresh(self, settings: Settings) -> None:
        """Turn this frame's inputs into `controls`."""
        sticks, bindings = self.sticks(), self.bindings(settings)
        # A tap that began and ended between two frames still counts for one.
        held = bindings.actions(self.down | self.struck)
        move, face = (without_dead_zone(*stick, settings.dead_zone) for stick in sticks)
        x, y = clipped(
            (Action.RIGHT in held) - (Action.LEFT in held), (Action.UP in held) - (Action.DOWN in held)
        )
        if x or y:
            length = 0.5 if self.down & {"left shift", "right shift"} else 1.0
            move = length * x, length * y
        self.controls = Controls(move, face, held, bindings.actions(self.struck))
        self.active = self._sticks_handled(sticks) or bool(held or self.struck)

    def _sticks_handled(self, sticks: tuple[Stick, Stick]) -> bool:
        before = self._last_deliberate or sticks
        travelled = max(map(math.dist, sticks, before)) > _DELIBERATE_TRAVEL
        self._last_deliberate = sticks if travelled else before
        return travelled or max(math.hypot(*stick) for stick in sticks) > _DELIBERATE_TILT


class Keyboard(Device):
    def handle(self, event: pygame.Event) -> None:
        if event.type in (pygame.KEYDOWN, pygame.KEYUP):
            self.set_input(key_name(event), event.type == pygame.KEYDOWN)
        elif event.type == pygame.WINDOWFOCUSLOST:  # the releases will go to another window
            self.down.clear()


def key_name(event: pygame.Event) -> str:
    """On a layout without Latin letters, a letter key is named by its place on a US keyboard."""
    place = getattr(event, "scancode", 0) - pygame.KSCAN_A
    if not 0 < event.key < 128 and 0 <= place < 26:
        return chr(ord("a") + place)
    return pygame.key.name(event.key) or f"key {event.key}"
