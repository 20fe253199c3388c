"""A virtual gamepad, and a headless game to play with it."""

import math
import os
from contextlib import contextmanager
from unittest import mock

import numpy as np
import pygame

from benchmarks.virtual_pad import VirtualPad as VirtualPad
from game.app import Game
from game.options import Options
from game.window import open_window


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
    game.update(0)  # a pad only just plugged in has to be opened first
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
    wanted, camera, settings = game.round.mode.autopilot(), game.round.venue.camera, game.director.settings
    for second, (x, z) in enumerate((wanted.move, wanted.face)):
        length = math.hypot(x, z)
        tilts = np.linspace(0, 1, 21)
        unshaped = np.interp(length, [game.round.mode.shaped((0, tilt))[1] for tilt in tilts], tilts)
        tilt = length and (settings.dead_zone + unshaped * (0.95 - settings.dead_zone)) / length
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
