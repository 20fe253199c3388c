"""Putting a GLB file together."""

import json
import struct
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from precompute.io.gltf.container.curve import Curve
from precompute.io.output import replacing
from solver.body import rotations as rot
from solver.body.errors import InputError

VERTICES, INDICES = 34962, 34963  # what a buffer view is bound as
_COMPONENT_TYPES = {"<u2": 5123, "<u4": 5125, "<f4": 5126}
_SHAPES = {(): "SCALAR", (2,): "VEC2", (3,): "VEC3", (4,): "VEC4", (4, 4): "MAT4"}


class Track(NamedTuple):
    """`path` is "translation", "rotation", "scale" or "weights", whose values are (keys, morph targets)."""

    node: int
    path: str
    curve: Curve


class GlbBuilder:
    """Collects JSON parts and arrays. Each method returns the index of what it added."""

    def __init__(self) -> None:
        self.json: dict[str, Any] = {"asset": {"version": "2.0", "generator": "Hangtime"}}
        self._binary = bytearray()
        self._known: dict[tuple[object, ...], int] = {}

    def add(self, kind: str, **fields: object) -> int:
        """Appends to a top-level list such as "nodes". Fields that are None or empty lists are left out."""
        parts = self.json.setdefault(kind, [])
        parts.append({name: value for name, value in fields.items() if value is not None and value != []})
        return len(parts) - 1

    def view(self, data: bytes, target: int | None = None) -> int:
        offset = len(self._binary)
        self._binary += data + bytes(-len(data) % 4)
        return self.add("bufferViews", buffer=0, byteOffset=offset, byteLength=len(data), target=target)

    def floats(self, rows: ArrayLike, target: int | None = None, bounded: bool = False) -> int:
        """An accessor. glTF wants positions and key times `bounded`."""
        return self._accessor(np.asarray(rows, "<f4"), target, bounded)

    def integers(self, rows: ArrayLike, target: int) -> int:
        return self._accessor(np.asarray(rows, "<u2" if np.max(rows) < 0xFFFF else "<u4"), target, False)

    def animation(self, name: str, tracks: Iterable[Track]) -> int:
        samplers: list[object] = []
        channels: list[object] = []
        for node, path, curve in tracks:
            channels.append({"sampler": len(samplers), "target": {"node": node, "path": path}})
            samplers.append(self._sampler(path, curve))
        return self.add("animations", name=name, samplers=samplers, channels=channels)

    def save(self, path: Path) -> None:
        data = self.encoded(path)
        with replacing(path) as temporary:
            temporary.write_bytes(data)

    def encoded(self, path: Path) -> bytes:
        """Every node that is nobody's child goes into the one scene. `path` is only named in an error."""
        nodes = self.json["nodes"]
        tops = set(range(len(nodes))).difference(*(node.get("children", ()) for node in nodes))
        whole = self.json | {"scene": 0, "scenes": [{"nodes": sorted(tops)}]}
        whole["buffers"] = [{"byteLength": len(self._binary)}]
        text = json.dumps(whole, separators=(",", ":"), allow_nan=False).encode()
        text += b" " * (-len(text) % 4)
        length = 28 + len(text) + len(self._binary)
        if length >= 2**32:
            raise InputError(f"Cannot write {path}: a GLB holds at most 4 GB; export fewer frames.")
        header = struct.pack("<4sIII4s", b"glTF", 2, length, len(text), b"JSON")
        return b"".join([header, text, struct.pack("<I4s", len(self._binary), b"BIN\0"), self._binary])

    def _accessor(self, rows: NDArray[Any], target: int | None, bounded: bool) -> int:
        data = rows.tobytes()
        key = (data, rows.dtype.str, rows.shape, target, bounded)
        if key not in self._known:
            flat = rows.reshape(len(rows), -1)
            self._known[key] = self.add(
                "accessors",
                bufferView=self.view(data, target),
                componentType=_COMPONENT_TYPES[rows.dtype.str],
                count=len(rows),
                type=_SHAPES[rows.shape[1:]],
                **({"min": flat.min(0).tolist(), "max": flat.max(0).tolist()} if bounded else {}),
            )
        return self._known[key]

    def _sampler(self, path: str, curve: Curve) -> dict[str, object]:
        values, kind = curve.values, "STEP" if curve.stepped else "LINEAR"
        if path == "rotation":
            values = rot.normalise(values if curve.rates is not None else rot.continuous(values))
        if curve.rates is not None and len(values) > 1:
            values, kind = np.stack([curve.rates[:, 0], values, curve.rates[:, 1]], axis=1), "CUBICSPLINE"
        rows = values.ravel() if path == "weights" else values.reshape(-1, values.shape[-1])
        times = self.floats(curve.times, bounded=True)
        return {"input": times, "output": self.floats(rows), "interpolation": kind}
