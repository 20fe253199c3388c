"""The `--tolerance MM` flag of every command that can write keys."""

import argparse

from precompute.commands.options import positive
from solver.keyframes.methods import FINEST_TOLERANCE


def millimetres(text: str) -> float:
    """In metres."""
    if (metres := positive(text) / 1e3) < FINEST_TOLERANCE:
        raise argparse.ArgumentTypeError(
            f"{text} is finer than files hold; use {FINEST_TOLERANCE * 1e3:g} or more"
        )
    return metres


def add_tolerance(parser: argparse.ArgumentParser) -> None:
    """`args.tolerance` is in metres, or None."""
    text = "save only the keys that keep every joint within so many millimetres, as .glb or .npz"
    parser.add_argument("--tolerance", type=millimetres, metavar="MM", help=text)
