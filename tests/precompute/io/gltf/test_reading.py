import base64
import json

import numpy as np
import pytest

from precompute.io.formats.motion_files import ReadOptions, read_capture, read_motion
from precompute.io.gltf.animation.curves import frame_rate
from precompute.io.gltf.container.builder import GlbBuilder, Track
from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.motion_file import read as read_gltf
from precompute.jumps.clip import load_clip
from solver.body import rotations as rot
from solver.body.errors import InputError
from tests.gltf_support import join_glb, played_joints, split_glb
from tests.support import SHARED, needs_shared

SECOND = np.array([0.0, 1.0])
SLIDE = Curve(SECOND, np.array([[0.0, 0, 0], [3, 0, 0]]))


def arm(*tracks, names=("swing",), **armature):
    """Node 0 carries node 1, a metre along X; both hang under an armature with these fields."""
    glb = GlbBuilder()
    glb.add("nodes", name="upper", children=[1])
    glb.add("nodes", name="lower", translation=[1, 0, 0], rotation=[0.6, 0, 0, 0.8])
    glb.add("nodes", name="Armature", children=[0], **armature)
    glb.add("skins", joints=[0, 1])
    for name in names:
        glb.animation(name, tracks)
    return glb


def read(tmp_path, glb, animation=None):
    glb.save(tmp_path / "arm.glb")
    return read_gltf(tmp_path / "arm.glb", ReadOptions(animation=animation))


@pytest.mark.parametrize(
    ("curve", "at_a_third"),
    [
        (SLIDE, 1.0),
        (SLIDE._replace(stepped=True), 0.0),
        (SLIDE._replace(rates=np.array([[[9.0, 0, 0], [0, 0, 0]], [[6, 0, 0], [9, 0, 0]]])), 1 / 3),  # 3 t²
        (Curve(np.array([0.0, 0.0, 1.0]), SLIDE.values[[0, 0, 1]]), 1.0),
        (SLIDE._replace(times=SECOND + 5), 1.0),
    ],
    ids=["linear", "step", "cubic", "duplicate first key", "late start"],
)
def test_interpolation(tmp_path, curve, at_a_third):
    motion = read(tmp_path, arm(Track(0, "translation", curve))).motion
    assert (motion.fps, len(motion)) == (30, 31)
    assert motion.root_positions[[10, 30], 0] == pytest.approx([at_a_third, 3])


def test_baked_steps_do_not_jitter(tmp_path):
    times = np.arange(600) / 30
    steps = Curve(times, times[:, None] * (1.0, 0, 0), stepped=True)
    motion = read(tmp_path, arm(Track(0, "translation", steps))).motion
    assert motion.root_positions[:, 0] == pytest.approx(times, abs=1e-5)


@pytest.mark.parametrize(
    "armature",
    [
        {"scale": [0.01] * 3, "rotation": [0.6, 0, 0, 0.8], "translation": [1, 2, 3]},
        {"scale": [2, 1, 0.5]},
        {"scale": [-1, 1, 1]},
        {"matrix": [2, 0, 0, 0, 0, 0, -2, 0, 0, 2, 0, 0, 1, 2, 3, 1]},
    ],
)
def test_scaled_armatures(tmp_path, armature):
    turn = Curve(SECOND, rot.exp([[0, 0, 0], [1, 2, 0.5]]))
    motion = read(
        tmp_path, arm(Track(0, "rotation", turn), Track(0, "translation", SLIDE), **armature)
    ).motion
    expected = played_joints(tmp_path / "arm.glb", ["upper", "lower"], motion.times)
    assert motion.world()[0][:, :2] == pytest.approx(expected, abs=1e-6)
    assert (motion.translations is None) == (armature.get("scale") != [2, 1, 0.5])


def test_animated_scale_stretches_the_bone(tmp_path):
    motion = read(tmp_path, arm(Track(0, "scale", Curve(SECOND, np.array([[0.0] * 3, [2] * 3]))))).motion
    assert motion.world()[0][[0, 15, 30], 1, 0] == pytest.approx([0, 1, 2])


def test_sparse_strided_and_normalised_accessors(tmp_path):
    glb = arm(Track(0, "translation", SLIDE), Track(0, "rotation", Curve(SECOND, rot.identity(2))))
    slide, turn = glb.json["animations"][0]["samplers"]
    where = {"bufferView": glb.view(bytes([1])), "componentType": 5121}
    sparse = {
        "count": 1,
        "indices": where,
        "values": {"bufferView": glb.view(np.float32([0, 5, 0]).tobytes())},
    }
    slide["output"] = glb.add("accessors", componentType=5126, count=2, type="VEC3", sparse=sparse)
    shorts = glb.view(np.int16([[7, 7, 0, 0, 0, 32767], [7, 7, 0, 0, -32768, 32767]]).tobytes())
    glb.json["bufferViews"][shorts]["byteStride"] = 12
    packed = {"bufferView": shorts, "byteOffset": 4, "componentType": 5122, "normalized": True}
    turn["output"] = glb.add("accessors", count=2, type="VEC4", **packed)
    positions = read(tmp_path, glb).motion.world()[0]
    assert positions[[0, -1], 1] == pytest.approx(np.array([[1, 0, 0], [0, 4, 0]]), abs=1e-6)


