"""Reading a replay: a CSV of `time,x,z` and any further controls, as editors and spreadsheets save it."""

import csv
import io
import math
import re
from collections.abc import Iterator
from pathlib import Path

from game.input.controls import Action, Controls, clipped
from game.input.replay import Replay
from precompute.io.formats.numerals import number_or_nan
from precompute.io.formats.text import read_text
from precompute.io.notes import note
from solver.body.errors import InputError

_BUTTONS = tuple(Action)[: tuple(Action).index(Action.UP)]
_REQUIRED = ("time", "x", "z")
COLUMNS = (*_REQUIRED, "face_x", "face_z", *_BUTTONS)
_WORDS = {"": 0.0, "false": 0.0, "no": 0.0, "true": 1.0, "yes": 1.0}
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # but not a spreadsheet's #REF! or #N/A
_LONGEST = 24 * 3600.0  # seconds


def read_replay(path: Path) -> Replay:
    times: list[float] = []
    rows: list[Controls] = []
    for line, cells in _records(path):
        values = {name: _number(cell, name, f"{path}, line {line}") for name, cell in cells.items()}
        if not (times[-1] if times else 0.0) <= values["time"] <= _LONGEST:
            raise InputError(
                f"{path}, line {line}: the time {cells['time']} is out of order or range;"
                " give seconds from 0 up to one day, never decreasing."
            )
        held = frozenset(button for button in _BUTTONS if values.get(button, 0.0) > 0.5)
        face = clipped(values.get("face_x", 0.0), values.get("face_z", 0.0))
        times.append(values["time"])
        rows.append(
            Controls(clipped(values["x"], values["z"]), face, held, held - rows[-1].held if rows else held)
        )
    if not rows:
        raise InputError(f"{path} has no rows under its header; add one such as 0,0,1.")
    return Replay(times, rows)


def _records(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line number and its cells by column."""
    lines = io.StringIO(read_text(path), newline=None).readlines()
    start, delimiter, names = _header(path, lines)
    reader = csv.reader(lines[start + 1 :], delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            line, cells = start + 1 + reader.line_num, [cell.strip() for cell in row]
            if not any(cells) or _COMMENT.match(cells[0]):
                continue
            if any(cells[len(names) :]):
                raise InputError(
                    f"{path}, line {line}: more values than columns; write decimals with a point."
                )
            cells += [""] * (len(names) - len(cells))
            yield line, {name: cell for name, cell in zip(names, cells, strict=False) if name in COLUMNS}
    except csv.Error as error:
        raise InputError(
            f"{path}, line {start + 1 + reader.line_num}: {error}; save it as plain CSV."
        ) from None


def _header(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    """The header's index, its delimiter and its column names. A title may stand above it."""
    for index, line in enumerate(lines):
        for delimiter in ",;\t| ":
            cells = line.split() if delimiter == " " else line.split(delimiter)
            names = [re.sub(r"[\s-]+", "_", cell.strip().strip("\"'").strip().lower()) for cell in cells]
            if set(_REQUIRED) <= set(names):
                _check_columns(names, f"{path}, line {index + 1}")
                return index, delimiter, names
    raise InputError(f"{path} is not a replay: it has no header; begin it with the line time,x,z.")


def _check_columns(names: list[str], place: str) -> None:
    for name in filter(None, names):
        if name not in COLUMNS:
            note(f"{place}: the column '{name}' is ignored; the known ones are {', '.join(COLUMNS)}.")
        elif names.count(name) > 1:
            raise InputError(f"{place}: the column '{name}' appears twice; remove one.")


def _number(cell: str, column: str, place: str) -> float:
    if column not in _REQUIRED and cell.lower() in _WORDS:
        return _WORDS[cell.lower()]
    if math.isnan(value := number_or_nan(cell)):
        raise InputError(f"{place}: {column} is '{cell[:40]}', which is not a number; write one such as 0.5.")
    return value
