"""Solve a family of edits of one clip, to blend between or to play."""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from precompute.commands.clip_options import CLIP_FORMATS
from precompute.commands.move_options import add_move_arguments, given_move_flags
from precompute.commands.options import add_json, add_output, positive, print_result
from precompute.commands.precompute_moves import run_moves
from precompute.commands.progress import solve_progress
from precompute.commands.recipe_options import add_recipe_arguments, recipe_from
from precompute.io.notes import note
from precompute.io.output import check_destinations
from precompute.jumps.presets import PRESETS, SAMPLES
from solver.body.errors import InputError

EXAMPLE = "hangtime precompute hop --family grid --extent 0.4 -o landings.npz"
_COARSE = 0.1  # m of blend error above which more samples are worth their time


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "clip",
        type=Path,
        nargs="?",
        default=Path("hop"),
        metavar="CLIP",
        help=f"a capture ({CLIP_FORMATS}) or a recipe (.toml); default: the bundled hop",
    )
    add(
        "--family",
        choices=(*PRESETS, "moves"),
        help="what varies; `chain` plays as hops, and `moves` as a character that runs",
    )
    add("--stage", type=int, help="the ground stage that varies (default: the last)")
    add("--extent", type=positive, metavar="METRES", help="how far either way; for a circle, its radius")
    add("--samples", type=int, metavar="N", help="samples on each axis")
    add_output(parser, "a family, .npz")
    add_json(parser)
    add_move_arguments(parser)
    add_recipe_arguments(parser)


def run(args: argparse.Namespace) -> None:
    if args.family == "moves":
        run_moves(args)
        return
    for flag in given_move_flags(args):
        raise InputError(f"--{flag} is for a character that runs; add --family moves.")

    from precompute.commands.descriptions import describe_family
    from precompute.io.family_file import save_family
    from precompute.jumps.families import build_family
    from precompute.jumps.recipe import Preset

    if args.output.suffix.lower() != ".npz":
        raise InputError(
            f"Cannot write a family to {args.output}; end its name with .npz, and `convert` it from there."
        )
    if args.samples is not None and not SAMPLES[0] <= args.samples <= SAMPLES[1]:
        raise InputError(f"--samples must be from {SAMPLES[0]} to {SAMPLES[1]}, not {args.samples}.")
    recipe = recipe_from(args, args.clip)
    check_destinations([args.output], [recipe.clip])
    preset = (
        Preset(args.family) if args.family and args.family != (recipe.preset or [""])[0] else recipe.preset
    )
    given = {name: value for name in Preset._fields[1:] if (value := getattr(args, name)) is not None}
    if preset is None and (given or not recipe.axes):
        raise InputError(f"No family was chosen; pass --family with one of {', '.join(PRESETS)}.")
    recipe = replace(recipe, preset=preset and preset._replace(**given))
    if args.family == "chain" and recipe.axes:
        note("A chain has its own four axes, so the recipe's others are left out.")
        recipe = replace(recipe, axes=())
    jumps = recipe.jumps()
    for sentence in jumps.notes:
        note(sentence)
    start = time.perf_counter()
    with solve_progress() as progress:
        family, error, notes = build_family(recipe, recipe.seed(jumps), jumps.clip.motion.fps, progress)
    seconds = time.perf_counter() - start
    save_family(args.output, family)
    for sentence in notes:
        note(sentence)
    facts, lines = describe_family(family)
    facts |= {"seconds": seconds, "blend_error_mm": 1000 * error.joints, "foot_error_mm": 1000 * error.feet}
    lines.append(
        f"Between samples, a blended joint is at most {1000 * error.joints:.0f} mm from a full solve, "
        f"and leg IK moves a foot at most {1000 * error.feet:.0f} mm."
    )
    lines += ["More samples would bring that down."] * (error.joints > _COARSE)
    print_result(args, facts, [f"Wrote {args.output} in {seconds:.1f} s:", *lines])
