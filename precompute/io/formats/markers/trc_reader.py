"""Reading TRC marker files. Headers vary a great deal, so the data has the last word."""

import math
import re
from pathlib import Path

import numpy as np

from precompute.character.markers.points import Markers
from precompute.io.formats.frame_count import check_frame_count
from precompute.io.formats.limits import MAX_VALUE, check_size
from precompute.io.formats.markers.marker_table import is_root_row
from precompute.io.formats.reading import MarkerReading, ReadOptions, unique_names
from precompute.io.formats.text.decoding import fault, read_text
from precompute.io.formats.text.numerals import length_unit, number, number_or_nan, plain, usable_rate
from precompute.io.formats.text.spreadsheet import with_tabs
from solver.body.arrays import Floats
from solver.body.errors import InputError

_TITLES = re.compile(r'\s*"?frame\s*#?"?[\s,;|]+"?time', re.IGNORECASE)
_HIDDEN = ("", "nan", "-nan", "-nan(ind)", "na", "n/a", "#n/a", "null", "1.#qnan", "-1.#ind")


def read_trc(path: Path, options: ReadOptions) -> MarkerReading:
    lines = read_text(path).split("\n")
    titles = next((k for k, line in enumerate(lines) if _TITLES.match(line)), None)
    if titles is None:
        raise InputError(f"{path} is not a TRC file: no line starts with 'Frame# Time'; check its format.")
    separator = next((mark for mark in "\t;|," if mark in lines[titles]), "\t")
    lines = [with_tabs(line, separator) for line in lines]
    header, names = _header(lines[:titles]), _names(lines[titles])
    check_size(path, len(lines) - titles - 3, len(names))
    width = 2 + 3 * len(names)
    if separator == ",":
        _check_decimal_marks(path, lines, width)
    table = _table(path, lines, titles + 1, width)
    declared = number_or_nan(header.get("numframes", ""))
    notes = check_frame_count(path, int(declared) if declared > 0 else len(table), len(table))
    fps = options.fps or _rate(path, header, table[:, 1])
    markers = Markers(names, _with_skipped_frames(table)[:, 2:].reshape(-1, len(names), 3), fps)
    has_table = any(is_root_row(line) for line in lines if len(line) < 200)
    return MarkerReading(
        markers, notes, length_unit(header.get("units", "")), table=path if has_table else None
    )


def _header(lines: list[str]) -> dict[str, str]:
    """Values by lower-case key. Keys start at DataRate and values at the first number after them."""
    words = " ".join(lines).lower().split()
    words = words[words.index("datarate") :] if "datarate" in words else []
    first = next((k for k, word in enumerate(words) if not math.isnan(number_or_nan(word))), 0)
    return dict(zip(words[:first], words[first:], strict=False))


def _names(line: str) -> tuple[str, ...]:
    titles = _TITLES.match(line)
    assert titles is not None
    rest = re.sub(r"^\S*", "", line[titles.end() :])
    cells = [cell.strip() for cell in rest.rstrip().split("\t")[1:]]
    if cells and not any(cell for k, cell in enumerate(cells) if k % 3):  # in place, so one may be nameless
        return unique_names(cell or f"Marker{k + 1}" for k, cell in enumerate(cells[::3]))
    if "\t" in rest:
        return unique_names(cell.strip() for cell in rest.split("\t") if cell.strip())
    return unique_names(rest.split()) or ("Marker1",)


def _check_decimal_marks(path: Path, lines: list[str], width: int) -> None:
    """Unquoted decimal commas would pass for the columns of further, unnamed markers."""
    for line_number, line in enumerate(lines, 1):
        if not {".", ","} & set(line) and _starts_a_frame(line) and len(line.split()) > max(width, 8):
            problem = "commas stand both between the values and inside them; save it with tabs or semicolons"
            raise fault(path, line_number, problem)


def _table(path: Path, lines: list[str], first: int, width: int) -> Floats:
    """(frames, width), NaN for a blank cell. Only tabs can show which cells are blank."""
    rows: list[list[float]] = []
    pending: list[str] = []
    for line_number, line in enumerate(lines[first:], first + 1):
        if not (pending or _starts_a_frame(line)):
            if rows and len(line.split()) > 6:
                raise fault(path, line_number, "this row does not start with a frame number; correct it")
            continue
        cells = pending + line.split()
        if len(cells) < width and "\t" in line and not pending:
            cells = line.lstrip().split("\t")
            if len(cells) < width and line_number == len(lines):
                break  # cut off in the middle of the last row
        elif len(cells) < width:
            pending = cells  # a frame wrapped over several lines
            continue
        elif len(cells) > width and "\t" in line and not pending:
            cells = line.lstrip().split("\t")  # unnamed markers follow the named ones
        elif len(cells) > width:
            raise fault(
                path, line_number, f"a frame should have {width} values; export it with tabs between them"
            )
        rows.append(_values(path, line_number, cells[:width]) + [math.nan] * (width - len(cells)))
        pending = []
    return np.array(rows).reshape(-1, width)


def _starts_a_frame(line: str) -> bool:
    return any(number_or_nan(word).is_integer() for word in line.split(maxsplit=1)[:1])


def _values(path: Path, line: int, cells: list[str]) -> list[float]:
    try:
        values = [float(cell) if cell else math.nan for cell in plain("\t".join(cells)).split("\t")]
        if not any(abs(value) > MAX_VALUE for value in values):
            return values
    except ValueError:
        pass
    return [math.nan if cell.strip().lower() in _HIDDEN else number(cell, path, line) for cell in cells]


def _rate(path: Path, header: dict[str, str], times: Floats) -> float:
    span = float(times[-1] - times[0])
    from_times = round((len(times) - 1) / span, 2) if span > 0 else math.nan
    for fps in (
        number_or_nan(header.get("datarate", "")),
        from_times,
        number_or_nan(header.get("camerarate", "")),
    ):
        if usable_rate(fps):
            return fps
    raise InputError(f"{path} gives no frame rate; give it with --fps.")


def _with_skipped_frames(table: Floats) -> Floats:
    """Rows that the exporter left out, because nothing was visible, become gaps."""
    frames = table[:, 0] - table[0, 0]
    steps = np.diff(frames)
    if not (len(steps) and steps.min() >= 1 and np.median(steps) == 1 and frames[-1] < 2 * len(table)):
        return table
    full = np.full((int(frames[-1]) + 1, table.shape[1]), np.nan)
    full[frames.astype(int)] = table
    return full
