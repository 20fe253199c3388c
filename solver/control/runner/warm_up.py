"""Compiling the running character in two processes, which start from opposite ends of its formulas."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, get_type_hints

import numba
import numpy as np
from numba.core.errors import NumbaError

from solver.body.compiler.sharing import compile_formula, is_begun
from solver.control.level import queries
from solver.control.level.terrain import Terrain, endless_floor, terrain_of
from solver.control.records import record_type
from solver.control.runner import readings
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.runners import Runners
from solver.control.runner.state import Footprint, Phase, State
from solver.control.runner.stepping import Troupe, World, being_at, place
from solver.control.runner.surroundings.ground import Ground
from solver.control.runner.surroundings.route import Route
from solver.control.runner.ticking import tick
from solver.control.runner.troupe import empty_troupe, world_of

_PACKAGE = __name__.rpartition(".")[0]


def compile_step(moves: MoveSet) -> None:
    """The first process's part: the one large kernel, from the top."""
    Runners(moves, None, 1)


def compile_the_rest(moves: MoveSet, folder: Path) -> None:
    """The second's: the queries, a tick's formulas from the last to the first, and the small kernels."""
    world = world_of(moves, endless_floor())
    _compile_queries(world.terrain)
    troupe = empty_troupe(world, 1)
    known = _known_types(world, troupe)
    for function in _last_first(tick, set()):
        hints = get_type_hints(function)
        kinds = [
            known.get(name, known.get(hints.get(name))) for name in inspect.signature(function).parameters
        ]
        if None not in kinds and not is_begun(folder, function):
            with suppress(NumbaError):  # the types were a guess
                compile_formula(function, tuple(kinds))
    terrain_of(np.eye(3), np.array([(0, 1, 2)]))
    place(world, troupe, 0, 0.0, 0.0, 0.0, 0.0)
    readings.read(world, troupe, 0)
    readings.fill_footprints(world, troupe, 0, np.empty((1, 4)))
    readings.fill_arc(world, troupe, 0, np.empty((1, 3)))


def _compile_queries(terrain: Terrain) -> None:
    """Before the first process comes to them, or both would compile each."""
    point = (0.0, 0.0, 0.0)
    queries.nearest_wall(terrain, *point, 0.0, 0.0)
    queries.floor_below(terrain, *point)
    queries.first_hit(terrain, point, point)
    queries.ceiling_above(terrain, *point)


def _known_types(world: World, troupe: Troupe) -> dict[object, Any]:
    """numba's type for an argument, by its name or its annotation."""
    being = inspect.unwrap(being_at)(troupe, 0)
    ground = Ground(world.terrain, world.size)
    examples = (*world[:2], ground, being, being.plan, troupe.work, *troupe.work, 0.0, 0, False, 0j)
    known: dict[object, Any] = {type(example): numba.typeof(example) for example in examples}
    known |= {record: numba.from_dtype(record_type(record)) for record in (State, Phase, Footprint, Route)}
    return known | {"memory": numba.typeof(being.memory), "arms": numba.typeof(being.arms)}


def _last_first(caller: Any, seen: set[Any]) -> Iterator[Callable[..., Any]]:
    """The formulas under a function, each after its own."""
    source = inspect.unwrap(caller)
    for name in reversed(source.__code__.co_names):
        called = source.__globals__.get(name)
        if inspect.isfunction(called) and called.__module__.startswith(_PACKAGE) and called not in seen:
            seen.add(called)
            yield from _last_first(called, seen)
            yield called
