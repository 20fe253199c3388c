"""Drag a jump's footprints and watch it re-solve; build a family from it, and play that at once."""

import argparse
from pathlib import Path

from game.commands.window_options import add_window_arguments
from precompute.commands.character_option import add_character
from precompute.commands.clip_options import CLIP_FORMATS
from precompute.commands.recipe_options import add_recipe_arguments
from precompute.io.optional import require

EXAMPLE = "hangtime editor my_jump.bvh"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    text = f"a capture ({CLIP_FORMATS}) or a saved recipe (.toml); default: the bundled hop"
    parser.add_argument("clip", type=Path, nargs="?", default=Path("hop"), metavar="CLIP", help=text)
    add_character(parser)
    window = parser.add_argument_group("the window")
    add_window_arguments(window)
    window.add_argument("--headless", action="store_true", help="open none; only take the --screenshot")
    window.add_argument("--screenshot", type=Path, metavar="OUT.png", help="save the last frame")
    add_recipe_arguments(parser)


def run(args: argparse.Namespace) -> None:
    require("imgui_bundle")
    from game.editor.session import edit

    edit(args)
