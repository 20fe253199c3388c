"""Reading a replay: a CSV of `time,x,z` and any further controls, as editors and spreadsheets save it."""

import csv
import io
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from game.input.controls import Action, Controls, clipped
from game.input.replay import Replay
from precompute.io.formats.text.decoding import read_text
from precompute.io.formats.text.numerals import number_or_nan
from precompute.io.formats.text.spreadsheet import truth_of
from precompute.io.notes import note
from solver.body.errors import InputError

_BUTTONS = tuple(Action)[: tuple(Action).index(Action.UP)]
_REQUIRED = ("time", "x", "z")
COLUMNS = (*_REQUIRED, "face_x", "face_z", *_BUTTONS)
_OTHER_NAMES = {
    **dict.fromkeys(("t", "seconds", "timestamp"), "time"),
    **{f"{stick}_{axis}": axis for stick in ("stick", "move") for axis in "xz"},
    "jump": Action.HOP,
}
_TIME_UNITS = {
    **dict.fromkeys(("", "s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), 0.001),
}
_TITLE = re.compile(r"(.*?)(?:\s*[(\[/]\s*(.*?)\s*[)\]]?|(?<=\w)[\s_](s|sec|seconds|ms))?")
_DELIMITERS = ",;\t| "
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # but not a spreadsheet's #REF! or #N/A
_LONGEST_HEADER = 2000  # characters
_LONGEST = 24 * 3600.0  # seconds


class _Header(NamedTuple):
    """row: its place among the lines, from 0. time_unit: in seconds."""

    row: int
    delimiter: str
    names: list[str]
    time_unit: float


def read_replay(path: Path) -> Replay:
    lines = io.StringIO(read_text(path), newline=None).readlines()
    header = _header(path, lines)
    times: list[float] = []
    rows: list[Controls] = []
    for line, cells in _records(path, lines, header):
        values = {name: _number(cell, name, f"{path}, line {line}") for name, cell in cells.items()}
        values["time"] *= header.time_unit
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


def _records(path: Path, lines: list[str], header: _Header) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line number and its cells by column."""
    start, delimiter, names, _ = header
    body = (line.strip() if delimiter == " " else line for line in lines[start + 1 :])
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True)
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


def _header(path: Path, lines: list[str]) -> _Header:
    """A title may stand above it. One inside a comment, as NumPy writes it, counts if there is no other."""
    for marks in ("", "#%/ "):
        for row, line in enumerate(lines):
            if not marks and line.lstrip().startswith("#"):
                continue
            for delimiter in _DELIMITERS:
                titles = [_title(cell) for cell in _cells(line.lstrip(marks), delimiter)]
                if set(_REQUIRED) <= {_OTHER_NAMES.get(name, name) for name, _ in titles}:
                    place = f"{path}, line {row + 1}"
                    names = _column_names([name for name, _ in titles])
                    _check_columns(names, place)
                    _, unit = titles[names.index("time")]
                    return _Header(
                        row, _delimiter(lines[row + 1 :], delimiter), names, _seconds_in(unit, place)
                    )
    raise InputError(f"{path} is not a replay: it has no header; begin it with the line time,x,z.")


def _cells(line: str, delimiter: str) -> list[str]:
    if len(line) > _LONGEST_HEADER or "x" not in line.lower():
        return []
    return re.sub(r"\s+(?=[(\[])", "", line).split() if delimiter == " " else line.split(delimiter)


def _title(cell: str) -> tuple[str, str]:
    """The name and the unit in a cell such as `Time (s)` or `t_ms`."""
    parts = _TITLE.fullmatch(cell.strip().strip("\"'").strip().lower())
    assert parts is not None
    return re.sub(r"[\s-]+", "_", parts[1]), parts[2] or parts[3] or ""


def _column_names(given: list[str]) -> list[str]:
    """Another name for a column counts only where nothing before it, or its own name, has that meaning."""
    names: list[str] = []
    for name in given:
        meant = _OTHER_NAMES.get(name, name)
        names.append(name if meant in given or meant in names else meant)
    return names


def _seconds_in(unit: str, place: str) -> float:
    if unit not in _TIME_UNITS:
        raise InputError(f"{place}: the time is in '{unit}'; give it in s or ms.")
    return _TIME_UNITS[unit]


def _delimiter(body: list[str], of_header: str) -> str:
    """NumPy writes the header as it was typed, whatever stands between the numbers."""
    first = next((line.strip() for line in body if line.strip()[:1].isdigit()), of_header)
    return next((mark for mark in (of_header, *"\t;|, ") if mark in first), of_header)


def _check_columns(names: list[str], place: str) -> None:
    for name in filter(None, names):
        if name not in COLUMNS:
            note(f"{place}: the column '{name}' is ignored; the known ones are {', '.join(COLUMNS)}.")
        elif names.count(name) > 1:
            raise InputError(f"{place}: the column '{name}' appears twice; remove one.")


def _number(cell: str, column: str, place: str) -> float:
    if column not in _REQUIRED and (truth := truth_of(cell or "false")) is not None:
        return float(truth)
    if math.isnan(value := number_or_nan(cell)):
        raise InputError(f"{place}: {column} is '{cell[:40]}', which is not a number; write one such as 0.5.")
    return value
