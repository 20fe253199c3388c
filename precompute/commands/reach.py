"""Find the motion of a family that puts a joint on a target at a given time.

A target out of reach gives the nearest motion, and the distance by which it misses.
"""

import argparse

from precompute.commands.family_options import add_family_arguments, open_family, write_result
from precompute.commands.options import finite, numbers, print_result
from precompute.io.notes import note
from solver.body.errors import InputError

EXAMPLE = "hangtime reach hop --joint Head --time 0.8 --target=0.2,1.83,0.3 -o header.bvh"
_REACHED = 1e-3  # metres


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--joint", required=True, metavar="NAME", help="the joint to put on the target")
    add("--time", type=finite, required=True, metavar="SECONDS", help="when, from the motion's start")
    add("--target", type=numbers, required=True, metavar="X,Y,Z", help="where, in metres with Y up")
    add_family_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from solver.control.aim.reaching import reach_motion

    family = open_family(args)
    try:
        motion, hit = reach_motion(family, family.body.skeleton.index(args.joint), args.time, args.target)
    except InputError as error:
        raise InputError(f"{args.family}: {error}") from error
    facts, done = write_result(args, family, motion, hit.parameters)
    facts |= {"reached": hit.miss <= _REACHED, "miss": hit.miss, "position": hit.position, "time": hit.time}
    if hit.miss > _REACHED:
        note("The target is out of this family's reach, so this is its nearest motion.")
    at = ",".join(f"{value:.3f}" for value in hit.position)
    print_result(args, facts, [done, f"{args.joint} is at {at}, a miss of {1000 * hit.miss:.1f} mm."])
