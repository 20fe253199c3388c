"""`precompute --family moves`: solving the move set of a running character."""

import argparse
import time
from pathlib import Path

from precompute.commands.clip_options import given_clip_flags
from precompute.commands.move_options import chosen_moves, given_move_flags
from precompute.commands.options import print_result
from precompute.commands.progress import solve_progress
from precompute.io.output import check_destinations
from solver.body.errors import InputError

_JUMP_FAMILY_FLAGS = ("stage", "extent", "samples", "move", "turn", "apex", "keep", "gravity", "flight")


def run_moves(args: argparse.Namespace) -> None:
    from precompute.character.keyposes.character import bundled_body
    from precompute.moves.building import build_move_set, bundled_scripts
    from precompute.moves.description import describe_moves
    from precompute.moves.moves_file import check_moves_path, save_moves

    _check_flags(args)
    check_moves_path(args.output)
    check_destinations([args.output], given_move_flags(args).values())
    start = time.perf_counter()
    with solve_progress() as progress:
        if given_move_flags(args):
            moves = chosen_moves(args, progress)
        else:
            moves = build_move_set(bundled_body(), bundled_scripts(), progress=progress)
    seconds = time.perf_counter() - start
    save_moves(args.output, moves)
    facts, lines = describe_moves(moves)
    print_result(args, facts | {"seconds": seconds}, [f"Wrote {args.output} in {seconds:.1f} s:", *lines])


def _check_flags(args: argparse.Namespace) -> None:
    if args.clip != Path("hop"):
        raise InputError(f"Say what {args.clip} is for: give it as --walk, --run, --jump or --moves.")
    unused = [flag for flag in _JUMP_FAMILY_FLAGS if getattr(args, flag) not in (None, [])]
    for flag in unused:
        raise InputError(f"--{flag} does not apply to --family moves; leave it out.")
    for flag in [] if given_move_flags(args) else given_clip_flags(args):
        raise InputError(f"--{flag} is for reading a clip; give one as --walk, --run or --jump.")
