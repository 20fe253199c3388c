"""A simulated hour of kiosk play: visitors who mash every control, come and go, and pull plugs."""

import gc
import os
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import pygame

from benchmarks.measure import print_table
from benchmarks.virtual_pad import TRIGGERS, VirtualPad
from game.app import Game
from game.input.pads import BUTTONS
from game.modes import MODES
from game.options import Options
from game.render.device.resident import IDLE_FRAMES
from game.render.scene import Ground, Scene
from game.window import open_window

_FPS = 30
_DRAW_EVERY = 8  # seconds
_KEYS = (
    pygame.K_w,
    pygame.K_a,
    pygame.K_DOWN,
    pygame.K_SPACE,
    pygame.K_RETURN,
    pygame.K_ESCAPE,
    pygame.K_F11,
)


class Footprint(NamedTuple):
    megabytes: float
    gl_objects: int


class Visitors:
    """seconds_in: how long each mode was played by them, and not by itself."""

    def __init__(self, game: Game, seed: int = 0) -> None:
        self._game, self._random = game, random.Random(seed)
        self._pads: list[VirtualPad] = []
        self.seconds_in: Counter[str] = Counter()
        self.plugged = self.breaks = 0

    def come_and_go(self, seconds: float) -> None:
        end = self._game.time + seconds
        while (left := end - self._game.time) > 1:
            self._pass(min(self._random.uniform(30, 120), left), playing=True)
            self._leave()
            self._pass(min(self._random.uniform(5, 60), end - self._game.time), playing=False)

    def _pass(self, seconds: float, playing: bool) -> None:
        game = self._game
        for frame in range(round(seconds * _FPS)):
            if playing and self._random.random() < 0.25:
                self._act()
            game.update(1 / _FPS)
            assert game.director.running, "a visitor quit the kiosk"
            self.seconds_in[game.round.name] += frame % _FPS == 0 and not game.round.autoplay
            if frame % (_DRAW_EVERY * _FPS) == 0:
                game.draw()
                game.window.present()

    def _act(self) -> None:
        chance, uniform = self._random.random(), self._random.uniform
        if not self._pads or (chance < 0.01 and len(self._pads) < 5):
            self._pads.append(VirtualPad(mapped=self._random.random() < 0.8))
            self.plugged += 1
        pad = self._random.choice(self._pads)
        if chance > 0.99:
            self._pads.remove(pad)
            pad.unplug()
        elif chance > 0.5:
            pad.stick(uniform(-1, 1), uniform(-1, 1), second=chance > 0.9)
        elif chance > 0.1:
            pad.button(self._random.choice((*BUTTONS, *TRIGGERS, *"aaaaaa")), self._random.random() < 0.4)
        elif chance > 0.05:
            kind = self._random.choice((pygame.KEYDOWN, pygame.KEYUP, pygame.KEYUP, pygame.QUIT))
            pygame.event.post(pygame.Event(kind, key=self._random.choice(_KEYS)))
        else:
            place = uniform(0, self._game.window.size[0]), uniform(0, self._game.window.size[1])
            for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
                pygame.event.post(pygame.Event(kind, pos=place, button=1))

    def _leave(self) -> None:
        self.breaks += 1
        pygame.event.post(pygame.Event(pygame.WINDOWFOCUSLOST))
        while self._pads:
            self._pads.pop().unplug()


def resident_megabytes() -> float:
    """The present size where the system tells it, else the peak."""
    if (status := Path("/proc/self/statm")).exists():
        return int(status.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
    if sys.platform == "win32":
        return sys.getallocatedblocks() * 64 / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def footprint(game: Game) -> Footprint:
    """After a tour of every mode, and then long enough for the renderer to free the meshes it keeps."""
    for name in MODES:
        game.director.preview(name)
        pygame.event.post(pygame.Event(pygame.MOUSEWHEEL, y=1))  # or an idle kiosk would move on
        for frame in range(1, 31):
            game.update(0.1)
            game.director.switches.explain = True
            if frame % 10 == 0:
                game.draw()
    for _ in range(IDLE_FRAMES + 1):
        game.renderer.draw(Scene(Ground.NONE))
        game.window.present()
    gc.collect()
    return Footprint(resident_megabytes(), game.renderer.gl_objects)


def soak(game: Game, warm_up: float, seconds: float) -> tuple[Footprint, Footprint, Visitors]:
    visitors = Visitors(game)
    visitors.come_and_go(warm_up)
    before = footprint(game)
    visitors.come_and_go(seconds)
    return before, footprint(game), visitors


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, open_window(size=(640, 360), headless=True) as window:
        os.environ["HANGTIME_DATA"] = folder
        with Game(window, Options(kiosk=True, quality="low", seed=0)) as game:
            before, after, visitors = soak(game, 600, 3600)
    rows = zip(("Memory, MB", "GL objects"), before, after, strict=True)
    print_table(
        ["Kiosk", "After warm-up", "An hour later", "Growth"],
        [(name, f"{start:.0f}", f"{end:.0f}", f"{end / start - 1:+.1%}") for name, start, end in rows],
    )
    played = ", ".join(f"{name} {seconds} s" for name, seconds in visitors.seconds_in.items())
    print(
        f"No error, with {visitors.breaks} visits and {visitors.plugged} pads plugged in. Played: {played}.\n"
    )


if __name__ == "__main__":
    main()
