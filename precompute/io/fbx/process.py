"""Run as a script: reads an FBX file from standard input, and pickles its contents to standard output.

The binding of ufbx 0.0.5 frees objects that are still in use, and a damaged file could claim all memory,
so it gets a process of its own. The dictionaries have the fields of the records in `contents.py`.
"""

import ctypes
import os
import pickle
import sys
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from pathlib import Path
from typing import Any

import ufbx

Record = dict[str, Any]
_MOST_POSES = 20_000_000  # frames times nodes, in all animations
_SLOWEST, _FASTEST, _FALLBACK = 20.0, 2000.0, 30.0  # frames a second


class Held:
    """One of ufbx's objects, never freed, and neither is any that is reached through it."""

    def __init__(self, native: Any) -> None:
        for _ in range(2):
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(native))
        self.native = native

    def __getattr__(self, name: str) -> Any:
        return _held(getattr(self.native, name))

    def __iter__(self) -> Iterator[Any]:
        return map(_held, self.native)

    def __len__(self) -> int:
        return len(self.native)

    def __bool__(self) -> bool:
        return True


def _held(value: Any) -> Any:
    return value if value is None or isinstance(value, int | float | str | bytes | tuple) else Held(value)


def _numbers(rows: Iterable[Iterable[float]]) -> "array[float]":
    return array("d", chain.from_iterable(rows))


def _node(node: Held) -> Record:
    return {
        "name": node.name,
        "parent": node.parent.typed_id if node.parent else -1,
        "pose": _numbers(node.local_transform),
        "is_bone": node.bone is not None,
        "mesh": node.mesh.typed_id if node.mesh else -1,
        "geometry_to_node": _numbers(node.geometry_to_node),
        "materials": [material.typed_id for material in node.materials],
    }


def _per_corner(attribute: Held) -> "array[float]":
    values = list(attribute.values.native) if attribute.exists else []
    return _numbers(values[index] for index in attribute.indices.native) if values else array("d")


def _mesh(mesh: Held) -> Record:
    skins = list(mesh.skin_deformers)
    return {
        "positions": _numbers(mesh.vertices.native),
        "corners": array("q", mesh.vertex_indices.native),
        "face_sizes": array("q", (face.num_indices for face in mesh.faces.native)),
        "face_materials": array("q", mesh.face_material.native),
        "normals": _per_corner(mesh.vertex_normal),
        "uvs": _per_corner(mesh.vertex_uv),
        "colours": _per_corner(mesh.vertex_color),
        "clusters": [_cluster(each) for skin in skins[:1] for each in skin.clusters if each.bone_node],
    }


def _cluster(cluster: Held) -> Record:
    return {
        "bone": cluster.bone_node.typed_id,
        "geometry_to_bone": _numbers(cluster.geometry_to_bone),
        "bone_to_world": _numbers(cluster.bind_to_world),
        "vertices": array("q", cluster.vertices.native),
        "weights": array("d", cluster.weights.native),
    }


def _material(material: Held) -> Record:
    base = material.pbr.base_color
    files = list(base.texture.file_textures) if base.texture else []
    return {
        "name": material.name,
        "colour": tuple(base.value_vec4[:3]) if base.has_value else (0.8, 0.8, 0.8),
        "image": files[0].content if files else b"",
        "image_name": (files[0].relative_filename or files[0].filename) if files else "",
        "has_holes": bool(material.pbr.opacity.texture or material.fbx.transparency_color.texture),
    }


def _frame_rate(stack: Held, stated: float) -> float:
    """The rate that the curves were baked at, which need not be the one that the scene states."""
    values = (value for layer in stack.layers for value in layer.anim_values)
    curves = [curve for value in values for curve in map(_held, _held(value.curves)) if curve]
    densest = max((curve.keyframes for curve in curves), key=len, default=())
    times = [key.time for key in densest]
    steps = [after - before for before, after in pairwise(times)]
    if len(steps) >= 4 and 0 < max(steps) < 1.02 * min(steps):
        baked = len(steps) / sum(steps)
        if _SLOWEST <= baked <= _FASTEST:
            return float(baked)
    return stated if _SLOWEST <= stated <= _FASTEST else _FALLBACK


def _animations(scene: Held) -> Iterator[Record]:
    nodes, poses = list(scene.nodes), 0
    for stack in scene.anim_stacks:
        anim = stack.anim.native
        baked = Held(ufbx.bake_anim(scene.native, anim))
        moving = [node.typed_id for node in baked.nodes]
        start = max(stack.time_begin, baked.key_time_min)
        end = min(stack.time_end, baked.key_time_max)
        if end <= start:  # the take's own range is not set
            start, end = baked.key_time_min, baked.key_time_max
        fps = _frame_rate(stack, scene.settings.frames_per_second)
        frames = round((end - start) * fps) + 1
        poses += frames * len(moving)
        if poses > _MOST_POSES:
            raise ValueError(f"its animations have more than {_MOST_POSES:,} frames times joints")
        tracks = {
            index: _numbers(
                chain.from_iterable(
                    ufbx.evaluate_transform(anim, nodes[index].native, start + frame / fps)
                    for frame in range(frames)
                )
            )
            for index in moving
        }
        yield {"name": stack.name, "fps": fps, "tracks": tracks}


def _contents(data: bytes) -> Record:
    scene = Held(
        ufbx.load_memory(
            data,
            file_format=ufbx.FileFormat.FBX,
            inherit_mode_handling=ufbx.InheritModeHandling.COMPENSATE,
            generate_missing_normals=True,
            clean_skin_weights=True,
            use_blender_pbr_material=True,
        )
    )
    return {
        "axes": tuple(map(int, scene.settings.axes)),
        "metres_per_unit": scene.settings.unit_meters,
        "nodes": [_node(node) for node in scene.nodes],
        "meshes": [_mesh(mesh) for mesh in scene.meshes],
        "materials": [_material(material) for material in scene.materials],
        "animations": list(_animations(scene)),
    }


def main() -> None:
    data = sys.stdin.buffer.read()
    if sys.platform == "linux":
        import resource

        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        allowed = in_use + (2 << 30) + 100 * len(data)
        resource.setrlimit(resource.RLIMIT_DATA, (allowed, resource.getrlimit(resource.RLIMIT_DATA)[1]))
    result: Record | str
    try:
        result = _contents(data)
    except Exception as error:  # whatever it is, the user is told that the file is the cause
        result = str(error) or type(error).__name__
    sys.stdout.buffer.write(pickle.dumps(result))
    sys.stdout.buffer.flush()
    os._exit(0)  # the binding may crash when its objects are cleared away


if __name__ == "__main__":
    main()
