"""Make the shapes between poses of one mesh, without the shrinking of blend shapes.

The poses lie evenly from time 0 to 1, and three or more are joined by a spline. They must have the same
vertices and faces. The result keeps the first pose's vertex order, faces, UVs and materials.
"""

import argparse
from pathlib import Path

from precompute.commands.options import add_json, add_output, finite, positive, print_result
from precompute.io.notes import note
from precompute.io.output import check_destinations
from solver.body.errors import InputError

EXAMPLE = "hangtime tween mascot-tall mascot-bow --steps 13 -o bow.glb"
_FURTHEST = 100.0
_MOST_STEPS = 2000
_SECONDS = (0.01, 3600.0)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "first",
        type=Path,
        metavar="A",
        help="a pose: OBJ, PLY, OFF or GLB; or mascot-tall, -bow, -left or -right",
    )
    add("others", type=Path, nargs="+", metavar="B", help="further poses of the same mesh, in order")
    when = parser.add_mutually_exclusive_group().add_argument
    when("--at", type=finite, metavar="T", help="one shape; outside 0..1 the deformation carries on")
    when("--steps", type=int, metavar="N", help="N shapes from 0 to 1: numbered files, or one animated GLB")
    add_output(parser, ".obj, .ply, .off or .glb", required=False)
    add("--seconds", type=positive, metavar="S", help="a GLB animation's length (default: 1 between poses)")
    add("--view", action="store_true", help="open a window with a time slider and the linear blend")
    add("--screenshot", type=Path, metavar="OUT.png", help="save that view; without --view no window opens")
    add("--up", choices=("y", "z"), default="y", help="the axis that points up in the view (default: y)")
    add_json(parser)


def run(args: argparse.Namespace) -> None:
    from precompute.tools.in_betweens import InBetweens

    _check(args)
    shapes = InBetweens([args.first, *args.others])
    check_destinations([args.output, args.screenshot])  # again, now that the poses' textures are known
    written = []
    if args.output:
        for loss in shapes.lost_in(args.output):
            note(f"A {args.output.suffix.lower()} file cannot hold the mesh's {loss}; an .obj can.")
        if args.steps:
            written = shapes.write_steps(args.output, args.steps, args.seconds or len(args.others))
        else:
            written = shapes.write_at(args.output, args.at)
    summary = shapes.summary(args.at, written)
    print_result(args, summary._asdict(), summary.lines())
    if args.view or args.screenshot:
        from game.tween_view import show

        show(shapes, args.at, args.up, args.screenshot, headless=not args.view)


def _check(args: argparse.Namespace) -> None:
    from precompute.io.meshes.mesh_files import check_mesh_path

    if not (args.output or args.view or args.screenshot):
        raise InputError("There is nothing to do; give -o OUT with --at or --steps, or give --view.")
    if args.output:
        check_mesh_path(args.output)
        if args.at is None and args.steps is None:
            raise InputError(f"Say what {args.output} should hold: --at T for one shape, or --steps N.")
    if args.steps is not None and not 2 <= args.steps <= _MOST_STEPS:
        raise InputError(f"--steps counts both end poses; give 2 to {_MOST_STEPS}, or use --at.")
    if args.at is not None and abs(args.at) > _FURTHEST:
        raise InputError(f"--at is 0 at the first pose and 1 at the last; keep it within ±{_FURTHEST:g}.")
    if args.seconds and not _SECONDS[0] <= args.seconds <= _SECONDS[1]:
        raise InputError(f"--seconds is the animation's length; give {_SECONDS[0]:g} to {_SECONDS[1]:g}.")
    if args.screenshot:
        from game.render.pictures import check_picture_name

        check_picture_name(args.screenshot)
    check_destinations([args.output, args.screenshot])
