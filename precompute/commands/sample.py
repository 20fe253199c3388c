"""Blend one motion out of a family. `hangtime inspect FAMILY` lists its parameters and their ranges."""

import argparse

from precompute.commands.family_options import add_family_arguments, open_family, write_result
from precompute.commands.options import numbers, print_result
from solver.body.errors import InputError

EXAMPLE = "hangtime sample hop --at=0,0.7,0.5,-0.2 -o two_jumps.bvh"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    text = "one value for each parameter, in metres or degrees"
    parser.add_argument("--at", type=numbers, required=True, metavar="P1,P2,...", help=text)
    add_family_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from solver.control.family.blend import blend
    from solver.control.pose.playback import to_motion

    family = open_family(args)
    try:
        trajectory = blend(family.grid, args.at)
    except InputError as error:
        raise InputError(f"{args.family}: {error}") from error
    facts, done = write_result(args, family, to_motion(family.body, trajectory, family.fps), args.at)
    print_result(args, {**facts, "footprints": trajectory.anchors.tolist()}, [done])
