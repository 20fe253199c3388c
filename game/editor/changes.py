"""Small changes to a recipe. Values are rounded, so that the saved file is tidy and reads back exactly."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from game.editor.source import overlap
from precompute.jumps.recipe import Recipe
from solver.body.arrays import Floats
from solver.spacetime.clip.stages import Span
from solver.spacetime.edit import Edit

Value = TypeVar("Value")
FARTHEST, WIDEST_TURN = 10.0, 1440.0  # metres and degrees; far beyond what solves


def _tidy(value: float, limit: float, digits: int) -> float:
    return round(min(max(float(value), -limit), limit), digits) + 0.0 if math.isfinite(value) else 0.0


def _with_entry(entries: Mapping[int, Value], number: int, value: Value, nothing: Value) -> dict[int, Value]:
    return {key: entry for key, entry in {**entries, number: value}.items() if entry != nothing}


def move_of(edit: Edit, stage: int) -> Floats:
    return np.array(edit.moves.get(stage, (0, 0, 0)), float)


def turn_of(edit: Edit, stage: int) -> float:
    """Degrees."""
    return math.degrees(edit.turns.get(stage, 0.0))


def moved(edit: Edit, stage: int, offset: Sequence[float] | Floats) -> Edit:
    x, y, z = (_tidy(value, FARTHEST, 3) for value in offset)
    return replace(edit, moves=_with_entry(edit.moves, stage, (x, y, z), (0.0, 0.0, 0.0)))


def turned(edit: Edit, stage: int, degrees: float) -> Edit:
    turn = float(np.radians(_tidy(degrees, WIDEST_TURN, 1)))
    return replace(edit, turns=_with_entry(edit.turns, stage, turn, 0.0))


def raised(edit: Edit, flight: int, metres: float) -> Edit:
    return replace(edit, apexes=_with_entry(edit.apexes, flight, _tidy(metres, FARTHEST, 3), 0.0))


def is_empty(edit: Edit) -> bool:
    return not (edit.moves or edit.turns or edit.apexes)


def renumbered(recipe: Recipe, before: Sequence[Span], after: Sequence[Span]) -> Recipe:
    """For other frames of the same take: each change follows its flight or stage, or goes with it."""
    flights = {old: new for old, a in enumerate(before) for new, b in enumerate(after) if overlap(a, b)}
    stages = flights | {old + 1: new + 1 for old, new in flights.items()}

    def kept(entries: Mapping[int, Value], numbers: Mapping[int, int]) -> dict[int, Value]:
        return {numbers[old]: entry for old, entry in entries.items() if old in numbers}

    edit, preset = recipe.edit, recipe.preset
    edit = Edit(kept(edit.moves, stages), kept(edit.turns, stages), kept(edit.apexes, flights), edit.keep)
    if preset and preset.stage is not None:
        preset = preset._replace(stage=stages.get(preset.stage))
    axes = tuple(
        axis._replace(number=numbers[axis.number])
        for axis in recipe.axes
        if axis.number in (numbers := flights if axis.kind == "apex" else stages)
    )
    return replace(recipe, edit=edit, preset=preset, axes=axes)
