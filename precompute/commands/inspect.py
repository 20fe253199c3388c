"""Describe a clip, a family or moves: what it holds, what was assumed, and its steps and jumps."""

import argparse
from pathlib import Path

from precompute.commands.clip_options import CLIP_FORMATS, add_clip_arguments, read_options
from precompute.commands.options import add_json, print_result
from precompute.commands.recipe_options import add_flight_argument

EXAMPLE = "hangtime inspect hop"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help=f"a capture ({CLIP_FORMATS}), keys, a family, or `hop`"
    )
    add_json(parser)
    add_flight_argument(parser)
    add_clip_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from precompute.commands.descriptions import describe_capture, describe_family
    from precompute.io.family_file import is_family_file, load_family
    from precompute.moves.description import describe_moves
    from precompute.moves.moves_file import is_moves_file, load_moves

    if is_family_file(args.file):
        facts, lines = describe_family(load_family(args.file))
    elif is_moves_file(args.file):
        facts, lines = describe_moves(load_moves(args.file))
    else:
        facts, lines = describe_capture(args.file, args.frames, read_options(args), args.flight)
    print_result(args, facts, [f"{args.file}", *lines])
