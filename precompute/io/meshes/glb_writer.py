"""Writing shapes as a GLB with morph targets."""

from pathlib import Path

import numpy as np

from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.writing.morphs import Surface, write_morphs
from precompute.io.meshes.polygons import Material, Polygons
from solver.body.arrays import Floats, Ints


def write_glb(path: Path, mesh: Polygons, shapes: Curve) -> None:
    """glTF has one UV per vertex, so a vertex on a seam gets copies, after all the originals."""
    sources, corners, uvs = _split_at_seams(mesh)
    triangles, paint = corners[mesh.fans], np.repeat(mesh.paint_of_faces, mesh.sizes - 2)
    plain = Material() if mesh.colours is None else Material(colour=(1.0, 1.0, 1.0))
    surfaces = [
        Surface(triangles[paint == index], material.colour, material.image, material.sampling)
        for index, material in enumerate(mesh.materials or (plain,))
    ]
    write_morphs(
        path,
        shapes._replace(values=shapes.values[:, sources]),
        surfaces,
        uvs,
        colours=None if mesh.colours is None else mesh.colours[sources],
        smoothing=sources if mesh.smoothing is None else mesh.smoothing[sources],
    )


def _split_at_seams(mesh: Polygons) -> tuple[Ints, Ints, Floats | None]:
    """Each new vertex's original, each corner's new vertex, and the new vertices' UVs from the top left."""
    count = len(mesh.positions)
    if mesh.uvs is None:
        return np.arange(count), mesh.corners, None
    rows, used = np.unique(np.column_stack([mesh.corners, mesh.uvs]), axis=0, return_inverse=True)
    originals = rows[:, 0].astype(np.int64)
    copies = np.diff(originals, prepend=-1) == 0
    places = np.where(copies, count + np.cumsum(copies) - 1, originals)
    uvs = np.zeros((count + copies.sum(), 2))
    uvs[places] = rows[:, 1:] * (1, -1) + (0, 1)
    return np.concatenate([np.arange(count), originals[copies]]), places[used.ravel()], uvs
