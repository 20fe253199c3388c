"""Reading C3D marker files."""

import io
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from precompute.character.markers.points import Markers
from precompute.io.formats.frame_count import check_frame_count
from precompute.io.formats.limits import MAX_VALUE
from precompute.io.formats.numerals import length_unit, usable_rate
from precompute.io.formats.reading import MarkerReading, ReadOptions, unique_names
from precompute.io.formats.text import decode, read_bytes
from solver.body.errors import InputError

_BLOCK, _KEY, _BIG_ENDIAN = 512, 0x50, 86


def read_c3d(path: Path, options: ReadOptions) -> MarkerReading:
    data = read_bytes(path)
    if len(data) < 2 or data[1] != _KEY or data[0] < 2:
        raise InputError(
            f"{path} is not a C3D file: it lacks the C3D header; check its format and extension."
        )
    if len(data) < _BLOCK * data[0]:
        raise InputError(f"{path} is cut short before its first frame; export or copy it again.")
    order = ">" if data[_BLOCK * (data[0] - 1) + 3] == _BIG_ENDIAN else "<"
    first, last = struct.unpack_from(order + "2H", data, 6)
    with np.load(io.BytesIO(_through_ezc3d(path, data))) as file:
        points, labels, outputs = file["points"], file["labels"].tolist(), set(file["outputs"].tolist())
        rates, unit, up = file["rates"].tolist(), str(file["unit"]), str(file["up"]).lower().strip("+ ")
    notes = check_frame_count(path, max(last - first + 1, len(points)), len(points))
    if (fps := options.fps or next(filter(usable_rate, rates), None)) is None:
        raise InputError(f"{path} gives no frame rate; give it with --fps.")
    labels += [""] * (points.shape[1] - len(labels))
    kept = [k for k in range(points.shape[1]) if labels[k] not in outputs]  # angles and forces pose as points
    names = unique_names(_readable(labels[k]) or f"Marker{k + 1}" for k in kept)
    points = np.where(np.abs(points) <= MAX_VALUE, points, np.nan)[:, kept]
    markers = Markers(names, points, round(fps, 4))
    return MarkerReading(markers, notes, length_unit(unit), up if up in ("y", "z") else None)


def _through_ezc3d(path: Path, data: bytes) -> bytes:
    """It reads a copy with a plain name, which its C++ streams can open on any system."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("c3d_process.py")), "copy.c3d"]
    try:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, command[-1]).write_bytes(data)
            seconds = 30 + len(data) / 1e6
            return subprocess.run(
                command, cwd=folder, capture_output=True, check=True, timeout=seconds
            ).stdout
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}; check the temporary folder.") from error
    except subprocess.SubprocessError as error:
        said = (getattr(error, "stderr", None) or b"").decode(errors="replace").strip()
        reason = said.rpartition("\n")[2].split(". ")[0][:100] or "ezc3d gave up"
        raise InputError(f"{path} is a damaged C3D file ({reason}); export it again.") from error


def _readable(label: str) -> str:
    return decode(label.encode(errors="surrogateescape")).strip()
