"""The main loop."""

import signal
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import pygame

from game.app import Game
from game.recording import FPS
from precompute.io.notes import note

if TYPE_CHECKING:
    from game.recording.video import VideoRecorder

_LONGEST_STEP = 0.1  # seconds; after a stall the game carries on where it was
_FASTEST = 250  # frames a second, for a hidden window or a driver that does not wait for the screen
_HOPELESS = 5.0  # seconds; a kiosk that fails again this soon would only flicker


def run(game: Game, seconds: float | None = None, video: "VideoRecorder | None" = None) -> None:
    """Until the player quits or `seconds` have been played.

    Without a window the step is fixed, nothing waits, and only the frames of a `video` are drawn.
    """
    clock, headless = pygame.time.Clock(), game.window.headless
    last, last_failure = time.perf_counter(), -_HOPELESS
    with _signals_quit(game):
        while game.director.running and (seconds is None or game.time < seconds - 1e-6):
            if not headless:
                clock.tick(_FASTEST)
            before, last = last, time.perf_counter()
            dt = 1 / FPS if headless else min(last - before, _LONGEST_STEP)
            try:
                _frame(game, dt if seconds is None else min(dt, seconds - game.time), video)
            except Exception:
                if not game.kiosk or game.time - last_failure < _HOPELESS:
                    raise
                note(f"The kiosk was reset after this error:\n{traceback.format_exc()}")
                last_failure = game.time
                game.kiosk.reset()
            if not headless and game.director.round and not game.director.job:
                game.renderer.adapt(time.perf_counter() - last)


def _frame(game: Game, dt: float, video: "VideoRecorder | None") -> None:
    game.update(dt)
    if video or not game.window.headless:
        game.draw()
        if video and game.director.round:
            video.add(game.window.screenshot(), dt)
        game.window.present()


@contextmanager
def _signals_quit(game: Game) -> Iterator[None]:
    """Ctrl+C or a shutdown ends the loop in good order, so that scores and recordings are kept."""
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    previous = {number: signal.signal(number, lambda *_: game.director.quit()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
