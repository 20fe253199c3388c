"""The flags of every command that reads a clip."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from precompute.commands.options import frame_range
from solver.body.errors import InputError

if TYPE_CHECKING:
    from precompute.io.formats.reading import ReadOptions

Value = TypeVar("Value")
CLIP_FORMATS = "BVH, AMC, HTR, TRC, C3D, FBX, glTF or GLB"


def add_clip_arguments(parser: argparse.ArgumentParser) -> None:
    """Adds the flags only; the command names the clip itself."""
    add = parser.add_argument_group("reading the clip").add_argument
    add("--frames", type=frame_range, metavar="A:B", help="the frames to use, as a 0-based Python slice")
    add("--fps", metavar="RATE", help="the true frame rate, where the file's is wrong")
    add("--unit", metavar="UNIT", help="the file's unit: m, dm, cm, mm, in, cmu, or metres per unit")
    add("--up", metavar="AXIS", help="the file's axis that points up: x, y, z, or as --up=-z")
    add("--rig", type=Path, metavar="MAP.toml", help="a mapping file that names the joints or markers")
    add("--skeleton", type=Path, metavar="FILE", help="an AMC's ASF, or the markers' child and parent table")
    add("--animation", metavar="NAME", help="which animation of a glTF or FBX file; or write FILE#NAME")


def given_clip_flags(args: argparse.Namespace) -> list[str]:
    flags = "frames", "fps", "unit", "up", "rig", "skeleton", "animation"
    return [flag for flag in flags if getattr(args, flag) is not None]


def read_options(args: argparse.Namespace) -> "ReadOptions":
    from precompute.character.rig.mapping import parse_fps, parse_unit, parse_up
    from precompute.io.formats.reading import ReadOptions

    return ReadOptions(
        _parsed("--fps", args.fps, parse_fps),
        _parsed("--unit", args.unit, parse_unit),
        _parsed("--up", args.up, parse_up),
        args.rig,
        args.skeleton,
        args.animation,
    )


def _parsed(flag: str, text: str | None, parse: Callable[[str], Value]) -> Value | None:
    try:
        return None if text is None else parse(text)
    except ValueError as error:
        raise InputError(f"{flag}: {error}.") from error
