"""Working the editor as a person does: by mouse and keys, finding each control by its label."""

import os
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest import mock

import numpy as np
import pygame
from imgui_bundle import imgui

from game.editor.editor import Editor
from game.editor.opening import Opener
from game.editor.ui.app import App
from game.editor.ui.gui import Gui
from game.editor.ui.viewport.stage_set import placed_stances
from game.storage.settings import Settings
from game.window import open_window

_CONTROLS = ("button", "invisible_button", "selectable", "text_unformatted", "checkbox", "begin_combo")
_FIELDS = ("drag_float", "slider_float", "slider_int", "input_double", "input_text_with_hint")


class PostedEvents:
    """A mouse and keyboard for a headless window."""

    def move(self, x, y):
        self.at = x, y
        pygame.event.post(pygame.Event(pygame.MOUSEMOTION, pos=self.at, rel=(0, 0), buttons=(0, 0, 0)))

    def button(self, down, number=1):
        kind = pygame.MOUSEBUTTONDOWN if down else pygame.MOUSEBUTTONUP
        pygame.event.post(pygame.Event(kind, pos=self.at, button=number))

    def key(self, chord):
        *held, name = chord.lower().split("+")
        mod = sum(getattr(pygame, f"KMOD_{word.upper()}") for word in held)
        code = pygame.key.key_code(name)
        pygame.event.post(pygame.Event(pygame.KEYDOWN, key=code, mod=mod))
        pygame.event.post(pygame.Event(pygame.KEYUP, key=code, mod=0))

    def type(self, text):
        pygame.event.post(pygame.Event(pygame.TEXTINPUT, text=text))


class Xdotool:
    """The X server's own mouse and keyboard. The window must fill the screen."""

    def _do(self, *words):
        subprocess.run(["xdotool", *map(str, words)], check=True, timeout=30)

    def move(self, x, y):
        self._do("mousemove", x, y)

    def button(self, down, number=1):
        self._do("mousedown" if down else "mouseup", number)

    def key(self, chord):
        self._do("key", chord)

    def type(self, text):
        self._do("type", "--delay", 1, "--", text)


class User:
    """seen: where each control and each piece of text was in the last frame."""

    def __init__(self, app, hands):
        self.app, self.editor, self.hands, self.seen = app, app.editor, hands, {}

    @property
    def edit(self):
        return self.editor.document.edit

    def _watching(self, name):
        real = getattr(imgui, name)

        def watched(label, *args, **keywords):
            result = real(label, *args, **keywords)
            low, high = imgui.get_item_rect_min(), imgui.get_item_rect_max()
            self.seen[label] = np.array([low.x + high.x, low.y + high.y]) / 2
            return result

        return mock.patch.object(imgui, name, watched)

    def wait(self, frames=2, dt=1 / 30):
        with ExitStack() as stack:
            for name in _CONTROLS + _FIELDS:
                stack.enter_context(self._watching(name))
            while frames > 0 or len(imgui.get_current_context().input_events_queue):
                self.seen, frames = {}, frames - 1
                self.app.frame(dt)

    def settle(self):
        """Until nothing is being solved, read or written."""
        self.wait()
        deadline = time.monotonic() + 600
        while self.editor.live.busy or self.editor.tasks.running:
            assert time.monotonic() < deadline
            time.sleep(0.01)
            if not self.editor.live.busy and all(t.job.wait(0) for t in self.editor.tasks.running.values()):
                self.wait(1)
        self.wait()

    def sees(self, words):
        return any(words in label for label in self.seen)

    def find(self, words):
        """A handle in the 3D view, or else the last control whose label is, ends in or holds these words."""
        for handle in reversed(self.app.view.gizmos.handles):
            if handle.grip.name == words:
                return handle.points[len(handle.points) // 2]
        for fits in (str.__eq__, str.endswith, str.__contains__):
            if found := [at for label, at in self.seen.items() if fits(label, words)]:
                return found[-1]
        raise AssertionError(f"no '{words}' among {list(self.seen)}")

    def point(self, at):
        at = self.find(at) if isinstance(at, str) else at
        self.hands.move(*np.rint(at * self.app.gui.points_per_unit).astype(int).tolist())
        self.wait(1)

    def hold(self, down, number=1):
        self.hands.button(down, number)
        self.wait(1)

    def click(self, at):
        self.point(at)
        self.wait(1)
        self.hold(True)
        self.hold(False)
        self.wait(2, dt=0.2)  # longer than a double click

    def drag(self, start, *path, let_go=True):
        self.point(start)
        self.wait(1)
        self.hold(True)
        for at in path:
            self.point(at)
        if let_go:
            self.hold(False)
            self.settle()

    def drag_by(self, name, right, down):
        start = self.find(name)
        self.drag(start, *(start + share * np.array([right, down]) for share in (0.5, 1)))

    def slide(self, stage, offset):
        """Drag a ground stage's knob by so many metres."""
        lens, floor = self.app.view.gizmos.lens, self._stance(stage).floor
        self.drag(f"move {stage}", *lens.project(floor + np.outer([0.3, 0.7, 1], offset)))

    def spin(self, stage, degrees):
        """Drag its turning knob round the ring."""
        lens, stance = self.app.view.gizmos.lens, self._stance(stage)
        angles = stance.facing + np.radians(np.linspace(0, degrees, 2 + abs(degrees) // 60)[1:])
        ring = stance.floor + 0.6 * np.stack([np.sin(angles), 0 * angles, np.cos(angles)], 1)
        self.drag(f"turn {stage}", *lens.project(ring))

    def _stance(self, stage):
        return placed_stances(self.editor.document.source, self.edit)[stage]

    def press(self, chord):
        self.hands.key(chord)
        self.wait(4)

    def enter(self, text):
        """In place of what the focused field holds."""
        self.hands.type(str(text))
        self.wait()
        self.press("Return")
        self.settle()

    def drop(self, path):
        pygame.event.post(pygame.Event(pygame.DROPFILE, file=str(path)))
        self.settle()


@contextmanager
def open_editor(data_folder, clip="hop", size=(512, 300), quality="low"):
    """Headless. The default size lays the window out as at 1024 by 600, in a quarter of the pixels."""
    environment = {
        "HANGTIME_DATA": str(data_folder),
        "SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS": "1",
        "SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT": "0x0000/0x0000",
    }
    opener = Opener()
    with (
        mock.patch.dict(os.environ, environment),
        open_window(size=size, headless=True) as window,
        Gui(window) as gui,
        App(gui, Editor(opener(Path(clip), print), opener, Settings()), quality) as app,
    ):
        user = User(app, PostedEvents())
        user.settle()
        yield user
