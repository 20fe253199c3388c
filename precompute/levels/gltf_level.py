"""Reading a level from glTF: every mesh of the scene, where its node puts it."""

import math
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from precompute.io.gltf.character.primitives import TRIANGLE_MODES, Binding, Primitives
from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.document import Document
from precompute.io.gltf.container.schema import Primitive
from precompute.io.gltf.container.tree import Tree
from precompute.io.notes import note
from precompute.levels.model import PLAIN, Model, Start, Surface, check_count
from precompute.levels.start_object import find_start, is_marker, top_of
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError

_IN_PLACE = Binding(np.zeros(1, np.int64), np.eye(4)[None], skinned=False)


def read_gltf_level(path: Path) -> Model:
    document = Document(path)
    tree = Tree(document)
    nodes = _nodes_in_scene(tree)
    if not nodes:
        return Model([])
    meshes = {node: mesh for node in nodes if (mesh := tree.nodes[node].mesh) is not None}
    counts = {mesh: _triangle_count(document, mesh) for mesh in set(meshes.values())}
    check_count(path, sum(counts[mesh] for mesh in meshes.values()))
    primitives = Primitives(document, Accessors(document))
    shapes = {mesh: [_surface(primitives, one) for one in _solid_parts(document, mesh)] for mesh in counts}
    matrices = dict(zip(nodes, tree.rest(nodes), strict=True))
    placed = {node: [_moved(part, matrices[node]) for part in shapes[mesh]] for node, mesh in meshes.items()}
    start = None
    if (found := find_start([tree.nodes[node].name for node in nodes])) is not None:
        node = nodes[found]
        start = _start_of(matrices[node])
        if parts := placed.get(node):
            points = np.concatenate([part.positions for part in parts])
            start = start._replace(position=top_of(points))
            if is_marker(points):
                del placed[node]
    return Model([part for parts in placed.values() for part in parts], start)


def _nodes_in_scene(tree: Tree) -> list[int]:
    """Of the scene that the file opens with; every node where it lists no scenes."""
    document = tree.document
    if not document.gltf.scenes:
        return tree.order
    inside = set(document.pick(document.gltf.scenes, document.gltf.scene or 0, "scene").nodes)
    for node in tree.order:
        if tree.parents[node] in inside:
            inside.add(node)
    return [node for node in tree.order if node in inside]


def _solid_parts(document: Document, mesh: int) -> list[Primitive]:
    parts = document.pick(document.gltf.meshes, mesh, "mesh").primitives
    return [part for part in parts if part.mode in TRIANGLE_MODES and "POSITION" in part.attributes]


def _triangle_count(document: Document, mesh: int) -> int:
    """From the file's table of contents, so that a level past the limit is refused before it is read."""
    total = 0
    for part in _solid_parts(document, mesh):
        corners = part.attributes["POSITION"] if part.indices is None else part.indices
        count = document.pick(document.gltf.accessors, corners, "accessor").count
        total += count // 3 if part.mode == TRIANGLE_MODES[0] else count
    return total


def _surface(primitives: Primitives, primitive: Primitive) -> Surface:
    try:
        patch = primitives.patch(primitive, _IN_PLACE)
    except InputError as error:  # without its material; a fault in the mesh itself comes up again
        primitive = replace(primitive, material=None)
        patch = primitives.patch(primitive, _IN_PLACE)
        note(f"{error} Until then that part is drawn plain.")
    is_painted = primitive.material is not None or "COLOR_0" in primitive.attributes
    colours = patch.colours if is_painted else patch.colours * PLAIN
    normals = patch.normals if "NORMAL" in primitive.attributes else None
    return Surface(patch.positions, patch.triangles, colours, normals, patch.uvs, patch.image)


def _moved(surface: Surface, matrix: Floats) -> Surface:
    linear = matrix[:3, :3]
    handedness = -1 if np.linalg.det(linear) < 0 else 1
    cofactors = np.cross(linear[[1, 2, 0]], linear[[2, 0, 1]])  # unlike an inverse, fine for a flattened node
    return surface._replace(
        positions=surface.positions @ linear.T + matrix[:3, 3],
        triangles=surface.triangles[:, ::handedness],
        normals=None if surface.normals is None else rot.unit(handedness * surface.normals @ cofactors.T),
    )


def _start_of(matrix: Floats) -> Start:
    """It faces the node's +Z, which is glTF's front."""
    x, y, z = matrix[:3, 3].tolist()
    front = rot.unit(matrix[:3, 2])
    if abs(front[1]) > 0.99:  # it has kept the axes of a program with Z up, as in an FBX
        front = -matrix[:3, 1]
    return Start((x, y, z), math.atan2(front[0], front[2]))
