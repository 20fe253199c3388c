"""Recipes as TOML; docs/editing.md describes the format. Angles are in degrees there."""

import argparse
import os
from functools import partial
from pathlib import Path
from typing import Any, cast, get_args

import numpy as np

from precompute.commands.options import frame_range
from precompute.formats.reading import ReadOptions
from precompute.formats.toml_table import Table, read_table
from precompute.keyposes.bundled import resolve_clip
from precompute.output import replacing
from precompute.presets import PRESETS, SAMPLES
from precompute.recipe import Preset, Recipe
from precompute.rig.mapping import parse_fps, parse_unit, parse_up
from solver.body.momentum import GRAVITY
from solver.spacetime.edit import Edit, Keep
from solver.spacetime.variations import UNITS, Variation

VERSION = 1


def is_recipe(path: Path) -> bool:
    """Key poses are TOML too, but name no clip."""
    if path.suffix.lower() != ".toml" or not path.is_file():
        return False
    return not {"clip", "family"}.isdisjoint(read_table(path, VERSION).values)


def read_recipe(path: Path) -> Recipe:
    top = read_table(path, VERSION).only("clip", "gravity", "keep", "stage", "flight", "family")
    clip = top.table("clip").only("path", "frames", "flights", *vars(ReadOptions()))
    family = top.table("family").only("preset", "stage", "extent", "samples", "axis")
    source = Path(clip.text("path"))
    bundled = _is_bundled(source) and not (path.parent / source).exists()
    return Recipe(
        clip=source if bundled else _beside(path, str(source)),
        frames=clip.parsed("frames", _frames),
        options=_options(clip),
        flights=clip.frame_pairs("flights") or None,
        gravity=top.positive("gravity", GRAVITY),
        edit=_edit(top),
        preset=_preset(family.without("axis")),
        axes=tuple(map(_axis, family.rows("axis", "axis"))),
    )


def _is_bundled(clip: Path) -> bool:
    return resolve_clip(clip) != clip


def _beside(recipe: Path, name: str) -> Path:
    return recipe.parent / Path(name.replace("\\", "/")).expanduser()


def _frames(text: str) -> slice:
    try:
        return frame_range(text)
    except argparse.ArgumentTypeError as error:
        raise ValueError(error) from None


def _options(clip: Table) -> ReadOptions:
    return ReadOptions(
        fps=clip.parsed("fps", parse_fps),
        unit=clip.parsed("unit", parse_unit),
        up=clip.parsed("up", parse_up),
        rig=clip.parsed("rig", partial(_beside, clip.path)),
        skeleton=clip.parsed("skeleton", partial(_beside, clip.path)),
        animation=clip.parsed("animation", str),
    )


def _numbered(top: Table, key: str, *fields: str) -> dict[int, Table]:
    found: dict[int, Table] = {}
    for row in top.rows(key, f"{key} entry"):
        if found.setdefault(row.only("number", *fields).whole("number"), row) is not row:
            raise row.error("its 'number' repeats an earlier one; merge the two")
    return found


def _edit(top: Table) -> Edit:
    stages, flights = _numbered(top, "stage", "move", "turn"), _numbered(top, "flight", "apex")
    moves = {k: stage.numbers("move", 3) for k, stage in stages.items() if "move" in stage}
    return Edit(
        moves={k: (x, y, z) for k, (x, y, z) in moves.items()},
        turns={k: np.radians(stage.number("turn")) for k, stage in stages.items() if "turn" in stage},
        apexes={k: flight.number("apex") for k, flight in flights.items()},
        keep=cast(Keep, top.choice("keep", get_args(Keep), "gravity")),
    )


def _preset(family: Table) -> Preset | None:
    if not family.values:
        return None
    return Preset(
        family.choice("preset", PRESETS),
        family.whole("stage") if "stage" in family else None,
        family.positive("extent") if "extent" in family else None,
        family.whole("samples", within=SAMPLES) if "samples" in family else None,
    )


def _axis(axis: Table) -> Variation:
    axis.only("vary", "stage", "flight", "values", "from", "to", "samples", "radius")
    kind = axis.choice("vary", UNITS)
    if "values" in axis:
        values = axis.numbers("values")
    else:
        ends = axis.number("from"), axis.number("to")
        values = tuple(map(float, np.linspace(*ends, axis.whole("samples", 3, SAMPLES))))
    number = axis.whole("flight" if kind == "apex" else "stage")
    return Variation(kind, number, values, axis.positive("radius") if "radius" in axis else None)


def write_recipe(path: Path, recipe: Recipe) -> None:
    """Files are named relative to the recipe, so that a folder can be moved whole."""
    import tomli_w

    options, edit, frames = recipe.options, recipe.edit, recipe.frames
    document = {
        "version": VERSION,
        "gravity": recipe.gravity,
        "keep": edit.keep,
        "clip": {
            "path": str(recipe.clip) if _is_bundled(recipe.clip) else _relative(recipe.clip, path),
            "frames": frames
            and ":".join("" if end is None else str(end) for end in (frames.start, frames.stop)),
            "flights": recipe.flights,
            **{
                name: _relative(value, path) if isinstance(value, Path) else value
                for name, value in vars(options).items()
            },
        },
        "stage": [
            {
                "number": k,
                "move": edit.moves.get(k),
                "turn": round(np.degrees(edit.turns[k]), 10) if k in edit.turns else None,
            }
            for k in sorted({*edit.moves, *edit.turns})
        ],
        "flight": [{"number": k, "apex": apex} for k, apex in sorted(edit.apexes.items())],
        "family": {
            **dict(zip(("preset", "stage", "extent", "samples"), recipe.preset or (), strict=False)),
            "axis": [
                {
                    "vary": kind,
                    "flight" if kind == "apex" else "stage": number,
                    "values": values,
                    "radius": radius,
                }
                for kind, number, values, radius in recipe.axes
            ],
        },
    }
    with replacing(path) as temporary:
        temporary.write_text(tomli_w.dumps(_plain(document)), encoding="utf-8")


def _relative(file: Path, recipe: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), recipe.resolve().parent)).as_posix()
    except ValueError:  # on another drive
        return file.resolve().as_posix()


def _plain(value: Any) -> Any:
    """Python's own types, without the entries that say nothing."""
    if isinstance(value, dict):
        entries = {key: _plain(entry) for key, entry in value.items()}
        return {key: entry for key, entry in entries.items() if entry not in (None, [], {})}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(entry) for entry in value]
    return value.item() if isinstance(value, np.generic) else value
