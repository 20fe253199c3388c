"""Every input device, kept up to date through plugging and unplugging."""

import os
from collections.abc import Iterable
from contextlib import suppress

import pygame
from pygame._sdl2 import controller

from game.input.controls import Controls, merged
from game.input.device import Device, Keyboard
from game.input.pads import UnmappedPad, load_mappings, open_pad
from game.storage.settings import Settings
from game.storage.store import data_folder


class Mouse:
    """During this frame. position: in the window's units. drag: the travel with a button held."""

    def __init__(self) -> None:
        self.position = (0.0, 0.0)
        self.down = False
        self.begin_frame()

    def begin_frame(self) -> None:
        self.moved = self.clicked = False
        self.drag, self.wheel = (0.0, 0.0), 0.0

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.MOUSEMOTION:
            self.position, self.moved = event.pos, True
            if any(event.buttons):
                self.drag = self.drag[0] + event.rel[0], self.drag[1] + event.rel[1]
        elif event.type in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP) and event.button == 1:
            self.position, self.down = event.pos, event.type == pygame.MOUSEBUTTONDOWN
            self.clicked |= self.down
        elif event.type == pygame.MOUSEWHEEL:
            self.wheel += event.y

    @property
    def active(self) -> bool:
        """Movement alone may be a knock against the table."""
        return self.clicked or bool(self.wheel) or self.drag != (0.0, 0.0)


class Devices:
    """Needs SDL's video running. pads: by instance id. latest: the device last used or plugged in."""

    def __init__(self, settings: Settings) -> None:
        os.environ.setdefault("SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS", "1")
        self._settings = settings
        self.keyboard, self.mouse = Keyboard(), Mouse()
        self.pads: dict[int, UnmappedPad] = {}
        self.latest: Device = self.keyboard
        with suppress(pygame.error):  # the keyboard still works
            pygame.joystick.init()
            controller.init()
            load_mappings(data_folder() / "gamecontrollerdb.txt")
            self._open_new_pads()

    @property
    def all(self) -> list[Device]:
        return [self.keyboard, *self.pads.values()]

    @property
    def controls(self) -> Controls:
        """All devices as one, in screen axes."""
        return merged(device.controls for device in self.all)

    @property
    def active(self) -> bool:
        return self.mouse.active or any(device.active for device in self.all)

    def poll(self, events: Iterable[pygame.Event]) -> None:
        """Once a frame, with all of that frame's events."""
        self.mouse.begin_frame()
        for device in self.all:
            device.struck.clear()
        for event in events:
            self._handle(event)
        for device in self.all:
            device.refresh(self._settings)
        if not self.latest.active:
            self.latest = next((device for device in self.all if device.active), self.latest)

    def close(self) -> None:
        while self.pads:
            self.pads.popitem()[1].close()
        controller.quit()
        pygame.joystick.quit()

    def _handle(self, event: pygame.Event) -> None:
        if event.type == pygame.JOYDEVICEADDED:
            self._open_new_pads()
        elif (instance := getattr(event, "instance_id", None)) not in self.pads:
            self.keyboard.handle(event)
            self.mouse.handle(event)
        elif event.type == pygame.JOYDEVICEREMOVED:
            self.pads.pop(instance).close()
            if self.latest not in self.all:
                self.latest = self.all[-1]
        else:
            self.pads[instance].handle(event)

    def _open_new_pads(self) -> None:
        """Looks at every pad, since "added" comes twice and its index may be stale by now."""
        for index in range(pygame.joystick.get_count()):
            with suppress(pygame.error):
                joystick = pygame.joystick.Joystick(index)
                if (instance := joystick.get_instance_id()) not in self.pads:
                    self.latest = self.pads[instance] = open_pad(joystick, index)
