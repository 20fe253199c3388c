"""Recipes as TOML; docs/editing.md describes the format. Angles are in degrees there."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from precompute.commands.options import frame_range
from precompute.formats.reading import ReadOptions
from precompute.formats.text import read_toml
from precompute.formats.toml_table import Table
from precompute.keyposes.bundled import resolve_clip
from precompute.output import replacing
from precompute.presets import PRESETS
from precompute.recipe import Preset, Recipe
from precompute.rig.mapping import parse_unit, parse_up
from solver.body.momentum import GRAVITY
from solver.spacetime.edit import Edit
from solver.spacetime.variations import UNITS, Variation

VERSION = 1
_MOST_SAMPLES = 1000  # on one axis


def is_recipe(path: Path) -> bool:
    """Key poses are TOML too, but name no clip."""
    return (
        path.suffix.lower() == ".toml"
        and path.is_file()
        and bool({"clip", "family"} & set(read_toml(path, VERSION)))
    )


def read_recipe(path: Path) -> Recipe:
    top = Table(path, read_toml(path, VERSION), ("clip", "gravity", "keep", "stage", "flight", "family"))
    clip = top.table(
        "clip", ("path", "frames", "flights", "fps", "unit", "up", "rig", "skeleton", "animation")
    )
    stages = top.numbered("stage", ("move", "turn"))
    family = top.table("family", ("preset", "stage", "extent", "samples", "axis"))
    source = Path(clip.text("path", required=True))
    return Recipe(
        clip=source
        if _is_bundled(source) and not (path.parent / source).exists()
        else _beside(path, str(source)),
        frames=_parsed(clip, "frames", frame_range),
        options=ReadOptions(
            fps=clip.number("fps", above=0),
            unit=_parsed(clip, "unit", parse_unit),
            up=_parsed(clip, "up", parse_up),
            rig=_parsed(clip, "rig", lambda name: _beside(path, name)),
            skeleton=_parsed(clip, "skeleton", lambda name: _beside(path, name)),
            animation=_parsed(clip, "animation", str),
        ),
        flights=clip.pairs("flights"),
        gravity=top.number("gravity", above=0) or GRAVITY,
        edit=Edit(
            moves={k: stage.numbers("move", 3) for k, stage in stages.items() if "move" in stage},
            turns={k: np.radians(stage.number("turn")) for k, stage in stages.items() if "turn" in stage},
            apexes={k: f.number("apex", required=True) for k, f in top.numbered("flight", ("apex",)).items()},
            keep=top.choice("keep", ("gravity", "timing")) or "gravity",
        ),
        preset=_preset(family),
        axes=tuple(
            map(
                _axis,
                family.tables(
                    "axis", ("vary", "stage", "flight", "values", "from", "to", "samples", "radius")
                ),
            )
        ),
    )


def _is_bundled(clip: Path) -> bool:
    return resolve_clip(clip) != clip


def _beside(recipe: Path, name: str) -> Path:
    return recipe.parent / Path(name.replace("\\", "/")).expanduser()


def _parsed(table: Table, key: str, parse: Callable[[str], Any]) -> Any:
    try:
        return parse(str(table.values[key])) if key in table else None
    except (ValueError, argparse.ArgumentTypeError) as error:
        raise table.fault(key, f"is wrong: {error}") from error


def _preset(family: Table) -> Preset | None:
    name = family.choice("preset", tuple(PRESETS), required=bool(set(family.values) - {"axis"}))
    samples = family.whole("samples", 2, _MOST_SAMPLES)
    return Preset(name, family.whole("stage"), family.number("extent", above=0), samples) if name else None


def _axis(axis: Table) -> Variation:
    kind = axis.choice("vary", tuple(UNITS), required=True)
    if "values" in axis:
        values = axis.numbers("values")
    else:
        ends = axis.number("from", required=True), axis.number("to", required=True)
        values = tuple(map(float, np.linspace(*ends, axis.whole("samples", 2, _MOST_SAMPLES) or 3)))
    number = axis.whole("flight" if kind == "apex" else "stage", required=True)
    return Variation(kind, number, values, axis.number("radius", above=0))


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
