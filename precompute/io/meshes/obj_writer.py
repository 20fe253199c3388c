"""Writing Wavefront OBJ. An OBJ source's own text is kept, with only its vertices and normals changed."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from precompute.io.meshes.materials import libraries_named, write_library
from precompute.io.meshes.polygons import ObjText, Polygons, spelled
from solver.body.arrays import Floats
from solver.tween.graphs import sums_by


class ObjWriter:
    """Any materials that need files of their own are saved once, beside `stem`."""

    def __init__(self, mesh: Polygons, stem: Path) -> None:
        self._mesh = mesh
        self._lines = list(_relinked(mesh.text, stem.parent) if mesh.text else _composed(mesh, stem))
        self._words = [line.split("#")[0].split() or [""] for line in self._lines]

    def encode(self, positions: Floats) -> bytes:
        fresh = {"v": iter(spelled(positions)), "vn": iter(spelled(self._normals(positions)))}
        lines = (
            " ".join([words[0], next(fresh[words[0]]), *words[4:]]) if words[0] in fresh else line
            for line, words in zip(self._lines, self._words, strict=True)
        )
        return "\n".join([*lines, ""]).encode()

    def _normals(self, positions: Floats) -> Floats:
        """Each `vn` is the mean of the faces that use it, so hard edges stay hard."""
        count, mesh = sum(words[0] == "vn" for words in self._words), self._mesh
        if mesh.text is None or count == 0:
            return np.zeros((0, 3))
        a, b, c = positions[mesh.triangles.T]
        users, faces = mesh.text.normals[mesh.fans].ravel(), np.repeat(np.cross(b - a, c - a), 3, axis=0)
        real = (users >= 0) & (users < count)
        sums = sums_by(users[real], faces[real], count).astype(float)
        sums[~sums.any(1), 1] = 1.0
        return np.asarray(sums / np.linalg.norm(sums, axis=1, keepdims=True))


def _relinked(text: ObjText, folder: Path) -> Iterator[str]:
    """The source's lines, with its material libraries named as seen from `folder`."""
    for line in text.lines:
        if line.split()[:1] != ["mtllib"]:
            yield line
            continue
        for library in libraries_named(text.folder, line.strip()[len("mtllib") :].strip()):
            name = str(library.resolve())
            with suppress(ValueError):  # on another drive
                name = os.path.relpath(library.parent.resolve() / library.name, folder.resolve())
            yield f"mtllib {Path(name).as_posix()}"


def _composed(mesh: Polygons, stem: Path) -> Iterator[str]:
    names: list[str] = []
    if mesh.materials:
        library, names = write_library(stem, mesh.materials)
        yield f"mtllib {library}"
    columns = [mesh.positions] if mesh.colours is None else [mesh.positions, mesh.colours]
    yield from (f"v {row}" for row in spelled(np.hstack(columns)))
    corners = [str(corner + 1) for corner in mesh.corners.tolist()]
    if mesh.uvs is not None:
        distinct, used = np.unique(mesh.uvs, axis=0, return_inverse=True)
        yield from (f"vt {row}" for row in spelled(distinct))
        corners = [f"{corner}/{uv + 1}" for corner, uv in zip(corners, used.ravel().tolist(), strict=True)]
    for face, text in enumerate(mesh.by_face(corners)):
        if names and (face == 0 or mesh.paint_of_faces[face] != mesh.paint_of_faces[face - 1]):
            yield f"usemtl {names[mesh.paint_of_faces[face]]}"
        yield f"f {text}"
