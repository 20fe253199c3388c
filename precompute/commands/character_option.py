"""The --character flag."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from solver.body.errors import InputError

if TYPE_CHECKING:
    from precompute.io.gltf.character.avatar import Avatar


def add_character(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--character",
        type=Path,
        metavar="FILE",
        help="your own skinned humanoid (glTF, GLB or FBX), in place of the athlete",
    )
    parser.add_argument(
        "--character-rig", type=Path, metavar="FILE.toml", help="names its joints, if they are not recognised"
    )


def check_holds_character(args: argparse.Namespace) -> None:
    if args.character and args.output.suffix.lower() != ".glb":
        raise InputError(f"{args.output} cannot hold the mesh of {args.character}; write a .glb instead.")


def chosen_avatar(args: argparse.Namespace) -> "Avatar | None":
    if args.character is None:
        return None
    from precompute.io.gltf.character.avatar_file import load_avatar

    return load_avatar(args.character, args.character_rig)
