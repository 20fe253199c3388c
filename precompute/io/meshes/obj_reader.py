"""Reading Wavefront OBJ."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from precompute.io.formats.text.decoding import fault, read_text
from precompute.io.formats.text.numerals import number
from precompute.io.meshes.materials import read_materials
from precompute.io.meshes.polygons import ObjText, Polygons

_KINDS = ("v", "vt", "vn")


@dataclass
class _Contents:
    """`corners` holds a 0-based vertex, UV and normal for each corner, with −1 for none."""

    rows: dict[str, list[list[float]]] = field(default_factory=lambda: {kind: [] for kind in _KINDS})
    corners: list[int] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    face_lines: list[int] = field(default_factory=list)
    paint: list[str] = field(default_factory=list)
    libraries: list[str] = field(default_factory=list)


def read_obj(path: Path) -> Polygons:
    lines = _statements(read_text(path))
    found = _parse(path, lines)
    corners, sizes = np.array(found.corners, np.int64).reshape(-1, 3), np.array(found.sizes, np.int64)
    for column, kind in enumerate(_KINDS[:2]):
        if len(beyond := np.flatnonzero(corners[:, column] >= len(found.rows[kind]))):
            line = int(np.repeat(found.face_lines, sizes)[beyond[0]])
            raise fault(path, line, f"this face needs more '{kind}' lines than there are; export it again")
    points, uvs = found.rows["v"], np.array([[*row, 0.0][:2] for row in (*found.rows["vt"], [0.0])])
    names = {name: place for place, name in enumerate(dict.fromkeys(found.paint))}
    return Polygons(
        np.array([row[:3] for row in points]).reshape(-1, 3),
        corners[:, 0],
        sizes,
        uvs=uvs[corners[:, 1]] if (corners[:, 1] >= 0).any() else None,
        colours=np.array([row[3:6] for row in points])
        if {len(row) for row in points} in ({6}, {7})
        else None,
        materials=read_materials(path.parent, found.libraries, list(names)) if any(names) else (),
        paint=np.array([names[name] for name in found.paint], np.int64),
        text=ObjText(path.parent, lines, corners[:, 2]),
    )


def _statements(text: str) -> list[str]:
    """A line that ends in a backslash goes on; the line numbers are kept."""
    lines = text.rstrip().split("\n")
    for index in range(len(lines) - 2, -1, -1):
        if lines[index].endswith("\\") and not lines[index].startswith("#"):
            lines[index], lines[index + 1] = f"{lines[index][:-1]} {lines[index + 1]}", ""
    return lines


def _parse(path: Path, lines: list[str]) -> _Contents:
    found, material = _Contents(), ""
    for line, text in enumerate(lines, 1):
        kind, *words = text.split("#")[0].split() or [""]
        if kind in _KINDS:
            if len(words) < (1 if kind == "vt" else 3):
                raise fault(path, line, f"a '{kind}' line has too few numbers; export the mesh again")
            found.rows[kind].append([] if kind == "vn" else [number(word, path, line) for word in words])
        elif kind == "f":
            try:
                found.corners += _face(words, [len(rows) for rows in found.rows.values()])
            except ValueError:
                raise fault(
                    path, line, "a face needs three or more corners such as 7 or 7/2/5; correct it"
                ) from None
            found.sizes.append(len(words))
            found.face_lines.append(line)
            found.paint.append(material)
        elif kind == "usemtl":
            material = " ".join(text.split()[1:])
        elif kind == "mtllib":
            found.libraries.append(text.strip()[len(kind) :].strip())
    return found


def _face(words: list[str], counts: list[int]) -> list[int]:
    """A negative index counts back from the latest line of its kind."""
    indices = []
    for word in words:
        for part, count in zip(f"{word}//".split("/"), counts, strict=False):
            index = int(part or 0)
            indices.append(index - 1 if index >= 0 else count + index)
    if len(words) < 3 or min(indices[::3]) < 0 or min(indices) < -1 or max(indices) > 2**31:
        raise ValueError
    return indices
