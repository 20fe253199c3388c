"""Convert a clip, a keyframe file or a family to another format.

A clip or a keyframe file becomes BVH or GLB, with every joint and frame. A family becomes one GLB with an
animation for each sample, and a JSON table of their parameters and contact times beside it.
"""

import argparse
from pathlib import Path

from precompute.commands.character_option import add_character, check_holds_character, chosen_avatar
from precompute.commands.clip_options import CLIP_FORMATS, add_clip_arguments, given_clip_flags, read_options
from precompute.commands.options import add_json, print_result
from precompute.commands.tolerance_option import add_tolerance
from precompute.io.notes import note
from precompute.io.output import check_destinations
from solver.body.errors import InputError

EXAMPLE = "hangtime convert hop hop.glb"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sources = f"a clip ({CLIP_FORMATS}), a keyframe file or a family"
    parser.add_argument("source", type=Path, metavar="IN", help=sources)
    parser.add_argument("output", type=Path, metavar="OUT", help="the file to write: .bvh or .glb")
    add_character(parser)
    add_tolerance(parser)
    add_json(parser)
    add_clip_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from precompute.io.family_file import is_family_file
    from precompute.tools.keyframes.export import check_exportable

    check_exportable(args.output, args.tolerance)
    check_destinations([args.output], [args.source, args.character])
    check_holds_character(args)
    if is_family_file(args.source):
        _convert_family(args)
    else:
        _convert_clip(args)


def _convert_clip(args: argparse.Namespace) -> None:
    from precompute.character.rig.calibration import flags_to_read_back
    from precompute.io.formats.motion_files import read_capture
    from precompute.jumps.clip import frames_within
    from precompute.tools.keyframes.export import export_motion

    capture = read_capture(args.source, read_options(args))
    if args.character and capture.humanoid is None:
        raise InputError(capture.not_humanoid)
    motion = capture.motion[frames_within(args.source, args.frames, len(capture.motion))]
    for sentence in capture.notes:
        note(sentence)
    if capture.markers is not None and capture.humanoid is None:
        note("No human skeleton fits these markers, so each marker is a joint.")
    export_motion(args.output, motion, args.tolerance, chosen_avatar(args), capture.humanoid)
    if args.output.suffix.lower() == ".bvh" and (flags := flags_to_read_back(motion, capture.humanoid)):
        note(f"A BVH states neither its unit nor its up axis; read {args.output} with {flags}.")
    joints = int((~motion.skeleton.end_sites).sum())
    facts = {"frames": len(motion), "fps": motion.fps, "joints": joints, "notes": capture.notes}
    done = f"Wrote {args.output}: {len(motion)} frames at {motion.fps:.5g} fps, {joints} joints."
    print_result(args, facts, [done])


def _convert_family(args: argparse.Namespace) -> None:
    from precompute.io.family_file import load_family
    from precompute.io.gltf.writing.family import write_family

    if args.output.suffix.lower() != ".glb":
        raise InputError(
            f"{args.source} is a family of motions and {args.output} can hold only one; write a .glb, "
            "or choose one motion with `hangtime sample`."
        )
    for flag in given_clip_flags(args):
        if flag != "fps":
            raise InputError(f"{args.source} is a family, to which --{flag} does not apply; leave it out.")
    family = load_family(args.source)
    fps = read_options(args).fps or family.fps
    table = write_family(args.output, family, chosen_avatar(args), fps, args.tolerance)
    count = family.grid.samples.times[..., 0].size
    done = f"Wrote {args.output} with {count} animations at {fps:.5g} fps, and their table {table}."
    print_result(args, {"animations": count, "fps": fps, "table": str(table)}, [done])
