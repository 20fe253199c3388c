"""Writing recipes, in the form that `recipe_file` reads."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from precompute.io.output import replacing
from precompute.jumps.recipe import Recipe
from precompute.jumps.recipe_file import VERSION, is_bundled
from solver.spacetime.edit import Edit
from solver.spacetime.families.variations import Variation


def write_recipe(path: Path, recipe: Recipe) -> None:
    """Files are named relative to the recipe, so that a folder can be moved whole."""
    edit = recipe.edit
    preset = dict(zip(("preset", "stage", "extent", "samples"), recipe.preset or (), strict=False))
    document = {
        "version": VERSION,
        "gravity": recipe.gravity,
        "keep": edit.keep,
        "clip": _clip(recipe, path),
        "stage": [_stage(edit, number) for number in sorted({*edit.moves, *edit.turns})],
        "flight": [{"number": number, "apex": apex} for number, apex in sorted(edit.apexes.items())],
        "family": {**preset, "axis": list(map(_axis, recipe.axes))},
    }
    with replacing(path) as temporary:
        temporary.write_text(tomli_w.dumps(_plain(document)), encoding="utf-8")


def _clip(recipe: Recipe, path: Path) -> dict[str, object]:
    frames, options = recipe.frames, vars(recipe.options)
    return {
        "path": str(recipe.clip) if is_bundled(recipe.clip) else _relative(recipe.clip, path),
        "frames": frames and ":".join("" if end is None else str(end) for end in (frames.start, frames.stop)),
        "flights": recipe.flights,
        **options,
        **{name: _relative(file, path) for name, file in options.items() if isinstance(file, Path)},
    }


def _stage(edit: Edit, number: int) -> dict[str, object]:
    turn = round(np.degrees(edit.turns[number]), 10) if number in edit.turns else None
    return {"number": number, "move": edit.moves.get(number), "turn": turn}


def _axis(axis: Variation) -> dict[str, object]:
    subject = "flight" if axis.kind == "apex" else "stage"
    return {"vary": axis.kind, subject: axis.number, "values": axis.values, "radius": axis.radius}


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
