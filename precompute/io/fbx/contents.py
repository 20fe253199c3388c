"""What an FBX file holds, in its own units and axes, as read by ufbx in a child process."""

import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from precompute.io.formats.text.decoding import decode
from solver.body.arrays import Floats, Ints
from solver.body.errors import InputError

_BINARY = b"Kaydara FBX Binary"
TRANSLATION, ROTATION, SCALE = slice(0, 3), slice(3, 7), slice(7, 10)  # the columns of a pose


class Node(NamedTuple):
    """`parent` and `mesh` are −1 where there is none. pose: (10,). geometry_to_node: (4, 4)."""

    name: str
    parent: int
    pose: Floats
    is_bone: bool
    mesh: int
    geometry_to_node: Floats
    materials: list[int]


class Cluster(NamedTuple):
    """The vertices that one bone moves, and its matrices (4, 4) when they were bound."""

    bone: int
    geometry_to_bone: Floats
    bone_to_world: Floats
    vertices: Ints
    weights: Floats


class Mesh(NamedTuple):
    """corners: each one's vertex. face_sizes: how many corners each face has.

    normals, uvs, colours: for each corner, or empty. face_materials index a node's materials, or are empty.
    """

    positions: Floats
    corners: Ints
    face_sizes: Ints
    face_materials: Ints
    normals: Floats
    uvs: Floats
    colours: Floats
    clusters: list[Cluster]


class Material(NamedTuple):
    """`image` is an embedded picture file, or empty; then `image_name` may name one on disk."""

    name: str
    colour: tuple[float, float, float]
    image: bytes
    image_name: str
    has_holes: bool


class Animation(NamedTuple):
    """tracks: poses (frames, 10), by node."""

    name: str
    fps: float
    tracks: dict[int, Floats]


class Contents(NamedTuple):
    """axes: right, up and front, each 0 to 5 for +X, −X, +Y, −Y, +Z, −Z. Parents precede their children."""

    axes: tuple[int, int, int]
    metres_per_unit: float
    nodes: list[Node]
    meshes: list[Mesh]
    materials: list[Material]
    animations: list[Animation]


def damaged(path: Path, reason: str) -> InputError:
    return InputError(f"{path} cannot be read as FBX ({reason}); export or copy it again.")


def read_contents(path: Path, data: bytes) -> Contents:
    found = _through_ufbx(path, data if data.startswith(_BINARY) else _plain_text(path, data))
    return Contents(
        found["axes"],
        found["metres_per_unit"],
        [_node(**node) for node in found["nodes"]],
        [_mesh(mesh) for mesh in found["meshes"]],
        [Material(**material) for material in found["materials"]],
        [_animation(**animation) for animation in found["animations"]],
    )


def _plain_text(path: Path, data: bytes) -> bytes:
    text = decode(data)
    if text.startswith("version https://git-lfs"):
        raise InputError(f"{path} is a Git LFS pointer, not the model; run `git lfs pull`.")
    if "\0" in text or "Objects:" not in text:
        raise InputError(f"{path} is not an FBX file, or only the start of one; export or copy it again.")
    return text.encode(errors="replace")


def _through_ufbx(path: Path, data: bytes) -> dict[str, Any]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("process.py"))]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=120 + len(data) / 1e5)
    except OSError as error:
        raise InputError(f"Cannot start the reader for {path}: {error.strerror}; try again.") from error
    except subprocess.TimeoutExpired as error:
        raise damaged(path, "reading it does not end") from error
    if b"ModuleNotFoundError" in done.stderr:
        raise InputError(f"Reading {path} needs the package ufbx; install it with `pip install ufbx`.")
    found: dict[str, Any] | str = "it is damaged" if done.returncode else pickle.loads(done.stdout)
    if isinstance(found, str):
        reason = " ".join(found.split())[:100]
        raise damaged(path, reason[:1].lower() + reason[1:])
    return found


def _matrix(columns: Any) -> Floats:
    return np.vstack([np.reshape(columns, (4, 3)).T, [0.0, 0.0, 0.0, 1.0]])


def _node(pose: Any, geometry_to_node: Any, **plain: Any) -> Node:
    return Node(pose=np.array(pose), geometry_to_node=_matrix(geometry_to_node), **plain)


def _mesh(mesh: dict[str, Any]) -> Mesh:
    clusters = [
        Cluster(
            cluster["bone"],
            _matrix(cluster["geometry_to_bone"]),
            _matrix(cluster["bone_to_world"]),
            np.array(cluster["vertices"], np.int64),
            np.array(cluster["weights"]),
        )
        for cluster in mesh["clusters"]
    ]
    return Mesh(
        positions=np.reshape(mesh["positions"], (-1, 3)),
        corners=np.array(mesh["corners"], np.int64),
        face_sizes=np.array(mesh["face_sizes"], np.int64),
        face_materials=np.array(mesh["face_materials"], np.int64),
        normals=np.reshape(mesh["normals"], (-1, 3)),
        uvs=np.reshape(mesh["uvs"], (-1, 2)),
        colours=np.reshape(mesh["colours"], (-1, 4))[:, :3],
        clusters=clusters,
    )


def _animation(name: str, fps: float, tracks: dict[int, Any]) -> Animation:
    return Animation(name, fps, {node: np.reshape(poses, (-1, SCALE.stop)) for node, poses in tracks.items()})
