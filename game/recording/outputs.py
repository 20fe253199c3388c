"""The files that `play` is asked to write."""

import argparse
from pathlib import Path

from game.recording.motion import MotionRecorder
from game.render.pictures import check_picture_name
from precompute.io.gltf.character.avatar import Avatar
from precompute.io.output import check_destinations
from solver.body.errors import InputError

_RECORDINGS = (".bvh", ".glb", ".mp4")
_KEYED_RECORDINGS = (".bvh", ".glb", ".npz")


def is_video(path: Path) -> bool:
    return path.suffix.lower() == ".mp4"


def check_outputs(args: argparse.Namespace) -> None:
    """Before the game, so that nobody plays for a file that cannot be written."""
    if args.tolerance and (not args.record or is_video(args.record)):
        raise InputError("--tolerance applies to a recorded motion; add --record OUT.glb, or leave it out.")
    endings = _KEYED_RECORDINGS if args.tolerance else _RECORDINGS
    if args.record and args.record.suffix.lower() not in endings:
        raise InputError(f"Cannot record to {args.record}; end its name with {', '.join(endings)}.")
    if args.screenshot:
        check_picture_name(args.screenshot)
    check_destinations([args.record, args.screenshot], [args.clip, args.family, args.character, args.moves])


def save_motion(args: argparse.Namespace, recorder: MotionRecorder, avatar: Avatar | None) -> None:
    from precompute.tools.keyframes.export import export_motion

    if (motion := recorder.motion()) is None:
        raise InputError(
            f"Nothing was played, so {args.record} was not written; choose a --mode, or play for longer."
        )
    export_motion(args.record, motion, args.tolerance, avatar)
