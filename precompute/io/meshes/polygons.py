"""A mesh as its file has it: vertices in their order, and faces of any size."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from precompute.character.skin.mesh import Sampling
from solver.body.arrays import Floats, Ints


class Material(NamedTuple):
    """An sRGB `colour`, times `image` (height, width, 4)."""

    name: str = "default"
    colour: tuple[float, ...] = (0.8, 0.8, 0.8)
    image: NDArray[np.uint8] | None = None
    sampling: Sampling = Sampling()


class ObjText(NamedTuple):
    """An OBJ's own `lines`. `normals` (corners,) is each corner's `vn`, or −1."""

    folder: Path
    lines: list[str]
    normals: Ints


@dataclass(frozen=True, eq=False)
class Polygons:
    """
    positions: (vertices, 3), in the file's own units and axes.
    corners: (corners,), the vertices of each face in turn. sizes: (faces,), corners per face.
    uvs: (corners, 2), from the image's bottom left corner. colours: (vertices, 3), sRGB, 0 to 1.
    paint: (faces,), each face's place in `materials`; None where all have the first.
    smoothing: (vertices,), the vertex whose normal each one shares, as copies along a seam do.
    """

    positions: Floats
    corners: Ints
    sizes: Ints
    uvs: Floats | None = None
    colours: Floats | None = None
    materials: tuple[Material, ...] = ()
    paint: Ints | None = None
    smoothing: Ints | None = None
    text: ObjText | None = None

    @cached_property
    def starts(self) -> Ints:
        """(faces,), each face's first corner."""
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def fans(self) -> Ints:
        """(triangles, 3), as corners: each face cut into triangles from its first corner."""
        firsts = np.repeat(self.starts, self.sizes)
        thirds = np.flatnonzero(np.arange(len(firsts)) >= firsts + 2)
        return np.column_stack([firsts[thirds], thirds - 1, thirds])

    @cached_property
    def paint_of_faces(self) -> Ints:
        return np.zeros(len(self.sizes), np.int64) if self.paint is None else self.paint

    @cached_property
    def triangles(self) -> Ints:
        return self.corners[self.fans]

    def face(self, index: int) -> list[int]:
        return list(self.corners[self.starts[index] :][: self.sizes[index]].tolist())

    def by_face(self, words: list[str]) -> list[str]:
        """One word per corner, joined into one string per face."""
        spans = zip(self.starts.tolist(), self.sizes.tolist(), strict=True)
        return [" ".join(words[start : start + size]) for start, size in spans]


def spelled(rows: Floats) -> list[str]:
    """Rows of numbers as text, with the digits that single precision holds and two more."""
    pattern = " ".join(["%.9g"] * rows.shape[1])
    return [pattern % tuple(row) for row in rows.tolist()]
