"""Play the game with a gamepad, or with WASD or the arrows.

With no options it opens the menu. With no display it saves a short demonstration instead."""

import argparse
from pathlib import Path

from game.commands.window_options import add_window_arguments
from game.courses import COURSES, LEVEL_NAMES
from game.modes import MODES
from precompute.commands.character_option import add_character
from precompute.commands.clip_options import CLIP_FORMATS, add_clip_arguments
from precompute.commands.move_options import add_move_arguments
from precompute.commands.options import positive
from precompute.commands.tolerance_option import add_tolerance

EXAMPLE = "hangtime play --mode course"


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 0 up")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--mode", choices=list(MODES), help="start this game at once")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--family", type=Path, metavar="F", help="jump with this chain family (.npz)")
    source.add_argument("--clip", type=Path, help=f"jump with a family built from this clip: {CLIP_FORMATS}")
    add_character(parser)
    add("--kiosk", action="store_true", help="run unattended: full screen, no settings, Ctrl+Shift+Q quits")
    add("--foresight", action="store_true", help="use the paper's controller, which lags by two jumps")
    add("--explain", action="store_true", help="start with the how-it-works overlay")
    add("--warp", action="store_true", help="start with Compare on: what most games do, with no physics")

    add = parser.add_argument_group("the running games; a level or moves imply --mode free").add_argument
    add("--course", choices=list(COURSES), help="which course to race")
    add("--level", metavar="FILE", help=f"run in this GLB, glTF, FBX or OBJ, or in: {', '.join(LEVEL_NAMES)}")
    add_move_arguments(parser)

    window = parser.add_argument_group("the window")
    add_window_arguments(window)
    add = window.add_argument
    add("--fullscreen", action="store_true", help="fill the screen; F11 does too")
    add("--headless", action="store_true", help="open none, and step at exactly 60 frames a second")

    add = parser.add_argument_group("replaying and recording").add_argument
    add("--replay", type=Path, metavar="INPUT.csv", help="take the input from rows of time,x,z")
    add("--autoplay", action="store_true", help="let the game play itself, as it does when headless")
    add("--seconds", type=positive, metavar="S", help="stop after so long")
    add("--seed", type=_seed, metavar="N", help="the same number gives the same course and the same balls")
    add(
        "--record", type=Path, metavar="OUT", help="save the motion (.bvh, .glb) or a video (.mp4), at 60 fps"
    )
    add("--screenshot", type=Path, metavar="OUT.png", help="save the last frame")
    add_tolerance(parser)
    add_clip_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from game.session import play

    play(args)
