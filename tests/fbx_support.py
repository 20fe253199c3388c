"""Writing small FBX files, as text and as binary, from the format's node tree."""

import struct
import zlib

import numpy as np
from scipy.spatial.transform import Rotation

_TICKS = 46_186_158_000  # a second
_Z_UP = Rotation.from_euler("x", 90, degrees=True)


def node(name, *values, children=()):
    return name, values, list(children)


def _settings(**values):
    rows = []
    for name, value in values.items():
        name = name.replace("_", " ")
        kind = "int" if isinstance(value, int) else "double" if np.ndim(value) == 0 else "Vector3D"
        rows.append(
            node("P", name, kind, "", "A", *([value] if kind == "int" else map(float, np.ravel(value))))
        )
    return node("Properties70", children=rows)


class Scene:
    """In centimetres. With `z_up`, the methods still take Y-up metres."""

    def __init__(self, z_up=False):
        self.objects, self.links, self.z_up = [], [], z_up
        self.turn = _Z_UP if z_up else Rotation.identity()

    def add(self, kind, name, sort, children=(), parent=None, socket=None):
        number = 1000 + len(self.objects)
        self.objects.append(node(kind, number, (kind, name), sort, children=children))
        if parent is not None:
            self.link(number, parent, socket)
        return number

    def link(self, child, parent, socket=None):
        self.links.append(
            node("C", "OP", child, parent, socket) if socket else node("C", "OO", child, parent)
        )

    def points(self, metres):
        return 100 * self.turn.apply(metres)

    def skeleton(self, skeleton):
        """Each bone has a pre-rotation, as Mixamo's do, which its curves must undo."""
        self.bones, self.pre = [], Rotation.random(len(skeleton), rng=np.random.default_rng(1))
        for joint, (name, parent) in enumerate(zip(skeleton.names, skeleton.parents, strict=True)):
            settings = _settings(
                RotationActive=1,
                PreRotation=self.pre[joint].as_euler("xyz", degrees=True),
                Lcl_Translation=self.points(skeleton.offsets[joint]),
                Lcl_Rotation=self.pre[joint].inv().as_euler("xyz", degrees=True),
            )
            self.bones.append(
                self.add("Model", name, "LimbNode", [settings], self.bones[parent] if joint else 0)
            )
            self.add("NodeAttribute", name, "LimbNode", [node("TypeFlags", "Skeleton")], self.bones[-1])

    def animation(self, name, motion):
        layer = self.add("AnimationLayer", "Base", "", parent=self.add("AnimationStack", name, ""))
        times = np.round(motion.times * _TICKS).astype(np.int64)
        self._curves(layer, self.bones[0], "Lcl Translation", times, self.points(motion.root_positions))
        for joint, bone in enumerate(self.bones):
            turns = self.turn * Rotation.from_quat(motion.rotations[:, joint]) * self.turn.inv()
            angles = (self.pre[joint].inv() * turns).as_euler("xyz", degrees=True)
            self._curves(layer, bone, "Lcl Rotation", times, np.unwrap(angles, period=360, axis=0))

    def _curves(self, layer, bone, socket, times, values):
        group = self.add("AnimationCurveNode", socket[4], "", parent=layer)
        self.link(group, bone, socket)
        for axis, column in zip("XYZ", values.T, strict=True):
            keys = [
                node("KeyTime", times),
                node("KeyValueFloat", column.astype(np.float32)),
                node("KeyAttrFlags", np.array([4], np.int32)),
                node("KeyAttrDataFloat", np.zeros(4, np.float32)),
                node("KeyAttrRefCount", np.array([len(times)], np.int32)),
            ]
            self.add("AnimationCurve", "", "", keys, group, f"d|{axis}")

    def mesh(self, name, vertices, faces, colour=(0.8, 0.8, 0.8), texture=None, **settings):
        model = self.add("Model", name, "Mesh", [_settings(**settings)], 0)
        corners = np.array([k for face in faces for k in (*face[:-1], ~face[-1])], np.int32)
        shape = [node("Vertices", self.points(vertices).ravel()), node("PolygonVertexIndex", corners)]
        material = self.add(
            "Material", name, "", [node("ShadingModel", "phong"), _settings(DiffuseColor=colour)], model
        )
        if texture:
            self.add("Texture", name, "", [node("RelativeFilename", texture)], material, "DiffuseColor")
        return self.add("Geometry", name, "Mesh", shape, model)

    def skin(self, geometry, places, joints, weights):
        skin = self.add("Deformer", "", "Skin", parent=geometry)
        for joint in np.unique(joints[weights > 0]):
            shares = (weights * (joints == joint)).sum(1)
            bind = np.eye(4)
            bind[3, :3] = self.points(places[joint])
            parts = [
                node("Indexes", np.flatnonzero(shares).astype(np.int32)),
                node("Weights", shares[shares > 0]),
                node("Transform", np.linalg.inv(bind).ravel()),
                node("TransformLink", bind.ravel()),
            ]
            self.link(self.bones[joint], self.add("Deformer", "", "Cluster", parts, skin))

    def save(self, path, binary=True):
        axes = (
            {"UpAxis": 2, "FrontAxis": 1, "FrontAxisSign": -1} if self.z_up else {"UpAxis": 1, "FrontAxis": 2}
        )
        tree = [
            node("FBXHeaderExtension", children=[node("FBXVersion", 7400)]),
            node("GlobalSettings", children=[_settings(CoordAxis=0, UnitScaleFactor=1.0, **axes)]),
            node("Objects", children=self.objects),
            node("Connections", children=self.links),
        ]
        if not binary:
            path.write_text("; FBX 7.4.0 project file\n" + "".join(map(_text, tree)), encoding="utf-8")
            return path
        data = bytearray(b"Kaydara FBX Binary  \0\x1a\0" + struct.pack("<I", 7400))
        for each in tree:
            _binary(data, each)
        path.write_bytes(data + bytes(13 + 160))
        return path


def _text(tree):
    name, values, children = tree
    if values and isinstance(values[0], np.ndarray):
        return f"{name}: *{len(values[0])} {{\na: {','.join(map(str, values[0].tolist()))}\n}}\n"
    words = (
        '"{}::{}"'.format(*v) if isinstance(v, tuple) else f'"{v}"' if isinstance(v, str) else str(v)
        for v in values
    )
    return f"{name}: {', '.join(words)}" + (f" {{\n{''.join(map(_text, children))}}}\n" if children else "\n")


def _binary(data, tree):
    name, values, children = tree
    start, packed = len(data), b"".join(map(_value, values))
    data += struct.pack("<3IB", 0, len(values), len(packed), len(name)) + name.encode() + packed
    for child in children:
        _binary(data, child)
    data += bytes(13 if children else 0)
    struct.pack_into("<I", data, start, len(data))


def _value(value):
    if isinstance(value, np.ndarray):
        code, packed = (
            {"float32": b"f", "float64": b"d", "int32": b"i", "int64": b"l"}[value.dtype.name],
            zlib.compress(value.tobytes()),
        )
        return code + struct.pack("<3I", len(value), 1, len(packed)) + packed
    if isinstance(value, tuple | str):
        text = (value if isinstance(value, str) else f"{value[1]}\0\1{value[0]}").encode()
        return b"S" + struct.pack("<I", len(text)) + text
    return b"L" + struct.pack("<q", value) if isinstance(value, int) else b"D" + struct.pack("<d", value)
