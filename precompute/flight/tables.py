"""Checked reading of the TOML tables in trick and body files. Every error says where it is."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from assets import asset_path
from precompute.formats.text import read_toml
from solver.body.arrays import Floats
from solver.body.errors import InputError

_LARGEST = 1e5


@dataclass(frozen=True)
class Table:
    """`place` names the table for the user, such as "key 3"; it is empty at the top of the file."""

    path: Path
    place: str
    values: Mapping[str, Any]

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def error(self, clause: str) -> InputError:
        return InputError(f"{self.path}{self.place and ', '}{self.place}: {clause}")

    def allow(self, *names: str) -> None:
        for name in self.values:
            if name not in names:
                raise self.error(f"there is no '{name}'; choose from {', '.join(names)}.")

    def without(self, *names: str) -> "Table":
        return replace(self, values={name: value for name, value in self.values.items() if name not in names})

    def number(
        self, name: str, default: float | None = None, within: tuple[float, float] = (-_LARGEST, _LARGEST)
    ) -> float:
        if not _is_number(value := self._get(name, default)):
            raise self.error(f"'{name}' is {value!r}; give a number, without quotes.")
        if not within[0] <= value <= within[1]:
            raise self.error(f"'{name}' is {value:g}; give a number from {within[0]:g} to {within[1]:g}.")
        return float(value)

    def positive(self, name: str, default: float | None = None) -> float:
        if (value := self.number(name, default)) <= 0:
            raise self.error(f"'{name}' is {value:g}, which is not positive; give a value above zero.")
        return value

    def vector(self, name: str, default: Sequence[float] | None = None) -> Floats:
        value = self._get(name, default)
        if not (
            isinstance(value, list | tuple)
            and len(value) == 3
            and all(_is_number(v) and abs(v) <= _LARGEST for v in value)
        ):
            raise self.error(f"'{name}' is {value!r}; give three numbers, such as [0, 1, 0].")
        return np.array(value, float)

    def choice(self, name: str, choices: Collection[str]) -> str:
        if not isinstance(value := self._get(name, None), str) or value not in choices:
            raise self.error(f"'{name}' is {value!r}; choose from {', '.join(choices)}.")
        return value

    def table(self, name: str) -> "Table":
        """An empty one where it is missing."""
        if not isinstance(values := self.values.get(name, {}), dict):
            raise self.error(f"'{name}' is {values!r}; make it a table of named values.")
        return Table(self.path, f"{self.place}{self.place and '.'}{name}", values)

    def tables(self, name: str, names: Collection[str] | None = None) -> dict[str, "Table"]:
        outer = self.table(name)
        if names is not None:
            outer.allow(*names)
        return {inner: outer.table(inner) for inner in outer.values}

    def rows(self, name: str, label: str) -> list["Table"]:
        rows = self.values.get(name, [])
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            raise self.error(f"start each {label} with [[{name}]].")
        return [Table(self.path, f"{label} {number}", row) for number, row in enumerate(rows, 1)]

    def _get(self, name: str, default: object) -> Any:
        if name not in self and default is None:
            raise self.error(f"'{name}' is missing; add it.")
        return self.values.get(name, default)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def read_table(path: Path) -> Table:
    return Table(path, "", read_toml(path))


def bundled_names(folder: str) -> list[str]:
    return sorted(path.stem for path in asset_path(folder).glob("*.toml"))


def find_file(name: str | Path, folder: str, noun: str) -> Path:
    """The bundled file of that name in `assets/<folder>`, or else the user's own."""
    if str(name) in bundled_names(folder):
        return asset_path(folder, f"{name}.toml")
    if Path(name).suffix or Path(name).is_file():
        return Path(name)
    raise InputError(
        f"There is no {noun} '{name}'; choose from {', '.join(bundled_names(folder))}, or give a file."
    )
