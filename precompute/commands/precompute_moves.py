"""`precompute --family moves`: solving the move set of a running character."""

import argparse
import time

from precompute.commands.options import print_result
from precompute.commands.progress import solve_progress


def run_moves(args: argparse.Namespace) -> None:
    from precompute.character.keyposes.character import bundled_body
    from precompute.moves.building import build_move_set, bundled_scripts
    from precompute.moves.description import describe_moves
    from precompute.moves.moves_file import check_moves_path, save_moves

    check_moves_path(args.output)
    start = time.perf_counter()
    with solve_progress() as progress:
        moves = build_move_set(bundled_body(), bundled_scripts(), progress=progress)
    seconds = time.perf_counter() - start
    save_moves(args.output, moves)
    facts, lines = describe_moves(moves)
    print_result(args, facts | {"seconds": seconds}, [f"Wrote {args.output} in {seconds:.1f} s:", *lines])
