"""Building the family that a recipe describes."""

import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from precompute.clips.stances import RUNNING
from precompute.jumps.presets import PRESETS
from precompute.jumps.recipe import Preset, Recipe
from solver.body.errors import InputError
from solver.body.humanoid import SIDES
from solver.control.family.family import MotionFamily
from solver.spacetime.clip.seed import Seed
from solver.spacetime.families.chain import SolvedChain, chain_solve_count, solve_chain
from solver.spacetime.families.cycle import Likeness, hopping_foot
from solver.spacetime.families.variations import BlendError, Variation, solve_count, solve_family

Progress = Callable[[int, int], None]
"""Called with the solves done and their total, on the caller's thread. It may raise to cancel."""

_MOST_SOLVES = 20_000


class BuiltFamily(NamedTuple):
    family: MotionFamily
    blend_error: BlendError
    notes: tuple[str, ...]


def preset_axes(preset: Preset, seed: Seed) -> tuple[Variation, ...]:
    stage = len(seed.stages) - 1 if preset.stage is None else preset.stage
    if preset.name == "circle":
        return (Variation("circle", stage, _spread(preset, 90.0), preset.extent),)
    return tuple(
        Variation(kind, stage, _spread(preset)) for kind in (["line"] if preset.name == "line" else "xz")
    )


def _spread(preset: Preset, extent: float | None = None) -> tuple[float, ...]:
    usual = PRESETS[preset.name]
    reach = extent or preset.extent or usual.extent or 0.0
    return tuple(map(float, reach * np.linspace(-1, 1, preset.samples or usual.samples)))


def build_family(recipe: Recipe, seed: Seed, fps: float, progress: Progress | None = None) -> BuiltFamily:
    """`seed` is the recipe's prepared clip, and `fps` that clip's frame rate."""
    if recipe.chain:
        return _build_chain(recipe, recipe.chain, seed, fps, progress)
    variations = (preset_axes(recipe.preset, seed) if recipe.preset else ()) + recipe.axes
    if not variations:
        raise InputError(f"No family was chosen; pass --family with one of {', '.join(PRESETS)}.")
    _check_size(math.prod(len(variation.values) for variation in variations))
    total = solve_count([variation.axis for variation in variations])
    grid, error = solve_family(seed, recipe.edit, variations, _counter(progress, total))
    return BuiltFamily(MotionFamily(seed.body, fps, grid), error, ())


def _build_chain(
    recipe: Recipe, preset: Preset, seed: Seed, fps: float, progress: Progress | None
) -> BuiltFamily:
    if recipe.axes:
        raise InputError(
            "A chain has its own four axes; remove the recipe's others, or choose another preset."
        )
    offsets = np.array(_spread(preset))
    if len(offsets) % 2 == 0:
        raise InputError(
            f"A chain needs a sample for the hop on the spot; use an odd number, not {len(offsets)}."
        )
    _check_size(9 * len(offsets) ** 4)
    solved = solve_chain(seed, offsets, _counter(progress, chain_solve_count(offsets)))
    notes = _changes(seed, solved)
    if recipe.edit.moves or recipe.edit.turns or recipe.edit.apexes or preset.stage is not None:
        notes.append("A chain places its own jumps, so it ignores moves, turns, apexes and the stage.")
    return BuiltFamily(
        MotionFamily(seed.body, fps, solved.grid, solved.chain), solved.blend_error, tuple(notes)
    )


def _changes(seed: Seed, solved: SolvedChain) -> list[str]:
    """Sentences on what of the clip the chain could not keep."""
    notes = []
    pace = np.linalg.norm(seed.momentum[[0, -1]][:, [0, 2]], axis=1).min()
    if pace > RUNNING * seed.body.leg_length:
        notes.append(
            "The jump is a running leap, which a chain makes a hop; `play --jump` keeps it as it is."
        )
    elif solved.cycle.mirrored and hopping_foot(seed) is None:
        notes.append("The jump changes feet, so the chain hops on both; `play --jump` keeps it as it is.")
    elif solved.cycle.mirrored:
        notes.append("The hop could not be solved on one foot, so the chain hops on both.")
    elif len(solved.cycle.feet) == 1:
        notes.append(f"The jump is one-footed, so the chain stays on the {SIDES[solved.cycle.feet[0]]} foot.")
    if solved.likeness is Likeness.PLAIN_LEGS:
        notes.append("The clip's own crouch cannot repeat, so the chain has a plain one.")
    return notes


def _check_size(solves: int) -> None:
    if solves > _MOST_SOLVES:
        raise InputError(
            f"That family needs {solves} solves and the limit is {_MOST_SOLVES}; use fewer samples."
        )


def _counter(progress: Progress | None, total: int) -> Callable[[], None]:
    done = count(1)
    return lambda: progress(min(next(done), total), total) if progress else None
