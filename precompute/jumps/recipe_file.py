"""Reading recipes; docs/editing.md describes the format. Angles are in degrees there."""

import argparse
import os
from pathlib import Path
from typing import cast, get_args

import numpy as np

from precompute.character.rig.mapping import parse_fps, parse_unit, parse_up
from precompute.commands.options import frame_range
from precompute.io.bundled import resolve_clip
from precompute.io.formats.reading import ReadOptions
from precompute.io.formats.text.toml_table import Table, read_table
from precompute.jumps.presets import PRESETS, SAMPLES
from precompute.jumps.recipe import Preset, Recipe
from solver.body.momentum import GRAVITY
from solver.spacetime.edit import Edit, Keep
from solver.spacetime.families.variations import UNITS, Variation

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
    source = clip.file_name("path")
    bundled = is_bundled(source) and not (path.parent / source).exists()
    return Recipe(
        clip=source if bundled else _beside(clip, "path"),
        frames=clip.parsed("frames", _frames),
        options=_options(clip),
        flights=clip.frame_pairs("flights") or None,
        gravity=top.positive("gravity", GRAVITY),
        edit=_edit(top),
        preset=_preset(family.without("axis")),
        axes=tuple(map(_axis, family.rows("axis", "axis"))),
    )


def is_bundled(clip: Path) -> bool:
    return resolve_clip(clip) != clip


def _beside(clip: Table, key: str) -> Path:
    return clip.path.parent / os.path.expanduser(clip.file_name(key))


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
        rig=_beside(clip, "rig") if "rig" in clip else None,
        skeleton=_beside(clip, "skeleton") if "skeleton" in clip else None,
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
