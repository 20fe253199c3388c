"""What families and keyframe files share: a compressed `.npz` of plain arrays, a JSON header, a skeleton."""

import dataclasses
import io
import json
import zipfile
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from precompute.io.formats.axes import UP_AXES
from precompute.io.formats.limits import MAX_VALUE, check_version
from precompute.io.formats.text.decoding import read_bytes
from precompute.io.output import replacing
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.skeleton import FileStyle, Skeleton
from solver.control.family.validation import require

Content = TypeVar("Content")
Entries = Mapping[str, Any]

_BAD_ZIP = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)
_BAD_ENTRY = (ValueError, LookupError, TypeError, MemoryError, OverflowError)


class Archive(NamedTuple):
    """One kind of file. `header` names the array that holds the JSON, and `command` writes such files.

    bulky: whether its files are so large that packing them harder would keep the user waiting.
    """

    header: str
    version: int
    noun: str
    command: str
    bulky: bool = False

    def save(
        self, path: Path, skeleton: Skeleton, header: Entries, arrays: Entries, updating: bool = False
    ) -> None:
        with replacing(path, updating) as temporary:
            temporary.write_bytes(self.pack(skeleton, header, arrays))

    def pack(self, skeleton: Skeleton, header: Entries, arrays: Entries) -> bytes:
        described = {"version": self.version, "names": skeleton.names, **header}
        described["style"] = dataclasses.asdict(skeleton.style)
        stored: dict[str, Any] = {self.header: json.dumps(described, default=_plain).encode()}
        stored |= {name: getattr(skeleton, name) for name in ("parents", "offsets", "end_sites")}
        packed = io.BytesIO()
        with zipfile.ZipFile(
            packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1 if self.bulky else None
        ) as archive:
            for name, array in {**stored, **arrays}.items():
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.save(member, array, allow_pickle=False)
        return packed.getvalue()

    def is_kind_of(self, path: Path) -> bool:
        try:
            with zipfile.ZipFile(path) as archive:
                return f"{self.header}.npy" in archive.namelist()
        except (*_BAD_ZIP, *_BAD_ENTRY):
            return False

    def load(self, path: Path, build: Callable[[Skeleton, Entries, Entries], Content]) -> Content:
        """`build` gets the skeleton, the header and the arrays, and raises on what makes no sense."""
        return self.unpack(read_bytes(path), path, build)

    def unpack(
        self, data: bytes, path: Path, build: Callable[[Skeleton, Entries, Entries], Content]
    ) -> Content:
        """`path` only names the data in errors."""
        remedy = f"make one with `hangtime {self.command}`"
        if not data.startswith(b"PK") or f"{self.header}.npy".encode() not in data:
            raise InputError(f"{path} is not a {self.noun}; {remedy}.")
        try:
            with np.load(io.BytesIO(data), allow_pickle=False) as arrays, np.errstate(all="ignore"):
                header = json.loads(arrays[self.header].item())
                check_version(path, header["version"], self.version)
                return build(_skeleton(header, arrays), header, arrays)
        except InputError:
            raise
        except (*_BAD_ZIP, *_BAD_ENTRY) as error:
            raise InputError(f"{path} is a damaged {self.noun} ({error}); {remedy}.") from error


def _plain(value: Any) -> Any:
    return value.tolist()


def checked_rows(arrays: Entries, name: str, row: tuple[int, ...]) -> Floats:
    values: Floats = arrays[name].astype(float)
    require(values.shape[1:] == row, f"each row of {name} must have the shape {row}")
    require((np.abs(values) < MAX_VALUE).all(), f"{name} holds a value that is not a usable number")
    return values


def _skeleton(header: Entries, arrays: Entries) -> Skeleton:
    names, style = tuple(map(str, header["names"])), header["style"]
    parents, ends = arrays["parents"].astype(np.int64), arrays["end_sites"].astype(bool)
    offsets, unit = checked_rows(arrays, "offsets", (3,)), float(style["metres_per_unit"])
    require(parents.shape == ends.shape == offsets.shape[:1] == (len(set(names)),), "the joints disagree")
    in_order = (parents[1:] >= 0).all() and (parents < np.arange(len(names))).all()
    require(in_order and parents[0] == -1, "a joint comes before its parent")
    require(0 < unit < MAX_VALUE and style["up_axis"] in UP_AXES, "the unit or the up axis is unknown")
    channels = tuple(tuple(map(str, joint)) for joint in style["channels"])
    return Skeleton(names, parents, offsets, ends, FileStyle(unit, style["up_axis"], channels))
