"""What the commands that take one motion out of a family share."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from precompute.commands.character_option import add_character, check_holds_character, chosen_avatar
from precompute.commands.options import add_json, add_output
from precompute.commands.tolerance_option import add_tolerance
from precompute.io.output import check_destinations

if TYPE_CHECKING:
    from solver.body.motion import Motion
    from solver.control.family.family import MotionFamily


def add_family_arguments(parser: argparse.ArgumentParser) -> None:
    text = "a file from `hangtime precompute`, or a bundled family such as `hop`"
    parser.add_argument("family", type=Path, metavar="FAMILY", help=text)
    add_output(parser, ".bvh or .glb")
    add_tolerance(parser)
    add_character(parser)
    add_json(parser)


def open_family(args: argparse.Namespace) -> "MotionFamily":
    """Loads the family, once the output is known to be one that can be written."""
    from precompute.io.family_file import load_family, resolve_family
    from precompute.tools.keyframes.export import check_exportable

    check_exportable(args.output, args.tolerance)
    check_holds_character(args)
    path = resolve_family(args.family)
    check_destinations([args.output], [path, args.character])
    return load_family(path)


def write_result(
    args: argparse.Namespace, family: "MotionFamily", motion: "Motion", parameters: Sequence[float]
) -> tuple[dict[str, Any], str]:
    """Writes the motion; returns facts and a sentence about it."""
    from precompute.tools.keyframes.export import export_motion

    export_motion(args.output, motion, args.tolerance, chosen_avatar(args), family.body.humanoid)
    pairs = list(zip(family.grid.axes, parameters, strict=True))
    facts = {"frames": len(motion), "fps": motion.fps, "parameters": list(parameters)}
    at = ", ".join(f"{axis.name} = {value:.4g} {axis.unit}" for axis, value in pairs)
    return facts, f"Wrote {args.output}: {len(motion)} frames at {at}."
