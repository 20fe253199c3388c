"""The user's own jump, from a family file or solved from a clip behind the loading screen."""

import argparse
from pathlib import Path

import pygame

from game.loading import Job
from game.render.renderer import Renderer
from game.ui.loading_screen import draw_loading
from game.window import Window
from precompute.commands.clip_options import read_options
from precompute.io.family_file import load_family, resolve_family
from solver.body.errors import InputError
from solver.control.family.family import MotionFamily


def family_from_file(path: Path) -> MotionFamily:
    family = load_family(resolve_family(path))
    if family.chain is None:
        raise InputError(
            f"{path} has no jumps to chain; build one with `hangtime precompute --family chain`."
        )
    return family


def family_from_clip(args: argparse.Namespace, window: Window, renderer: Renderer) -> MotionFamily:
    """Closing the window raises KeyboardInterrupt."""
    from precompute.commands.progress import solve_progress
    from precompute.jumps.chain_cache import chain_for_clip

    options, cancelled = read_options(args), False
    with solve_progress(delay=0.5) as show:
        share: list[float | None] = [None]

        def progress(done: int, total: int) -> None:
            if cancelled:
                raise KeyboardInterrupt
            share[0] = done / total
            show(done, total)

        job = Job(lambda: chain_for_clip(args.clip, args.frames, options, progress))
        try:
            while not job.wait(0.1):
                if not window.headless:
                    _show_progress(window, renderer, args.clip, job.age, share[0])
        finally:
            cancelled = True
        return job.result()


def _show_progress(
    window: Window, renderer: Renderer, clip: Path, seconds: float, done: float | None
) -> None:
    if any(event.type in (pygame.QUIT, pygame.WINDOWCLOSE) for event in pygame.event.get()):
        raise KeyboardInterrupt
    message = f"{'Reading' if done is None else 'Solving the jumps of'} {clip.name}"
    draw_loading(renderer.overlay, message + "\nThis is done once, and kept.", seconds, done)
    renderer.draw(None)
    window.present()
