"""The Khronos validator, and a glTF player that shares no code with the product."""

import json
import os
import shutil
import struct
import subprocess

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline, make_interp_spline
from scipy.spatial.transform import Rotation, Slerp

from tests.support import ROOT

VALIDATOR = ROOT / ".venv" / "gltf-validator" / "node_modules" / "gltf-validator"


def assert_valid_glb(*paths):
    """No error and no warning. Skips where .ci/run has not installed the validator, except in CI."""
    if not (VALIDATOR.is_dir() and shutil.which("node")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(
            "the Khronos validator is not installed"
        )
    command = ["node", ROOT / "tests" / "validate_glb.js", VALIDATOR, *paths]
    issues = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    faults = {path.name: found[:3] for path, found in zip(paths, issues, strict=True) if found}
    assert not faults, faults


def split_glb(path):
    data = path.read_bytes()
    end = 20 + struct.unpack_from("<I", data, 12)[0]
    return json.loads(data[20:end]), data[end + 8 :]


def join_glb(path, gltf, binary):
    text = json.dumps(gltf).encode()
    text += b" " * (-len(text) % 4)
    header = struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(binary), len(text), b"JSON")
    path.write_bytes(header + text + struct.pack("<I4s", len(binary), b"BIN\0") + binary)
    return path


def rows_of(gltf, binary, index):
    """A tightly packed accessor."""
    accessor = gltf["accessors"][index]
    view = gltf["bufferViews"][accessor["bufferView"]]
    start = view.get("byteOffset", 0) + accessor.get("byteOffset", 0)
    width = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}[accessor["type"]]
    dtype = {5123: "<u2", 5125: "<u4", 5126: "<f4"}[accessor["componentType"]]
    return np.frombuffer(binary, dtype, accessor["count"] * width, start).reshape(-1, width).astype(float)


def _sampled(keys, values, kind, times):
    times = np.clip(times, keys[0], keys[-1])
    if kind == "CUBICSPLINE":  # only for curves that leave each key as they arrive
        return CubicHermiteSpline(keys, values[1::3], values[2::3])(times)
    if kind == "STEP" or len(keys) == 1:
        return values[np.searchsorted(keys, times + 1e-6) - 1]
    if values.shape[1] == 4:
        return Slerp(keys, Rotation.from_quat(values))(times).as_quat()
    return make_interp_spline(keys, values, 1)(times)


def play_glb(path, times, animation=0):
    """World matrices (times, 4, 4) by node name."""
    gltf, binary = split_glb(path)
    clip, nodes = gltf["animations"][animation], [dict(node) for node in gltf["nodes"]]
    for channel in clip["channels"]:
        sampler = clip["samplers"][channel["sampler"]]
        keys, values = (rows_of(gltf, binary, sampler[part]) for part in ("input", "output"))
        sampled = _sampled(keys[:, 0], values, sampler.get("interpolation"), times)
        nodes[channel["target"]["node"]][channel["target"]["path"]] = sampled
    world, waiting = {}, [(index, np.eye(4)) for index in gltf["scenes"][0]["nodes"]]
    while waiting:
        index, above = waiting.pop()
        node, local = nodes[index], np.tile(np.eye(4), (len(times), 1, 1))
        turn = Rotation.from_quat(node.get("rotation", (0, 0, 0, 1))).as_matrix()
        local[:, :3, :3] = turn * np.reshape(node.get("scale", (1, 1, 1)), (-1, 1, 3))
        local[:, :3, 3] = node.get("translation", 0)
        matrices = above @ (
            np.reshape(node["matrix"], (4, 4)).T * np.ones_like(local) if "matrix" in node else local
        )
        world[node.get("name", f"node_{index}")] = matrices
        waiting += [(child, matrices) for child in node.get("children", ())]
    return world


def played_joints(path, names, times, animation=0):
    """World positions (times, names, 3)."""
    world = play_glb(path, times, animation)
    return np.stack([world[name][:, :3, 3] for name in names], axis=1)
