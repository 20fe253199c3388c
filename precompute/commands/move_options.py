"""The flags that choose a running character's moves."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from precompute.commands.clip_options import given_clip_flags, read_options
from precompute.io.notes import note
from solver.body.errors import InputError

if TYPE_CHECKING:
    from solver.control.runner.moves.move_set import MoveSet

# `args.run` is the command itself.
_DESTINATIONS = {"moves": "moves", "run": "run_clip", "walk": "walk_clip", "jump": "jump_clip"}


def add_move_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("your own moves; a CLIP may be written FILE#ANIMATION").add_argument
    add(
        "--moves",
        type=Path,
        metavar="FILE",
        help="a moves file, or a library whose walk, run and jump to use",
    )
    add("--walk", dest="walk_clip", type=Path, metavar="CLIP", help="walk as this clip does")
    add(
        "--run", dest="run_clip", type=Path, metavar="CLIP", help="run as this clip does; one cycle is enough"
    )
    add("--jump", dest="jump_clip", type=Path, metavar="CLIP", help="jump as this clip does")


def given_move_flags(args: argparse.Namespace) -> dict[str, Path]:
    return {flag: path for flag, name in _DESTINATIONS.items() if (path := getattr(args, name)) is not None}


def chosen_moves(args: argparse.Namespace, progress: Callable[[int, int], None] | None = None) -> "MoveSet":
    """The bundled ones if no flag names others. `progress` gets the solves done and their total."""
    from precompute.moves.moves_file import bundled_moves, load_moves

    given = list(given_move_flags(args))
    if not given:
        return bundled_moves()
    if args.moves and args.moves.suffix.lower() == ".npz":
        if given[1:]:
            raise InputError(
                f"{args.moves} is solved already, so --{given[1]} cannot change it; leave one out."
            )
        return load_moves(args.moves)

    from precompute.io.formats.reading import ReadOptions
    from precompute.moves.from_clips import ClipPaths, moves_from_clips

    reads_clips = hasattr(args, "frames")
    for flag in given_clip_flags(args) if reads_clips else ():
        if flag in ("frames", "animation") and (args.moves or given[1:]):
            remedy = (
                "write each as FILE#ANIMATION" if flag == "animation" else "cut each with `hangtime convert`"
            )
            raise InputError(f"--{flag} is for one clip, and there are several; {remedy}.")
    paths = ClipPaths(args.run_clip, args.walk_clip, args.jump_clip, args.moves)
    options = read_options(args) if reads_clips else ReadOptions()
    moves, notes = moves_from_clips(paths, options, args.frames if reads_clips else None, progress)
    for sentence in notes:
        note(sentence)
    return moves


def own_skin(args: argparse.Namespace) -> Path | None:
    """The first of the given files that holds a skinned humanoid, to be drawn if no --character is."""
    from precompute.io.gltf.character.avatar_file import skinned_file

    return skinned_file(given_move_flags(args).values(), getattr(args, "character_rig", None))
