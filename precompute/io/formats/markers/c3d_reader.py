"""Reading C3D marker files."""

import io
import struct
import warnings
from pathlib import Path
from typing import Any

import c3d
import numpy as np

from precompute.character.markers.points import Markers
from precompute.io.formats.frame_count import check_frame_count
from precompute.io.formats.limits import MAX_FRAMES, MAX_VALUE, check_size
from precompute.io.formats.reading import MarkerReading, ReadOptions, unique_names
from precompute.io.formats.text.decoding import decode, read_bytes
from precompute.io.formats.text.numerals import length_unit, usable_rate
from solver.body.arrays import Floats
from solver.body.errors import InputError

_BLOCK = 512
_KEY = 0x50
_FULL_COUNTER = 0xFFFF
_LABELS = ("LABELS", *(f"LABELS{part}" for part in range(2, 18)))
_COMPUTED = ("ANGLES", "FORCES", "MOMENTS", "POWERS", "SCALARS")  # stored as if they were points
_DAMAGE = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    NameError,
    TypeError,
    ValueError,
    struct.error,
)


class _PointReader(c3d.Reader):  # type: ignore[misc]
    """Real exporters let the header and the parameters disagree, mostly about analog data that we skip."""

    first_frame = 1
    analog_per_frame = 1

    def _check_metadata(self) -> None:
        pass

    @property
    def analog_used(self) -> int:
        return int(self.header.analog_count)

    def get_analog_transform(self) -> tuple[float, float]:
        return 1.0, 0.0

    @property
    def point_used(self) -> int:
        return int(self.number("USED") or self.header.point_count)

    @property
    def point_scale(self) -> float:
        return self.number("SCALE") or float(self.header.scale_factor)

    @property
    def frames_in_header(self) -> int:
        return int(self.header.last_frame) - int(self.header.first_frame) + 1

    @property
    def last_frame(self) -> int:
        """A take too long for the 16-bit counters, and with no wider one, runs to the end of the file."""
        if self.header.last_frame < _FULL_COUNTER:
            return int(self.number("FRAMES") or self.frames_in_header)
        wide = max(int(super().last_frame) - int(super().first_frame) + 1, int(self.number("FRAMES")))
        return wide if wide > _FULL_COUNTER or self.header.first_frame > 1 else MAX_FRAMES + 1

    def number(self, key: str) -> float:
        """A parameter of POINT, stored as an integer or not; 0 where there is none."""
        parameter = self.get(f"POINT:{key}")
        if parameter is None or len(parameter.bytes) < 2:
            return 0.0
        return float(parameter.float_value if parameter.bytes_per_element == 4 else parameter.uint16_value)

    def texts(self, *keys: str) -> list[str]:
        parameters: list[Any] = [self.get(f"POINT:{key}") for key in keys]
        return [text for parameter in parameters if parameter for text in _texts(parameter)]


def read_c3d(path: Path, options: ReadOptions) -> MarkerReading:
    data = read_bytes(path)
    if len(data) < 2 or data[1] != _KEY or data[0] < 2:
        raise InputError(
            f"{path} is not a C3D file: it lacks the C3D header; check its format and extension."
        )
    if len(data) < _BLOCK * data[0]:
        raise InputError(f"{path} is cut short before its first frame; export or copy it again.")
    try:
        with warnings.catch_warnings(action="ignore"):
            return _reading(path, _PointReader(io.BytesIO(data)), options)
    except InputError:
        raise
    except _DAMAGE as error:
        reason = " ".join(str(error).split())[:100].rstrip(".")
        raise InputError(f"{path} is a damaged C3D file ({reason}); export it again.") from error


def _reading(path: Path, file: _PointReader, options: ReadOptions) -> MarkerReading:
    points = _points(path, file)
    notes = check_frame_count(path, max(file.frames_in_header, len(points)), len(points))
    rates = file.number("RATE"), float(file.header.frame_rate)
    if (fps := options.fps or next(filter(usable_rate, rates), None)) is None:
        raise InputError(f"{path} gives no frame rate; give it with --fps.")
    labels = file.texts(*_LABELS) + [""] * points.shape[1]
    computed = set(file.texts(*_COMPUTED)) - {""}
    kept = [k for k in range(points.shape[1]) if labels[k] not in computed]
    names = unique_names(labels[k] or f"Marker{k + 1}" for k in kept)
    unit = "".join(file.texts("UNITS")[:1])
    up = "".join(file.texts("Y_SCREEN")[:1]).lower().strip("+ ")
    markers = Markers(names, points[:, kept], round(fps, 4))
    return MarkerReading(markers, notes, length_unit(unit), up if up in ("y", "z") else None)


def _points(path: Path, file: _PointReader) -> Floats:
    """(frames, points, 3), NaN where a point is hidden."""
    if file.point_used <= 0:
        raise InputError(f"{path} holds no markers; export it with its 3D points.")
    frames = []
    for number, rows, _ in file.read_frames():
        check_size(path, number, len(rows))
        frames.append(rows[:, :4])
    while file.last_frame > MAX_FRAMES and frames and not frames[-1].any():  # the last block's padding
        frames.pop()
    table = np.array(frames, float).reshape(-1, file.point_used, 4)
    points, residuals = np.split(table, [3], axis=-1)
    return np.where((residuals >= 0) & (np.abs(points) <= MAX_VALUE), points, np.nan)


def _texts(parameter: Any) -> list[str]:
    """The rows of a table of characters, in whichever code page they were saved."""
    data = bytes(parameter.bytes)
    width = max(int(parameter.dimensions[0]) if parameter.dimensions else len(data), 1)
    rows = (data[start : start + width].partition(b"\0")[0] for start in range(0, len(data), width))
    return [decode(row).strip() for row in rows]
