"""Reduce a capture to a few keys, from which every frame can be recovered.

A .npz holds the keys and opens as a clip in every command. A .glb holds only the keys, for an engine or
for editing by hand. A .bvh holds the recovered frames. Errors are the joints' distances, in world space.
"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from precompute.commands.clip_options import CLIP_FORMATS, add_clip_arguments, read_options
from precompute.commands.options import add_json, add_output, positive, print_result
from precompute.commands.reports.figure import check_report_path
from precompute.commands.tolerance_option import millimetres
from precompute.io.notes import note
from precompute.io.output import check_destinations
from solver.body.errors import InputError
from solver.keyframes.methods import DEFAULT_METHOD, METHODS

if TYPE_CHECKING:
    from precompute.tools.keyframes.source import Source
    from solver.keyframes.keys import Keys

EXAMPLE = "hangtime keyframes hop --tolerance 5 -o hop_keys.glb"


def _share(text: str) -> float:
    share = positive(text[:-1]) / 100 if text.endswith("%") else positive(text)
    if share > 1:
        raise argparse.ArgumentTypeError(f"{text} is more than every frame; for a twentieth write 0.05 or 5%")
    return share


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("clip", type=Path, metavar="CLIP", help=f"a capture ({CLIP_FORMATS}), keys, or `hop`")
    goal = parser.add_mutually_exclusive_group(required=True).add_argument
    goal("--count", type=int, metavar="N", help="exactly this many keys")
    goal("--rate", type=_share, metavar="R", help="this share of the frames, as 0.05 or 5%%")
    goal("--tolerance", type=millimetres, metavar="MM", help="no joint may be further out, in any frame")
    goal(
        "--threshold", type=positive, metavar="DEG", help="paper methods: the distance that starts a cluster"
    )
    methods = "; ".join(f"{name}: {summary}" for name, summary in METHODS.items())
    parser.add_argument(
        "--method",
        choices=METHODS,
        default=DEFAULT_METHOD,
        metavar="M",
        help=f"{methods} (default %(default)s)",
    )
    parser.add_argument(
        "--markers", action="store_true", help="key the markers, not the skeleton fitted to them"
    )
    add_output(parser, ".npz, .glb or .bvh")
    parser.add_argument(
        "--report", type=Path, metavar="OUT.png", help="draw the keys, and compare the methods"
    )
    add_json(parser)
    add_clip_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from precompute.tools.keyframes.export import check_keyed_path, write_keyed
    from precompute.tools.keyframes.source import read_source
    from precompute.tools.keyframes.summary import summarise

    check_keyed_path(args.output)
    if args.report:
        check_report_path(args.report)
    check_destinations([args.output, args.report], [args.clip])
    source = read_source(args.clip, args.frames, read_options(args), args.markers)
    for sentence in source.notes:
        note(sentence)
    keys = _extract(source, args)
    write_keyed(args.output, keys, source.humanoid)
    summary = summarise(source, keys, args.method, args.output)
    if args.report:
        from precompute.commands.reports.keyframes import draw_report

        draw_report(args.report, source, keys, args.method)
    print_result(args, summary._asdict(), summary.lines())


def _extract(source: "Source", args: argparse.Namespace) -> "Keys":
    from math import radians

    from solver.keyframes.extract import Extractor

    extractor = Extractor(source.motion, args.method)
    try:
        if args.count is not None:
            return extractor.by_count(args.count)
        if args.rate is not None:
            return extractor.by_rate(args.rate)
        if args.tolerance is not None:
            return extractor.by_tolerance(args.tolerance)
        return extractor.by_threshold(radians(args.threshold))
    except InputError as error:
        raise InputError(f"{args.clip}: {error}") from error
