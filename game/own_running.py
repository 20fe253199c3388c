"""The flags of the running games: the course, and the user's own level and moves."""

import argparse
import os
from dataclasses import replace
from pathlib import Path

from game.courses import ENDLESS_FLOOR, LEVEL_NAMES
from game.modes import MODES
from game.options import Options
from game.render.renderer import Renderer
from game.waiting import behind_loading_screen
from game.window import Window
from precompute.commands.move_options import chosen_moves, given_move_flags
from solver.body.errors import InputError


def _given_flags(args: argparse.Namespace) -> list[str]:
    return [*(flag for flag in ("course", "level") if getattr(args, flag)), *given_move_flags(args)]


def implied_mode(args: argparse.Namespace) -> str | None:
    if args.course:
        return "course"
    return "free" if _given_flags(args) else None


def check_running_flags(args: argparse.Namespace) -> None:
    if not (flags := _given_flags(args)):
        return
    mode = str(args.mode or implied_mode(args))
    if args.clip or args.family:
        raise InputError(f"--{flags[0]} is for running, and --clip and --family are for the hop; choose one.")
    if not MODES[mode].runs:
        raise InputError(f"{mode} has no use for --{flags[0]}; choose --mode free or course.")
    if args.level and mode == "course":
        raise InputError("A course has its own level; run in yours with --mode free, or leave out --level.")
    if args.course and mode == "free":
        raise InputError(f"Free run has no course; for that one with no clock, give --level {args.course}.")


def with_level_and_moves(
    options: Options, args: argparse.Namespace, window: Window, renderer: Renderer
) -> Options:
    """A replay steers blind, so unless it is given a level it has an empty floor."""
    if args.level and (args.level not in LEVEL_NAMES or os.path.isfile(args.level)):
        from game.modes.run.level_file import LevelFile

        path = Path(args.level)
        options = replace(
            options, level=behind_loading_screen(lambda _: LevelFile(path), path, window, renderer)
        )
    elif args.level or args.replay:
        options = replace(options, level=args.level or ENDLESS_FLOOR)
    if files := list(given_move_flags(args).values()):
        moves = behind_loading_screen(
            lambda progress: chosen_moves(args, progress), files[0], window, renderer
        )
        options = replace(options, moves=moves)
    return options
