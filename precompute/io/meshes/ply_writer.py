"""Writing PLY as text, with UVs, vertex colours and one texture."""

from pathlib import Path

import numpy as np

from precompute.io.meshes.materials import write_texture
from precompute.io.meshes.polygons import Polygons, spelled
from solver.body.arrays import Floats


class PlyWriter:
    """UVs go with the vertices, which more tools read, unless a seam runs through one."""

    def __init__(self, mesh: Polygons, stem: Path) -> None:
        vertex = ["double x", "double y", "double z"]
        face = [f"list {'uchar' if mesh.sizes.max() < 128 else 'uint'} int vertex_indices"]
        faces = _listed(mesh, [str(corner) for corner in mesh.corners.tolist()], 1)
        self._columns: list[Floats] = []
        if mesh.uvs is not None:
            per_vertex = np.zeros((len(mesh.positions), 2))
            per_vertex[mesh.corners] = mesh.uvs
            if np.array_equal(per_vertex[mesh.corners], mesh.uvs):
                vertex += ["float s", "float t"]
                self._columns.append(per_vertex)
            else:
                face.append(face[0].replace("int vertex_indices", "float texcoord"))
                faces = list(map(" ".join, zip(faces, _listed(mesh, spelled(mesh.uvs), 2), strict=True)))
        if mesh.colours is not None:
            vertex += ["uchar red", "uchar green", "uchar blue"]
            self._columns.append((255 * mesh.colours.clip(0, 1)).round())
        self._faces, self._header = faces, ["ply", "format ascii 1.0"]
        if len(mesh.materials) == 1 and mesh.materials[0].image is not None:
            self._header.append(f"comment TextureFile {write_texture(stem, 0, mesh.materials[0])}")
        for element, count, properties in (
            ("vertex", len(mesh.positions), vertex),
            ("face", len(faces), face),
        ):
            self._header += [f"element {element} {count}", *(f"property {one}" for one in properties)]

    def encode(self, positions: Floats) -> bytes:
        vertices = spelled(np.hstack([positions, *self._columns]))
        return "\n".join([*self._header, "end_header", *vertices, *self._faces, ""]).encode()


def _listed(mesh: Polygons, words: list[str], per_corner: int) -> list[str]:
    rows = zip(mesh.sizes.tolist(), mesh.by_face(words), strict=True)
    return [f"{per_corner * size} {text}" for size, text in rows]
