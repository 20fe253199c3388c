"""The flags with which `edit` and `precompute` describe a recipe, or add to one from a file."""

import argparse
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from precompute.commands.clip_options import add_clip_arguments, read_options
from precompute.commands.options import frame_range, numbers, positive
from solver.body.errors import InputError

if TYPE_CHECKING:
    from precompute.jumps.recipe import Recipe

_MOST_GRAVITY = 1e5  # m/s², as in a recipe


def _numbered(count: int, example: str) -> Callable[[str], tuple[int, tuple[float, ...]]]:
    def parse(text: str) -> tuple[int, tuple[float, ...]]:
        number, _, rest = text.partition(":")
        if not number.strip().isdecimal() or rest.count(",") != count - 1:
            raise argparse.ArgumentTypeError(f"'{text}' is not of the form {example}")
        return int(number), numbers(rest)

    return parse


def _gravity(text: str) -> float:
    if (value := positive(text)) > _MOST_GRAVITY:
        raise argparse.ArgumentTypeError(f"{text} is more than any body can jump in; Earth's is 9.81")
    return value


def _flight(text: str) -> tuple[int, int]:
    span = frame_range(text)
    if span.start is None or span.stop is None:
        raise argparse.ArgumentTypeError(f"'{text}' needs both frames, as in 173:223")
    return span.start, span.stop


def add_flight_argument(parser: argparse.ArgumentParser) -> None:
    text = "the file's frames of a take-off and its touchdown, once per flight, instead of those found"
    parser.add_argument("--flight", type=_flight, action="append", metavar="A:B", help=text)


def add_recipe_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "the edit; ground stages and flights are each numbered from 0"
    ).add_argument
    for flag, count, form, example, text in (
        ("--move", 3, "STAGE:X,Y,Z", "1:0.5,0,0", "move a ground stage by so many metres; Y is up"),
        ("--turn", 1, "STAGE:DEG", "1:90", "turn a ground stage about +Y; 360 is a full spin"),
        ("--apex", 1, "FLIGHT:METRES", "0:0.3", "raise the top of a flight"),
    ):
        add(flag, type=_numbered(count, example), action="append", default=[], metavar=form, help=text)
    add("--keep", choices=("gravity", "timing"), help="what a changed apex leaves alone (default: gravity)")
    add("--gravity", type=_gravity, metavar="M/S2", help="solve at this gravity (default: 9.81)")
    add_flight_argument(parser)
    add_clip_arguments(parser)


def recipe_from(args: argparse.Namespace, source: Path) -> "Recipe":
    """`source` is a clip or a recipe file; flags override the file."""
    from precompute.io.formats.reading import ReadOptions, split_animation
    from precompute.jumps.recipe import Recipe
    from precompute.jumps.recipe_file import is_recipe, read_recipe
    from solver.spacetime.edit import Edit

    for flag in ("move", "turn", "apex"):
        for number, count in Counter(number for number, _ in getattr(args, flag)).items():
            if count > 1:
                raise InputError(f"--{flag} names {number} more than once; give its whole change in one.")
    source, animation = split_animation(source)
    recipe = (
        read_recipe(source) if is_recipe(source) else Recipe(source, options=ReadOptions(animation=animation))
    )
    given = {name: value for name, value in vars(read_options(args)).items() if value is not None}
    edit = Edit(
        moves={**recipe.edit.moves, **dict(args.move)},
        turns={**recipe.edit.turns, **{stage: math.radians(degrees) for stage, (degrees,) in args.turn}},
        apexes={**recipe.edit.apexes, **{flight: metres for flight, (metres,) in args.apex}},
        keep=args.keep or recipe.edit.keep,
    )
    return replace(
        recipe,
        frames=args.frames or recipe.frames,
        options=replace(recipe.options, **given),
        flights=tuple(args.flight) if args.flight else recipe.flights,
        gravity=args.gravity or recipe.gravity,
        edit=edit,
    )
