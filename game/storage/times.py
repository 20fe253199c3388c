"""The best times on each course, and the ghost of the very best."""

import math
import os
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from game.storage.ghosts import Ghost, load_ghost, save_ghost
from game.storage.store import Store
from precompute.io.notes import note
from solver.body.errors import InputError
from solver.body.skeleton import Skeleton

_KEPT = 5
_SAME_RUN = 0.2  # seconds between a ghost's end and its time


class Run(NamedTuple):
    """splits: seconds at each checkpoint, and last at the finish."""

    splits: tuple[float, ...]
    day: date

    @property
    def seconds(self) -> float:
        return self.splits[-1]


def _run(row: Mapping[str, Any]) -> Run:
    splits = tuple(map(float, row["splits"]))
    if not splits or not all(0 < split < math.inf for split in splits):
        raise ValueError("a split is no time")
    return Run(splits, date.fromisoformat(row["day"]))


def _parse(fields: Mapping[str, Any]) -> dict[str, list[Run]]:
    tables = fields.get("courses", {})
    return {name: sorted(map(_run, rows), key=lambda run: run.seconds) for name, rows in tables.items()}


class Times:
    """A table's name must be fit for a file's."""

    def __init__(self, folder: Path) -> None:
        self._ghosts = folder / "ghosts"
        self._store = Store(folder / "times.json")
        self._tables = self._store.load(_parse)

    def table(self, name: str) -> list[Run]:
        """Fastest first."""
        return self._tables.get(name, [])

    def best(self, name: str) -> Run | None:
        return next(iter(self.table(name)), None)

    def ghost(self, name: str, skeleton: Skeleton) -> Ghost | None:
        """Of the best run, if it was kept and this skeleton can show it."""
        path = self._ghosts / f"{name}.npz"
        if (best := self.best(name)) is None or not os.path.isfile(path):
            return None
        try:
            ghost = load_ghost(path)
        except InputError as error:
            note(f"There is no ghost: {error}")
            return None
        fits = ghost.skeleton.names == skeleton.names and abs(ghost.duration - best.seconds) < _SAME_RUN
        return ghost if fits else None

    def add(self, name: str, splits: Sequence[float], ghost: Ghost | None) -> int | None:
        """Saves at once. Returns the run's row in the table, if it earns one."""
        run = Run(tuple(round(split, 3) for split in splits), date.today())
        table = self.table(name)
        row = sum(other.seconds <= run.seconds for other in table)
        if row >= _KEPT:
            return None
        self._tables[name] = [*table[:row], run, *table[row:]][:_KEPT]
        courses = {
            course: [{"splits": run.splits, "day": run.day.isoformat()} for run in runs]
            for course, runs in self._tables.items()
        }
        self._store.save({"courses": courses})
        if row == 0 and ghost:
            try:
                save_ghost(self._ghosts / f"{name}.npz", ghost)
            except InputError as error:
                note(f"The ghost was not kept: {error}")
        return row
