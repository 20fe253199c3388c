"""A virtual gamepad, and a headless game to play with it."""

import ctypes
import math
import os
from contextlib import contextmanager
from unittest import mock

import pygame

from game.app import Game
from game.options import Options
from game.window import open_window

BUTTONS = (
    *("a", "b", "x", "y", "back", "guide", "start", "leftstick", "rightstick"),
    *("leftshoulder", "rightshoulder", "dpup", "dpdown", "dpleft", "dpright"),
)
TRIGGERS = {"lefttrigger": 4, "righttrigger": 5}
_Rumble = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_uint16, ctypes.c_uint16)


class _Description(ctypes.Structure):
    """SDL_VirtualJoystickDesc."""

    _fields_ = (
        *((name, ctypes.c_uint16) for name in ("version", "type", "axes", "buttons", "hats")),
        *((name, ctypes.c_uint16) for name in ("vendor", "product", "padding")),
        *((name, ctypes.c_uint32) for name in ("button_mask", "axis_mask")),
        ("name", ctypes.c_char_p),
        *((name, ctypes.c_void_p) for name in ("userdata", "update", "set_player_index")),
        ("rumble", _Rumble),
        *((name, ctypes.c_void_p) for name in ("rumble_triggers", "set_led", "send_effect")),
    )


class VirtualPad:
    """Plugged into SDL itself, inside `open_game`. `rumbles` collects each strength, from 0 to 1."""

    def __init__(self, name="Virtual pad", mapped=True):
        self.rumbles = []
        self._sdl = sdl = ctypes.CDLL(pygame.base.__file__)
        sdl.SDL_JoystickOpen.restype = ctypes.c_void_p
        self._callback = _Rumble(self._rumble)
        shape = (1, 6, 15, 0) if mapped else (0, 4, 12, 1)
        description = _Description(1, *shape, name=name.encode(), rumble=self._callback)
        index = sdl.SDL_JoystickAttachVirtualEx(ctypes.byref(description))
        assert index >= 0
        self._handle = ctypes.c_void_p(sdl.SDL_JoystickOpen(index))
        self.instance_id = sdl.SDL_JoystickInstanceID(self._handle)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.unplug()

    def axis(self, number, value):
        self._sdl.SDL_JoystickSetVirtualAxis(self._handle, number, ctypes.c_int16(round(32767 * value)))

    def stick(self, right, up, second=False):
        self.axis(2 * second, right)
        self.axis(2 * second + 1, -up)

    def button(self, name, down=True):
        """By SDL's name, or by number."""
        if name in TRIGGERS:
            self.axis(TRIGGERS[name], 1 if down else -1)
        else:
            number = BUTTONS.index(name) if name in BUTTONS else name
            self._sdl.SDL_JoystickSetVirtualButton(self._handle, number, int(down))

    def hat(self, bits):
        self._sdl.SDL_JoystickSetVirtualHat(self._handle, 0, bits)

    def unplug(self):
        for index in range(self._sdl.SDL_NumJoysticks()):
            if self._sdl.SDL_JoystickGetDeviceInstanceID(index) == self.instance_id:
                self._sdl.SDL_JoystickDetachVirtual(index)
                self._sdl.SDL_JoystickClose(self._handle)

    def _rumble(self, _, low, high):
        if low:
            self.rumbles.append(low / 65535)
        return 0


@contextmanager
def open_game(data_folder, size=(320, 180), seed=0, quality="low", **options):
    """`options` are those of `game.options.Options`. Pads that are really plugged in are ignored."""
    environment = {
        "HANGTIME_DATA": str(data_folder),
        "SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS": "1",
        "SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT": "0x0000/0x0000",
    }
    with (
        mock.patch.dict(os.environ, environment),
        open_window(size=size, headless=True) as window,
        Game(window, Options(seed=seed, quality=quality, **options)) as game,
    ):
        yield game


def wait(game, seconds, fps=30):
    for _ in range(max(round(seconds * fps), 1)):
        game.update(1 / fps)


def press(game, pad, *buttons):
    """One after another."""
    for button in buttons:
        for down in (True, False):
            pad.button(button, down)
            game.update(1 / 60)


def key(code, down=True, mod=0):
    pygame.event.post(pygame.Event(pygame.KEYDOWN if down else pygame.KEYUP, key=code, mod=mod))


def type_keys(game, *codes):
    for code in codes:
        for down in (True, False):
            key(code, down)
            game.update(1 / 60)


def follow_autopilot(game, pad):
    """Hold the pad as the mode's autopilot would."""
    wanted, camera, settings = game.round.mode.autopilot(), game.round.stage.camera, game.director.settings
    for second, (x, z) in enumerate((wanted.move, wanted.face)):
        length = math.hypot(x, z)
        tilt = length and (settings.dead_zone + min(length, 1) * (0.95 - settings.dead_zone)) / length
        right, up = (tilt * (x * u + z * v) for u, v in map(camera.ground_direction, (1, 0), (0, 1)))
        pad.stick(right, up, second)
    for action, name in settings.pad.inputs.items():
        pad.button(name, action in wanted.held | wanted.pressed)


def play_by_pad(game, pad, seconds, until=lambda: False, fps=60):
    """Draws only the last frame."""
    for _ in range(round(seconds * fps)):
        follow_autopilot(game, pad)
        game.update(1 / fps)
        if until():
            break
    game.draw()
