"""The user's own jump, from a family file or solved from a clip."""

import argparse
from pathlib import Path

from game.render.renderer import Renderer
from game.waiting import behind_loading_screen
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
    from precompute.jumps.chain_cache import chain_for_clip

    options = read_options(args)
    return behind_loading_screen(
        lambda progress: chain_for_clip(args.clip, args.frames, options, progress),
        args.clip,
        window,
        renderer,
    )
