"""Reading and writing OFF, with its vertex colours."""

import re
from pathlib import Path

import numpy as np

from precompute.io.formats.text.decoding import fault, read_text
from precompute.io.formats.text.numerals import number
from precompute.io.meshes.polygons import Polygons, spelled
from solver.body.arrays import Floats
from solver.body.errors import InputError

_HEADER = re.compile(r"(?:ST)?(C?)(N?)OFF\s*")


def read_off(path: Path) -> Polygons:
    texts = [(line, text.split("#")[0].strip()) for line, text in enumerate(read_text(path).split("\n"), 1)]
    texts = [(line, text) for line, text in texts if text]
    if not texts or not (header := _HEADER.match(texts[0][1])):
        raise InputError(f"{path} does not start with OFF; check its format and extension.")
    texts[0] = texts[0][0], texts[0][1][header.end() :]  # some exporters put the counts on this line
    rows = [(line, text.split()) for line, text in texts if text] or [(1, [])]
    vertices, faces = _integers(path, *rows[0], 2)
    if len(rows) <= vertices + faces:
        raise InputError(f"{path} is cut short of its {vertices} vertices and {faces} faces; copy it again.")
    colour = 3 + 3 * bool(header[2])
    width = colour + 3 if header[1] else 3
    table = np.array([_numbers(path, *row, width) for row in rows[1 : 1 + vertices]]).reshape(-1, width)
    corners, sizes = [], []
    for line, words in rows[1 + vertices : 1 + vertices + faces]:
        sizes += _integers(path, line, words, 1)
        corners += _integers(path, line, words[1:], sizes[-1])
    colours = table[:, colour:] / (255 if table[:, colour:].max(initial=0) > 1 else 1) if header[1] else None
    return Polygons(table[:, :3], np.array(corners, np.int64), np.array(sizes, np.int64), colours=colours)


def _numbers(path: Path, line: int, words: list[str], count: int) -> list[float]:
    if len(words) < count:
        raise fault(path, line, f"a vertex needs {count} numbers; export the mesh again")
    return [number(word, path, line) for word in words[:count]]


def _integers(path: Path, line: int, words: list[str], count: int) -> list[int]:
    if len(words) < count or not all(word.isdecimal() and len(word) < 11 for word in words[:count]):
        raise fault(path, line, f"expected {count} whole numbers; export the mesh again")
    return [int(word) for word in words[:count]]


class OffWriter:
    def __init__(self, mesh: Polygons, stem: Path) -> None:
        self._mesh = mesh
        faces = mesh.by_face([str(corner) for corner in mesh.corners.tolist()])
        self._faces = [f"{size} {face}" for size, face in zip(mesh.sizes.tolist(), faces, strict=True)]

    def encode(self, positions: Floats) -> bytes:
        colours, counts = self._mesh.colours, f"{len(positions)} {len(self._faces)} 0"
        if colours is not None:
            positions = np.hstack([positions, (255 * colours).round(), np.full((len(positions), 1), 255)])
        kind = "OFF" if colours is None else "COFF"
        return "\n".join([kind, counts, *spelled(positions), *self._faces, ""]).encode()