def test_choosing_among_animations(tmp_path):
    glb = arm()
    glb.json["animations"] = []
    for seconds, name in enumerate(["Chop", "Rig|Jump_Long", "Rig|Jump_Short", "Walk"], start=1):
        glb.animation(name, [Track(0, "translation", SLIDE._replace(times=SECOND * seconds))])
    assert "'Rig|Jump_Long', one of 4" in read(tmp_path, glb).notes[0]
    for wanted, seconds in ((None, 2), ("walk", 4), ("short", 3), ("0", 1)):
        assert read(tmp_path, glb, wanted).motion.times[-1] == seconds
    with pytest.raises(InputError, match=r"no animation 'run'; choose from Chop, .*Walk"):
        read(tmp_path, glb, "run")
    with pytest.raises(InputError, match="several animations match 'jump'"):
        read(tmp_path, glb, "jump")
    with pytest.raises(InputError, match="no skeletal animation"):
        read(tmp_path, arm(names=()))


def test_nodes_without_a_skin_beside_a_moving_camera(tmp_path):
    glb = arm(Track(0, "translation", SLIDE), Track(3, "translation", SLIDE._replace(times=9 * SECOND)))
    glb.add("nodes", name="Camera")
    del glb.json["skins"]
    motion = read(tmp_path, glb).motion
    assert (motion.skeleton.names, len(motion)) == (("upper", "lower", "lower_End"), 31)


@pytest.mark.parametrize("fps", [24, 30000 / 1001, 30, 60, 72, 100, 120, 1000])
def test_frame_rate_of_baked_keys(fps):
    times = np.float32(np.arange(1, 2000) / fps).astype(float)
    assert frame_rate([times, times[::7]]) == pytest.approx(fps, rel=1e-7)
    assert frame_rate([np.delete(times[:90], [3, 4, 50])]) == pytest.approx(fps, rel=1e-7)


def test_frame_rate_of_sparse_and_rounded_keys():
    assert frame_rate([np.array([0, 5, 17, 31]) / 24]) == 24
    assert frame_rate([np.round(np.arange(50) / 30, 3)]) == 30
    assert frame_rate([np.array([0, 0.3137, 0.7771])]) == 60


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("uri", ["my%20data/rows.bin", "my data\\rows.bin", None])
def test_text_gltf_reads_as_the_glb_does(tmp_path, character, encoding, uri):
    gltf, binary = split_glb(character)
    (tmp_path / "my data").mkdir()
    (tmp_path / "my data" / "rows.bin").write_bytes(binary)
    gltf["buffers"][0]["uri"] = (
        uri or "data:application/octet-stream;base64," + base64.b64encode(binary).decode()
    )
    (tmp_path / "text.GLTF").write_text(json.dumps(gltf, indent=1), encoding, newline="\r\n")
    assert (read_motion(tmp_path / "text.GLTF").rotations == read_motion(character).rotations).all()


def test_a_model_a_hundred_times_too_large_is_brought_to_size(tmp_path, character):
    gltf, binary = split_glb(character)
    gltf["nodes"].append({"children": [gltf["skins"][0]["skeleton"]], "scale": [100] * 3})
    capture = read_capture(join_glb(tmp_path / "large.glb", gltf, binary))
    assert "centimetres" in capture.notes[0]
    assert capture.motion.world()[0] == pytest.approx(read_motion(character).world()[0], abs=1e-5)


@needs_shared
@pytest.mark.parametrize(
    ("name", "animation", "fps", "knee"),
    [
        ("CesiumMan", 0, 24, "node_8"),
        ("RiggedFigure", 0, 24, None),
        ("KayKit_Rogue", 38, 30, "lowerleg.l"),
        ("Xbot_mixamo", 1, 30, "mixamorig:LeftLeg"),
    ],
)
def test_real_files(name, animation, fps, knee):
    path, options = (
        SHARED / "data" / "formats" / "gltf" / f"{name}.glb",
        ReadOptions(animation=str(animation)),
    )
    motion, clip = read_motion(path, options), load_clip(path, None, options)
    gltf, joints = split_glb(path)[0], ~motion.skeleton.end_sites
    start = min(gltf["accessors"][s["input"]]["min"][0] for s in gltf["animations"][animation]["samplers"])
    expected = played_joints(path, np.array(motion.skeleton.names)[joints], start + motion.times, animation)
    assert motion.fps == fps
    assert motion.world()[0][:, joints] == pytest.approx(expected, abs=2e-5)
    assert knee in (None, motion.skeleton.names[clip.body.humanoid.legs[0].knee])
