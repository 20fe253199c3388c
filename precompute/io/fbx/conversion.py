"""An FBX file as the bytes of a GLB: its nodes, meshes, skins, colours and animations."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from precompute.io.fbx.contents import (
    ROTATION,
    SCALE,
    TRANSLATION,
    Animation,
    Contents,
    damaged,
    read_contents,
)
from precompute.io.fbx.materials import add_material
from precompute.io.fbx.meshes import add_mesh
from precompute.io.fbx.skins import Skins
from precompute.io.formats.text.decoding import read_bytes
from precompute.io.gltf.container.builder import GlbBuilder, Track
from precompute.io.gltf.container.curve import Curve
from precompute.io.optional import require
from solver.body.arrays import Floats

_DIRECTIONS = np.array([sign * axis for axis in np.eye(3) for sign in (1, -1)])
_PARTS = {"translation": TRANSLATION, "rotation": ROTATION, "scale": SCALE}
_FARTHEST = 1e12


def fbx_as_glb(path: Path) -> bytes:
    """In metres with Y up. Nodes keep their names."""
    require("ufbx")
    return _converted(path, read_bytes(path))


@lru_cache(maxsize=1)  # a library is opened once for its moves and once for its skin
def _converted(path: Path, data: bytes) -> bytes:
    contents = read_contents(path, data)
    if not all((np.abs(numbers) < _FARTHEST).all() for numbers in _all_numbers(contents)):
        raise damaged(path, "it holds impossible numbers")
    if len(contents.nodes) < 2:
        raise damaged(path, "it holds no object")
    glb = GlbBuilder()
    with np.errstate(all="ignore"):
        _add_nodes(glb, path, contents)
    for animation in contents.animations:
        if animation.tracks:
            glb.animation(_short_name(animation.name), _tracks(animation, contents))
    return glb.encoded(path)


def _all_numbers(contents: Contents) -> list[Floats]:
    clusters = [cluster for mesh in contents.meshes for cluster in mesh.clusters]
    return [
        np.array([contents.metres_per_unit, *(part for each in contents.materials for part in each.colour)]),
        *(part for node in contents.nodes for part in (node.pose, node.geometry_to_node)),
        *(mesh.positions for mesh in contents.meshes),
        *(part for each in clusters for part in (each.geometry_to_bone, each.bone_to_world, each.weights)),
        *(poses for animation in contents.animations for poses in animation.tracks.values()),
    ]


def _add_nodes(glb: GlbBuilder, path: Path, contents: Contents) -> None:
    """They keep their numbers. The first is the scene's root, which converts the units and axes."""
    materials = [add_material(glb, path, material) for material in contents.materials]
    skins = Skins(glb, contents)
    children: list[list[int]] = [[] for _ in contents.nodes]
    for index, node in enumerate(contents.nodes[1:], 1):
        children[max(node.parent, 0)].append(index)
    glb.add("nodes", name="Scene", children=children[0], matrix=_world_from_file(contents).T.ravel().tolist())
    for node, below in zip(contents.nodes[1:], children[1:], strict=True):
        mesh = skin = None
        if node.mesh >= 0:
            shape = contents.meshes[node.mesh]
            skin, influences = skins.add(shape) if shape.clusters else (None, None)
            placing = np.eye(4) if shape.clusters else node.geometry_to_node
            mesh = add_mesh(glb, shape, placing, [materials[k] for k in node.materials], influences)
        pose = {name: node.pose[columns].tolist() for name, columns in _PARTS.items()}
        glb.add("nodes", name=node.name, children=below, mesh=mesh, skin=skin, **pose)


def _world_from_file(contents: Contents) -> Floats:
    matrix = np.eye(4)
    if len({axis // 2 for axis in contents.axes} & {0, 1, 2}) == 3:
        matrix[:3, :3] = _DIRECTIONS[list(contents.axes)]
    matrix[:3, :3] *= contents.metres_per_unit if contents.metres_per_unit > 0 else 0.01
    return matrix


def _short_name(name: str) -> str:
    """Blender calls a take `Armature|Run`."""
    parts = [part for part in name.split("|") if part.strip() and part not in ("BaseLayer", "Layer0")]
    return parts[-1] if parts else name


def _tracks(animation: Animation, contents: Contents) -> list[Track]:
    """Every node's rotation, and whatever else differs from its rest."""
    return [
        Track(node, name, Curve(np.arange(len(poses)) / animation.fps, poses[:, columns]))
        for node, poses in animation.tracks.items()
        for name, columns in _PARTS.items()
        if node and (name == "rotation" or (poses[:, columns] != contents.nodes[node].pose[columns]).any())
    ]
