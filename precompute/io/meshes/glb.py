"""Reading a GLB's meshes as one, and writing shapes as a GLB with morph targets."""

import io
from pathlib import Path
from typing import Any

import numpy as np

from precompute.io.formats.text import read_bytes
from precompute.io.gltf.colour import to_srgb
from precompute.io.gltf.curve import Curve
from precompute.io.gltf.document import Document
from precompute.io.gltf.morphs import Surface, write_morphs
from precompute.io.meshes.polygons import Material, Polygons
from solver.body.arrays import Floats, Ints


def read_glb(path: Path) -> Polygons:
    """Every mesh of the scene, where its node puts it, with no skin or morph target applied."""
    import trimesh

    document = Document(path)  # for its clear account of a damaged file
    if any(
        "draco" in name for mesh in document.gltf.meshes for one in mesh.primitives for name in one.extensions
    ):
        raise document.error("its mesh is compressed with Draco", "export it without compression")
    try:
        scene = trimesh.load_scene(io.BytesIO(read_bytes(path)), "glb", process=False)
        ranks = {name: rank for rank, name in enumerate(scene.geometry)}
        placed = sorted(map(scene.graph.get, scene.graph.nodes_geometry), key=lambda node: ranks[node[1]])
        meshes = [(scene.geometry[name], matrix) for matrix, name in placed]
        return _joined([(mesh, matrix) for mesh, matrix in meshes if isinstance(mesh, trimesh.Trimesh)])
    except Exception as error:  # trimesh has no error type of its own
        raise document.error(f"its triangles cannot be read ({str(error)[:80]})") from error


def _joined(meshes: list[tuple[Any, Floats]]) -> Polygons:
    """Primitives that share one list of vertices go on sharing it."""
    blocks: list[Floats] = []
    triangles, uvs, start = [], [], 0
    for mesh, matrix in meshes:
        points = mesh.vertices @ matrix[:3, :3].T + matrix[:3, 3]
        block = np.hstack([points, mesh.vertex_normals.round(3), _colours(mesh)])
        if not (blocks and np.array_equal(block[:, :3], blocks[-1][:, :3])):
            start = sum(map(len, blocks))
            blocks.append(block)
        faces = mesh.faces[:, :: -1 if np.linalg.det(matrix) < 0 else 1]
        triangles.append(start + faces)
        uv = getattr(mesh.visual, "uv", None)
        uvs.append(np.zeros((faces.size, 2)) if uv is None else np.nan_to_num(uv[faces.ravel()]))
    if not blocks:
        raise ValueError("there are none")
    table, corners = np.concatenate(blocks), np.concatenate(triangles).ravel()
    owners = [id(getattr(mesh.visual, "material", mesh)) for mesh, _ in meshes]
    _, wearers, paints = np.unique(
        [owners.index(owner) for owner in owners], return_index=True, return_inverse=True
    )
    _, first, alike = np.unique(table[:, :6], axis=0, return_index=True, return_inverse=True)
    return Polygons(
        table[:, :3],
        corners,
        np.full(len(corners) // 3, 3),
        uvs=np.concatenate(uvs) if any(map(np.any, uvs)) else None,
        colours=table[:, 6:] if table[:, 6:].min() < 0.999 else None,
        materials=tuple(_material(meshes[wearer][0]) for wearer in wearers),
        paint=np.repeat(paints, list(map(len, triangles))),
        smoothing=first[alike.ravel()],
    )


def _colours(mesh: Any) -> Floats:
    visual = mesh.visual
    values = (
        visual.vertex_colors
        if visual.kind == "vertex"
        else getattr(visual, "vertex_attributes", {}).get("color")
    )
    if values is None:
        return np.ones(mesh.vertices.shape)
    return to_srgb(values[:, :3] / (np.iinfo(values.dtype).max if values.dtype.kind == "u" else 1))


def _material(mesh: Any) -> Material:
    if not hasattr(material := getattr(mesh.visual, "material", None), "baseColorFactor"):
        return Material(colour=(1.0, 1.0, 1.0) if mesh.visual.kind == "vertex" else Material().colour)
    assert material is not None
    factor, texture = material.baseColorFactor, material.baseColorTexture
    colour = (1.0, 1.0, 1.0) if factor is None else tuple(to_srgb(factor[:3] / 255).tolist())
    image = None if texture is None else np.asarray(texture.convert("RGBA"))
    return Material(material.name or "material", colour, image)


def write_glb(path: Path, mesh: Polygons, shapes: Curve) -> None:
    """glTF has one UV per vertex, so a vertex on a seam gets copies, after all the originals."""
    sources, corners, uvs = _split_at_seams(mesh)
    triangles, paint = corners[mesh.fans], np.repeat(mesh.paint_of_faces, mesh.sizes - 2)
    plain = Material() if mesh.colours is None else Material(colour=(1.0, 1.0, 1.0))
    surfaces = [
        Surface(triangles[paint == index], material.colour, material.image)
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
