"""Reading PLY, as text or in either byte order."""

import re
import struct
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.io.formats.text.decoding import decode, read_bytes
from precompute.io.formats.text.numerals import plain
from precompute.io.meshes.materials import read_image
from precompute.io.meshes.polygons import Material, Polygons
from solver.body.arrays import Floats
from solver.body.errors import InputError

_NAMES = "char uchar short ushort int uint float double int8 uint8 int16 uint16 int32 uint32 float32 float64"
_CODES = dict(zip(_NAMES.split(), 2 * "bBhHiIfd", strict=True))
_UV_NAMES = (("s", "t"), ("u", "v"), ("texture_u", "texture_v"))

Take = Callable[[str, int], tuple[float, ...]]  # the next values of one type
Columns = dict[str, list[tuple[float, ...]]]


class _Element(NamedTuple):
    """Each property is a name, the type of its length if it is a list, and the type of its values."""

    name: str
    rows: int
    properties: list[tuple[str, str, str]]


def read_ply(path: Path) -> Polygons:
    data = read_bytes(path)
    if b"format binary" not in data[:1000]:
        data = decode(data).encode()
    if not data.lstrip().startswith(b"ply") or not (end := re.search(rb"end_header[ \t]*\r?\n", data)):
        raise InputError(f"{path} has no PLY header; check its format and extension.")
    header, body = decode(data[: end.start()]), data[end.end() :]
    try:
        take = _taker(header, body)
        tables = {element.name: _columns(element, take) for element in _elements(header)}
        return _polygons(tables["vertex"], tables.get("face", {}), _texture(path, header))
    except (struct.error, EOFError):
        raise InputError(f"{path} is cut short of what its header lists; copy or export it again.") from None
    except KeyError as error:
        raise InputError(
            f"{path} is not a usable PLY mesh: its header fails at {str(error)[:40]}; export it again."
        ) from None
    except (IndexError, ValueError, OverflowError) as error:
        raise InputError(f"{path} is not a usable PLY mesh ({str(error)[:80]}); export it again.") from None


def _elements(header: str) -> list[_Element]:
    elements: list[_Element] = []
    for words in map(str.split, header.split("\n")):
        if words[:1] == ["element"]:
            elements.append(_Element(words[1], int(words[2]), []))
        elif words[:1] == ["property"]:
            length = _CODES[words[2]] if words[1] == "list" else ""
            elements[-1].properties.append((words[-1], length, _CODES[words[-2]]))
    return elements


def _taker(header: str, body: bytes) -> Take:
    order, offset = ">" if "binary_big_endian" in header else "<", 0
    words: Iterator[str] = iter(() if "format binary" in header else plain(body.decode()).split())

    def from_text(code: str, count: int) -> tuple[float, ...]:
        if len(values := tuple(map(float, islice(words, count)))) < count:
            raise EOFError
        return values

    def from_bytes(code: str, count: int) -> tuple[float, ...]:
        nonlocal offset
        start, offset = offset, offset + count * struct.calcsize(order + code)
        return struct.unpack_from(f"{order}{count}{code}", body, start)

    return from_bytes if "format binary" in header else from_text


def _columns(element: _Element, take: Take) -> Columns:
    columns: Columns = {name: [] for name, _, _ in element.properties}
    for _ in range(element.rows if columns else 0):
        for name, length, code in element.properties:
            columns[name].append(take(code, int(take(length, 1)[0]) if length else 1))
    return columns


def _table(columns: Columns, names: tuple[str, ...]) -> Floats | None:
    return np.hstack([columns[name] for name in names], dtype=float) if set(names) <= set(columns) else None


def _polygons(vertices: Columns, faces: Columns, materials: tuple[Material, ...]) -> Polygons:
    if (positions := _table(vertices, ("x", "y", "z"))) is None:
        raise ValueError("its vertices have no x, y and z")
    lists = faces.get("vertex_indices") or faces.get("vertex_index", [])
    corners = np.fromiter(chain.from_iterable(lists), np.int64)
    per_vertex = next((uvs for names in _UV_NAMES if (uvs := _table(vertices, names)) is not None), None)
    uvs = None if per_vertex is None else per_vertex[corners]
    if len(per_corner := np.fromiter(chain.from_iterable(faces.get("texcoord", ())), float)) == 2 * len(
        corners
    ):
        uvs = per_corner.reshape(-1, 2)
    if (colours := _table(vertices, ("red", "green", "blue"))) is not None:
        colours = colours / (255 if colours.max(initial=0) > 1 else 1)
    sizes = np.array([len(face) for face in lists], np.int64)
    return Polygons(positions.reshape(-1, 3), corners, sizes, uvs, colours, materials)


def _texture(path: Path, header: str) -> tuple[Material, ...]:
    named = re.search(r"comment TextureFile +(.*\S)", header, re.IGNORECASE)
    image = read_image(path.parent / named[1]) if named else None
    return () if image is None else (Material("texture", (1.0, 1.0, 1.0), image),)
