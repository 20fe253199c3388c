"""Reading and solving the user's files behind the loading screen."""

from collections.abc import Callable
from pathlib import Path

import pygame

from game.loading import Job, Result
from game.render.renderer import Renderer
from game.ui.loading_screen import draw_loading
from game.window import Window

Progress = Callable[[int, int], None]  # takes the solves done, and their total


def behind_loading_screen(
    work: Callable[[Progress], Result], file: Path, window: Window, renderer: Renderer
) -> Result:
    """Closing the window raises KeyboardInterrupt."""
    from precompute.commands.progress import solve_progress

    cancelled = False
    with solve_progress(delay=0.5) as show:
        share: list[float | None] = [None]

        def progress(done: int, total: int) -> None:
            if cancelled:
                raise KeyboardInterrupt
            share[0] = done / total
            show(done, total)

        job = Job(lambda: work(progress))
        try:
            while not job.wait(0.1):
                if not window.headless:
                    _show_progress(window, renderer, file, job.age, share[0])
        finally:
            cancelled = True
        return job.result()


def _show_progress(
    window: Window, renderer: Renderer, file: Path, seconds: float, done: float | None
) -> None:
    if any(event.type in (pygame.QUIT, pygame.WINDOWCLOSE) for event in pygame.event.get()):
        raise KeyboardInterrupt
    message = f"Reading {file.name}" if done is None else f"Solving {file.name}\nThis is done once, and kept."
    draw_loading(renderer.overlay, message, seconds, done)
    renderer.draw(None)
    window.present()
