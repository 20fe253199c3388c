"""Reading and writing meshes in whichever format the extension names."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from precompute.io.formats.limits import MAX_VALUE
from precompute.io.formats.text.decoding import read_bytes
from precompute.io.gltf.container.curve import Curve
from precompute.io.meshes.glb_reader import read_glb
from precompute.io.meshes.glb_writer import write_glb
from precompute.io.meshes.obj_reader import read_obj
from precompute.io.meshes.obj_writer import ObjWriter
from precompute.io.meshes.off import OffWriter, read_off
from precompute.io.meshes.ply_reader import read_ply
from precompute.io.meshes.ply_writer import PlyWriter
from precompute.io.meshes.polygons import Polygons
from precompute.io.output import replacing
from solver.body.arrays import Floats
from solver.body.errors import InputError

_READERS = {".obj": read_obj, ".ply": read_ply, ".off": read_off, ".glb": read_glb}
_TEXT_WRITERS: dict[str, type[ObjWriter | PlyWriter | OffWriter]] = {
    ".obj": ObjWriter,
    ".ply": PlyWriter,
    ".off": OffWriter,
}


def read_mesh(path: Path) -> Polygons:
    if (reader := _READERS.get(path.suffix.lower())) is None:
        read_bytes(path)  # a missing or empty file is the truer reason
        raise InputError(f"{path} is not in a mesh format that Hangtime reads; use {', '.join(_READERS)}.")
    mesh = reader(path)
    if not len(mesh.sizes):
        raise InputError(f"{path} has no faces; export it as a mesh, not as points or lines.")
    if mesh.sizes.min() < 3:
        raise InputError(f"{path}: face {mesh.sizes.argmin() + 1} has fewer than three corners; remove it.")
    if mesh.corners.min() < 0 or mesh.corners.max() >= len(mesh.positions):
        raise InputError(f"{path}: a face uses a vertex beyond its {len(mesh.positions):,}; export it again.")
    if not (usable := (np.abs(mesh.positions) <= MAX_VALUE).all(1)).all():
        raise InputError(f"{path}: vertex {usable.argmin() + 1} is not a usable number; export it again.")
    return mesh


def check_mesh_path(path: Path) -> None:
    if path.suffix.lower() not in _READERS:
        raise InputError(f"Cannot write a mesh to {path}; end its name with {', '.join(_READERS)}.")


def sequence_paths(stem: Path, count: int) -> list[Path]:
    """`out.obj` gives out_000.obj, out_001.obj and so on. A GLB holds the whole sequence by itself."""
    if stem.suffix.lower() == ".glb":
        return [stem]
    digits = max(3, len(str(count - 1)))
    return [stem.with_stem(f"{stem.stem}_{index:0{digits}}") for index in range(count)]


def write_shape(path: Path, mesh: Polygons, shape: Floats) -> None:
    """`mesh` with its vertices at `shape` (vertices, 3)."""
    _write(path, [path], mesh, np.zeros(1), [shape])


def write_sequence(stem: Path, mesh: Polygons, times: Floats, shapes: Iterable[Floats]) -> None:
    """To `sequence_paths`. `times` are a GLB's seconds; other formats take `shapes` one at a time."""
    _write(stem, sequence_paths(stem, len(times)), mesh, times, shapes)


def _write(stem: Path, paths: list[Path], mesh: Polygons, times: Floats, shapes: Iterable[Floats]) -> None:
    check_mesh_path(stem)
    if stem.suffix.lower() == ".glb":
        return write_glb(stem, mesh, Curve(times, np.array(list(shapes))))
    writer = _TEXT_WRITERS[stem.suffix.lower()](mesh, stem)
    for path, shape in zip(paths, shapes, strict=True):
        with replacing(path) as temporary:
            temporary.write_bytes(writer.encode(shape))


def lost_in(path: Path, mesh: Polygons) -> list[str]:
    """What of `mesh` the format of `path` cannot hold."""
    suffix, textured = path.suffix.lower(), [material.image is not None for material in mesh.materials]
    painted = any(material.colour != mesh.materials[0].colour for material in mesh.materials) or any(textured)
    losses = {
        "UVs": suffix == ".off" and mesh.uvs is not None,
        "materials": painted and (suffix == ".off" or (suffix == ".ply" and textured != [True])),
        "faces of more than three corners": suffix == ".glb" and mesh.sizes.max() > 3,
    }
    return [what for what, lost in losses.items() if lost]
