"""Typed reading of a TOML table, with errors that name the file and the key."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from solver.body.errors import InputError


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < math.inf


def _is_whole(value: Any) -> bool:
    return _is_number(value) and value == int(value)


class Table:
    """Each getter returns None for a key that is absent and not `required`."""

    def __init__(self, path: Path, values: Mapping[str, Any], keys: Sequence[str], place: str = "") -> None:
        self.path, self.values, self.place = path, values, place
        for key in values:
            if key not in keys:
                raise self.fault(key, f"is not known; choose from {', '.join(keys)}")

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def fault(self, key: str, problem: str) -> InputError:
        return InputError(f"{self.path}: '{key}'{self.place and ' in ' + self.place} {problem}.")

    def _checked(self, key: str, required: bool, good: bool, wanted: str) -> Any:
        if key not in self and required:
            raise self.fault(key, f"is missing; give {wanted}")
        if key in self and not good:
            raise self.fault(key, f"must be {wanted}, not {self.values[key]!r}")
        return self.values.get(key)

    def text(self, key: str, required: bool = False) -> Any:
        return self._checked(key, required, isinstance(self.values.get(key), str), "text in quotes")

    def choice(self, key: str, choices: Sequence[str], required: bool = False) -> Any:
        word = str(self.values.get(key)).strip().lower()
        return self._checked(key, required, word in choices, f"one of {', '.join(choices)}") and word

    def number(self, key: str, above: float = -math.inf, required: bool = False) -> Any:
        good = _is_number(value := self.values.get(key, math.nan)) and value > above
        return self._checked(key, required, good, "a number" + f" above {above:g}" * math.isfinite(above))

    def whole(self, key: str, least: int = 0, most: int = 1_000_000, required: bool = False) -> Any:
        good = _is_whole(value := self.values.get(key, math.nan)) and least <= value <= most
        self._checked(key, required, good, f"a whole number from {least} to {most}")
        return int(value) if good else None

    def numbers(self, key: str, count: int | None = None) -> Any:
        value = self.values.get(key)
        good = isinstance(value, list) and all(map(_is_number, value)) and count in (None, len(value))
        return tuple(map(float, self._checked(key, True, good, f"a list of {count or 'some'} numbers")))

    def pairs(self, key: str) -> tuple[tuple[int, int], ...] | None:
        value = self.values.get(key, [])
        good = isinstance(value, list) and all(
            isinstance(p, list) and len(p) == 2 and all(map(_is_whole, p)) for p in value
        )
        self._checked(key, False, good, "a list of pairs of whole numbers, such as [[10, 55]]")
        return tuple((int(a), int(b)) for a, b in value) or None

    def table(self, key: str, keys: Sequence[str]) -> "Table":
        values = self._checked(
            key, False, isinstance(self.values.get(key), dict), f"a table, written [{key}]"
        )
        return Table(self.path, values or {}, keys, f"[{key}]")

    def tables(self, key: str, keys: Sequence[str]) -> list["Table"]:
        value = self.values.get(key, [])
        good = isinstance(value, list) and all(isinstance(entry, dict) for entry in value)
        self._checked(key, False, good, "a list of tables, each headed in double brackets")
        return [Table(self.path, entry, keys, f"{key} entry {k}") for k, entry in enumerate(value, 1)]

    def numbered(self, key: str, keys: Sequence[str]) -> dict[int, "Table"]:
        """A list of tables, by the `number` that each has."""
        found: dict[int, Table] = {}
        for table in self.tables(key, ("number", *keys)):
            if found.setdefault(table.whole("number", required=True), table) is not table:
                raise table.fault("number", "repeats an earlier one; merge the two")
        return found
