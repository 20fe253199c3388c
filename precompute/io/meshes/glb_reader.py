"""Reading a GLB's meshes as one."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.io.gltf.character.materials import Materials
from precompute.io.gltf.character.primitives import TRIANGLE_MODES, Primitives
from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.colour import to_srgb
from precompute.io.gltf.container.document import Document
from precompute.io.gltf.container.schema import Primitive
from precompute.io.gltf.container.tree import Tree
from precompute.io.meshes.polygons import Material, Polygons
from solver.body.arrays import Floats, Ints


class _Piece(NamedTuple):
    """One primitive where its node puts it. All but `triangles` and `material` have a row for each vertex."""

    positions: Floats
    normals: Floats
    colours: Floats
    uvs: Floats
    triangles: Ints
    material: int | None


def read_glb(path: Path) -> Polygons:
    """Every mesh of the scene, where its node puts it, with no skin or morph target applied."""
    document = Document(path)
    materials = Materials(document, longest_side=None)
    pieces = list(_pieces(document, materials))
    if not pieces:
        raise document.error("it has no triangles", "export it with its mesh")
    blocks, corners = _sharing_vertices(pieces)
    positions = np.concatenate([block.positions for block in blocks])
    normals = np.concatenate([block.normals for block in blocks]).round(3)
    colours = np.concatenate([block.colours for block in blocks])
    coloured = bool(colours.min() < 0.999)
    uvs = np.concatenate([piece.uvs[piece.triangles.ravel()] for piece in pieces])
    used = list(dict.fromkeys(piece.material for piece in pieces))
    _, first, alike = np.unique(
        np.hstack([positions, normals]), axis=0, return_index=True, return_inverse=True
    )
    return Polygons(
        positions,
        corners,
        np.full(len(corners) // 3, 3),
        uvs=uvs * (1, -1) + (0, 1) if uvs.any() else None,
        colours=to_srgb(colours) if coloured else None,
        materials=tuple(_material(document, materials, index, coloured) for index in used),
        paint=np.concatenate([np.full(len(piece.triangles), used.index(piece.material)) for piece in pieces]),
        smoothing=first[alike.ravel()],
    )


def _pieces(document: Document, materials: Materials) -> Iterator[_Piece]:
    accessors = Accessors(document)
    primitives = Primitives(document, accessors)
    for primitive, matrix in _placed_primitives(document):
        points = primitives.positions(primitive)
        triangles = primitives.triangles(primitive, len(points))
        paint = materials.paint(primitive.material)
        yield _Piece(
            points @ matrix[:3, :3].T + matrix[:3, 3],
            primitives.attribute(primitive, "NORMAL", np.zeros_like(points)),
            primitives.attribute(primitive, "COLOR_0", np.ones_like(points)),
            paint.placed(primitives.attribute(primitive, paint.uv_set, np.zeros((len(points), 2)))),
            triangles[:, ::-1] if np.linalg.det(matrix) < 0 else triangles,
            primitive.material,
        )


def _placed_primitives(document: Document) -> Iterator[tuple[Primitive, Floats]]:
    """In the order of the file's meshes, which exporters keep from pose to pose."""
    gltf = document.gltf
    tree = Tree(document)
    tops = set(document.pick(gltf.scenes, gltf.scene or 0, "scene").nodes if gltf.scenes else tree.order)
    meshes = {node: mesh for node in tree.order if (mesh := gltf.nodes[node].mesh) is not None}
    shown = sorted(
        (node for node in meshes if not tops.isdisjoint(tree.lineage(node))), key=meshes.__getitem__
    )
    for node, matrix in zip(shown, tree.rest(shown) if shown else (), strict=True):
        for primitive in document.pick(gltf.meshes, meshes[node], "mesh").primitives:
            if primitive.mode in TRIANGLE_MODES and "POSITION" in primitive.attributes:
                yield primitive, matrix


def _sharing_vertices(pieces: list[_Piece]) -> tuple[list[_Piece], Ints]:
    """The pieces that bring vertices of their own, and all corners as places among those vertices."""
    blocks: list[_Piece] = []
    corners = []
    start = 0
    for piece in pieces:
        if not (blocks and np.array_equal(piece.positions, blocks[-1].positions)):
            start += len(blocks[-1].positions) if blocks else 0
            blocks.append(piece)
        corners.append(start + piece.triangles.ravel())
    return blocks, np.concatenate(corners)


def _material(document: Document, materials: Materials, index: int | None, coloured: bool) -> Material:
    if index is None:
        return Material(colour=(1.0, 1.0, 1.0)) if coloured else Material()
    paint = materials.paint(index)
    name = document.gltf.materials[index].name or "material"
    return Material(name, tuple(to_srgb(paint.colour).tolist()), paint.image, paint.sampling)
