"""Checked reading of every TOML file that a user may write. Each error names the file and the place."""

import os
import re
import tomllib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self, TypeVar

from precompute.io.formats.limits import MAX_FRAMES, check_version
from precompute.io.formats.text.decoding import read_text
from solver.body.errors import InputError

Value = TypeVar("Value")

_LARGEST = 1e5
_TYPESET = str.maketrans("\u00a0“”‘’−", " \"\"''-")  # what pasting from a web page or a word processor brings
_QUOTED_PATH = re.compile(r'=[ \t]*+"[^"\n\\]*+\\[^"\n]*+"')
_AS_TYPED = str.maketrans({"\b": "/b", "\t": "/t", "\n": "/n", "\f": "/f", "\r": "/r", "\\": "/"})


@dataclass(frozen=True)
class Table:
    """`place` names the table for the user, such as "key 3". A key with no `default` is required."""

    path: Path
    values: Mapping[str, Any]
    place: str = ""

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, problem: str) -> InputError:
        """`problem` is a lower-case clause with the cause and the remedy."""
        return InputError(f"{self.path}{self.place and ', '}{self.place}: {problem.removesuffix('.')}.")

    def only(self, *keys: str) -> Self:
        """Refuses any other key."""
        for key in self.values:
            if key not in keys:
                raise self.error(f"there is no '{key}'; choose from {', '.join(keys)}")
        return self

    def without(self, *keys: str) -> Self:
        return replace(self, values={key: value for key, value in self.values.items() if key not in keys})

    def text(self, key: str) -> str:
        return str(self._checked(key, None, lambda value: isinstance(value, str), "text in quotes"))

    def file_name(self, key: str) -> Path:
        """Relative to this file's folder. A path from Windows works anywhere, even `"clips\\new.bvh"`."""
        name = self.text(key)
        if "\0" in name:
            raise self.error(f"'{key}' is {name!r:.60}, which no file can be called; correct it")
        return Path(name if os.path.exists(self.path.parent / name) else name.translate(_AS_TYPED))

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        """In any letter case."""
        spellings = {choice.lower(): choice for choice in choices}
        wanted = f"one of {', '.join(choices)}"
        word = str(self._checked(key, default, lambda value: str(value).strip().lower() in spellings, wanted))
        return word if word in choices else spellings[word.strip().lower()]

    def number(
        self, key: str, default: float | None = None, within: tuple[float, float] = (-_LARGEST, _LARGEST)
    ) -> float:
        self._checked(key, default, _is_real, "a number, without quotes")
        wanted = f"a number from {within[0]:g} to {within[1]:g}"
        return float(self._checked(key, default, lambda value: within[0] <= value <= within[1], wanted))

    def positive(self, key: str, default: float | None = None) -> float:
        if (value := self.number(key, default)) <= 0:
            raise self.error(f"'{key}' is {value:g}, which is not positive; give a value above zero")
        return value

    def whole(self, key: str, default: int | None = None, within: tuple[int, int] = (0, 1000)) -> int:
        wanted = f"a whole number from {within[0]} to {within[1]}"
        return int(self._checked(key, default, lambda value: _is_whole(value, *within), wanted))

    def numbers(
        self, key: str, count: int | None = None, default: Sequence[float] | None = None
    ) -> tuple[float, ...]:
        wanted = f"a list of {count or 'some'} numbers"
        values = self._checked(key, default, lambda value: _is_list(value, _is_number, count), wanted)
        return tuple(map(float, values))

    def frame_pairs(self, key: str) -> tuple[tuple[int, int], ...]:
        """Empty where the key is missing."""

        def is_pair(value: object) -> bool:
            return _is_list(value, lambda frame: _is_whole(frame, 0, MAX_FRAMES), 2)

        wanted = "a list of pairs of frames, such as [[10, 55]]"
        pairs = self._checked(key, (), lambda value: _is_list(value, is_pair), wanted)
        return tuple((int(first), int(last)) for first, last in pairs)

    def parsed(self, key: str, parse: Callable[[str], Value]) -> Value | None:
        """None where the key is missing. `parse` raises a ValueError that holds a clause for the user."""
        try:
            return parse(str(self.values[key])) if key in self else None
        except ValueError as error:
            raise self.error(f"for '{key}', {error}") from error

    def table(self, key: str) -> "Table":
        """Empty where the key is missing."""
        values = self._checked(key, {}, lambda value: isinstance(value, dict), "a table of named values")
        return Table(self.path, values, f"{self.place}{self.place and '.'}{key}")

    def tables(self) -> dict[str, "Table"]:
        """Every entry, each of which must be a table."""
        return {key: self.table(key) for key in self.values}

    def rows(self, key: str, label: str) -> list["Table"]:
        """A list of tables, known to the user as `label` and a number from 1. Empty where it is missing."""
        if not _is_list(rows := self.values.get(key, ()), lambda row: isinstance(row, dict)):
            raise self.error(f"'{key}' is not a list of tables; head each one in double brackets")
        return [Table(self.path, row, f"{label} {number}") for number, row in enumerate(rows, 1)]

    def _checked(self, key: str, default: object, is_good: Callable[[Any], bool], wanted: str) -> Any:
        if key not in self and default is None:
            raise self.error(f"'{key}' is missing; give {wanted}")
        if not is_good(value := self.values.get(key, default)):
            raise self.error(f"'{key}' is {value!r:.60}; give {wanted}")
        return value


def _is_real(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_number(value: Any) -> bool:
    return _is_real(value) and abs(value) <= _LARGEST


def _is_whole(value: Any, least: int, most: int) -> bool:
    return _is_real(value) and least <= value <= most and value == int(value)


def _is_list(value: object, is_entry: Callable[[Any], bool], count: int | None = None) -> bool:
    return isinstance(value, list | tuple) and count in (None, len(value)) and all(map(is_entry, value))


def read_table(path: Path, version: int = 1) -> Table:
    """The whole file, without its optional `version` key, which may not be above `version`."""
    text = read_text(path)
    try:
        values = _parsed(text)
    except ValueError as error:
        raise InputError(f"{path} is not valid TOML: {error}; correct it there.") from error
    except RecursionError:
        raise InputError(f"{path} nests its values too deeply; flatten them.") from None
    found = values.pop("version", 1)
    if type(found) is not int or found < 1:
        raise InputError(f"{path} has version = {found!r}; write version = {version}.")
    check_version(path, found, version)
    return Table(path, values)


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return tomllib.loads(_QUOTED_PATH.sub(_with_plain_backslashes, text.translate(_TYPESET)))


def _with_plain_backslashes(found: re.Match[str]) -> str:
    """A Windows path pasted between double quotes, where TOML takes a backslash for an escape."""
    try:
        tomllib.loads(f"path {found[0]}")
    except tomllib.TOMLDecodeError:
        return found[0].replace("\\", "\\\\")
    return found[0]
