import json
from dataclasses import replace

import numpy as np
import pytest

from precompute.io.family_file import load_family
from precompute.io.formats.motion_files import read_motion, write_motion
from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.writing.export import write_glb, write_keys
from precompute.io.gltf.writing.family import write_family
from precompute.io.gltf.writing.morphs import Surface, write_morphs
from precompute.io.gltf.writing.takes import KeyCurves
from solver.body import rotations as rot
from solver.body.errors import InputError
from solver.body.motion import Motion
from solver.body.skeleton import FileStyle, Skeleton
from solver.control.family.blend import blend
from solver.control.pose.playback import to_motion
from tests.gltf_support import assert_valid_glb, join_glb, play_glb, played_joints, rows_of, split_glb
from tests.support import CMU, ROOT, needs_shared


def random_motion(seed):
    random = np.random.default_rng(seed)
    joints, frames = random.integers(1, 25), random.choice([1, 2, 17])
    parents = np.array([-1, *(random.integers(joint) for joint in range(1, joints))])
    ends = ~np.isin(np.arange(joints), parents) & (random.random(joints) < 0.5) & (parents >= 0)
    names = ["Root", "character", "rig:Hüfte 1", "腰", *(f"j.{k}" for k in range(joints))][:joints]
    offsets = random.normal(0, 0.2, (joints, 3)) * (random.random((joints, 1)) < 0.9)
    skeleton = Skeleton(
        tuple(names), parents, offsets, ends, FileStyle(0.0254, random.choice(["y", "z"]).item())
    )
    bones = offsets + random.normal(0, 0.05, (frames, joints, 3)) if seed % 3 == 0 else None
    turns = rot.normalise(random.normal(size=(frames, joints, 4)))
    return Motion(skeleton, random.choice([12.5, 29.97, 120]), random.normal(0, 3, (frames, 3)), turns, bones)


def circling(hop):
    """The hop, carried one and a half times round a circle while facing along it."""
    turn = rot.yaw(np.linspace(0, 3 * np.pi, len(hop.motion)))
    rotations = hop.motion.rotations.copy()
    rotations[:, 0] = rot.multiply(turn, rotations[:, 0])
    roots = rot.rotate(turn, hop.motion.root_positions * (0, 1, 0) - (2, 0, 0))
    return replace(hop.motion, root_positions=roots, rotations=rotations), turn


@pytest.mark.parametrize("seed", range(24))
def test_any_skeleton_plays_and_reads_back_as_written(tmp_path, seed):
    motion, path = random_motion(seed), tmp_path / "random.glb"
    write_glb(path, motion)
    back, (positions, world) = read_motion(path), motion.world()
    assert played_joints(path, motion.skeleton.names, motion.times) == pytest.approx(positions, abs=2e-5)
    assert (back.skeleton.names, back.skeleton.style) == (motion.skeleton.names, motion.skeleton.style)
    assert (back.skeleton.end_sites == motion.skeleton.end_sites).all()
    assert (back.fps, len(back)) == (motion.fps, len(motion))
    assert back.world()[0] == pytest.approx(positions, abs=2e-5)
    assert rot.angle_between(back.world()[1], world).max() < 2e-5
    assert back.translations is None or motion.translations is not None


def test_root_bone_carries_travel_and_turn_together(tmp_path, hop):
    (motion, turn), path = circling(hop), tmp_path / "circle.glb"
    write_motion(path, motion)
    world = play_glb(path, motion.times)
    assert world["root"][:, :3, 3] == pytest.approx(motion.root_positions * (1, 0, 1), abs=1e-5)
    assert np.degrees(rot.angle_between(rot.from_matrix(world["root"][:, :3, :3]), turn)).max() < 2
    assert world["root"][:, :3, 1] == pytest.approx(np.tile((0, 1, 0), (len(motion), 1)), abs=1e-6)
    between = play_glb(path, motion.times[:-1] + 0.5 / motion.fps)
    on_root = np.linalg.inv(between["root"]) @ between[motion.skeleton.names[0]]
    assert np.abs(on_root[:, [0, 2], 3]).max() < 1e-6
    gltf, _ = split_glb(path)
    assert {sampler["interpolation"] for sampler in gltf["animations"][0]["samplers"]} == {"LINEAR"}
    assert gltf["nodes"][gltf["skins"][0]["skeleton"]] == {"name": "root", "children": [1]}
    assert gltf["animations"][0]["name"] == "circle"


def test_root_bone_keeps_its_heading_through_a_somersault(tmp_path, hop):
    motion = hop.motion[:60]
    rotations = motion.rotations.copy()
    rotations[:, 0] = rot.multiply(rot.yaw(1.0), rot.exp(np.linspace(0, 2 * np.pi, 60)[:, None] * (1, 0, 0)))
    write_glb(tmp_path / "flip.glb", replace(motion, rotations=rotations), hop.body)
    root = play_glb(tmp_path / "flip.glb", motion.times)["root"]
    assert rot.angle_between(rot.from_matrix(root[:, :3, :3]), rot.yaw(1.0)).max() < 1e-5


def test_the_character_stands_on_the_floor_at_rest(tmp_path, hop):
    write_motion(tmp_path / "hop.glb", hop.motion[:2])
    gltf, _ = split_glb(tmp_path / "hop.glb")
    boxes = [gltf["accessors"][part["attributes"]["POSITION"]] for part in gltf["meshes"][0]["primitives"]]
    assert min(box["min"][1] for box in boxes) == pytest.approx(0, abs=0.01)
    assert max(box["max"][1] for box in boxes) == pytest.approx(1.8, abs=0.1)


def sparse_keys(motion, cubic):
    frames = np.array([0, 7, 30, 31, 80])
    curves = [
        Curve(motion.times[frames], values[frames]) for values in (motion.root_positions, motion.rotations)
    ]
    if cubic:
        rates = [np.gradient(curve.values, curve.times, axis=0) for curve in curves]
        curves = [
            curve._replace(rates=np.stack([rate, rate], 1)) for curve, rate in zip(curves, rates, strict=True)
        ]
    return KeyCurves(motion.fps, *curves)


@pytest.mark.parametrize("cubic", [False, True])
def test_keys_are_replayed_exactly(tmp_path, hop, cubic):
    keys, times, path = sparse_keys(circling(hop)[0], cubic), hop.motion.times[:81], tmp_path / "keys.glb"
    write_keys(path, hop.body.skeleton, keys, hop.body)
    expected = Motion(hop.body.skeleton, 60, keys.root_positions.at(times), keys.rotations.at(times)).world()[
        0
    ]
    assert played_joints(path, hop.body.skeleton.names, times) == pytest.approx(expected, abs=1e-5)
    assert read_motion(path).world()[0] == pytest.approx(expected, abs=1e-5)


def write_tent(path):
    shapes = np.random.default_rng(0).normal(size=(3, 5, 3))
    surfaces = [
        Surface(np.array([[0, 1, 2]])),
        Surface(np.array([[0, 2, 3]]), image=np.zeros((2, 2, 4), np.uint8)),
    ]
    write_morphs(path, Curve(np.array([0, 0.5, 2]), shapes), surfaces, shapes[0, :, :2])
    return shapes


def test_morph_targets_pass_through_every_shape(tmp_path):
    shapes = write_tent(tmp_path / "tent.glb")
    gltf, binary = split_glb(tmp_path / "tent.glb")
    primitive = gltf["meshes"][0]["primitives"][0]
    base, *targets = (
        rows_of(gltf, binary, p["POSITION"]) for p in (primitive["attributes"], *primitive["targets"])
    )
    weights = rows_of(gltf, binary, gltf["animations"][0]["samplers"][0]["output"]).reshape(3, 2)
    assert base + np.tensordot(weights, targets, 1) == pytest.approx(shapes, abs=1e-6)


@pytest.fixture(scope="module")
def family_export(tmp_path_factory):
    family = load_family(ROOT / "assets" / "families" / "hop.npz")
    path = tmp_path_factory.mktemp("family") / "hops.glb"
    return family, path, json.loads(write_family(path, family, fps=30).read_text())


def test_a_family_has_an_animation_and_a_row_for_each_sample(family_export):
    family, path, table = family_export
    names = [animation["name"] for animation in split_glb(path)[0]["animations"]]
    assert names == [row["animation"] for row in table["samples"]]
    assert len(set(names)) == np.prod([len(axis["values"]) for axis in table["axes"]])
    row = table["samples"][5]
    motion = to_motion(family.body, blend(family.grid, list(row["parameters"].values())), 30)
    played = played_joints(path, motion.skeleton.names, motion.times, 5)
    assert played == pytest.approx(motion.world()[0], abs=1e-5)
    assert row["duration"] == pytest.approx(motion.times[-1], abs=1e-6)
    ball = played[:, family.body.humanoid.legs[0].ball]
    assert len(row["contacts"]["left"]) == len(row["flights"]) + 1 == 3
    for start, end in row["contacts"]["left"]:
        assert np.ptp(ball[(motion.times >= start) & (motion.times <= end)], axis=0).max() < 0.002
    for flight in row["flights"]:
        assert ball[round(15 * (flight["take_off"] + flight["touchdown"])), 1] > 0.08


def test_the_khronos_validator_passes_every_kind_of_export(tmp_path, hop, character, family_export):
    write_motion(tmp_path / "circle.glb", circling(hop)[0])
    write_tent(tmp_path / "tent.glb")
    for cubic in (False, True):
        write_keys(tmp_path / f"keys{cubic}.glb", hop.body.skeleton, sparse_keys(hop.motion, cubic), hop.body)
    for seed in range(8):
        write_glb(tmp_path / f"random{seed}.glb", random_motion(seed))
    assert_valid_glb(character, family_export[1], *tmp_path.glob("*.glb"))


def test_the_validator_does_notice_a_fault(tmp_path, character):
    gltf, binary = split_glb(character)
    gltf["nodes"][1]["rotation"] = [0, 0, 0, 0.5]
    with pytest.raises(AssertionError, match="ROTATION_NON_UNIT"):
        assert_valid_glb(join_glb(tmp_path / "bad.glb", gltf, binary))


@needs_shared
@pytest.mark.parametrize("name", ["49_02.bvh", "88_01.bvh", "../formats/bvh/mixamo_beta_jump.bvh"])
def test_captures_survive_glb_and_come_back_as_bvh(tmp_path, name):
    motion = read_motion(CMU / name)[:150]
    write_motion(tmp_path / "out.glb", motion)
    write_motion(tmp_path / "back.bvh", read_motion(tmp_path / "out.glb"))
    back = read_motion(tmp_path / "back.bvh")
    assert (back.skeleton.names, back.skeleton.style) == (motion.skeleton.names, motion.skeleton.style)
    assert back.world()[0] == pytest.approx(motion.world()[0], abs=2e-5)
    assert_valid_glb(tmp_path / "out.glb")


def test_version_1_still_opens_and_a_newer_one_is_refused(tmp_path):
    fixture = ROOT / "tests" / "fixtures" / "pendulum_v1.glb"
    motion = read_motion(fixture)
    assert (motion.skeleton.names, motion.fps) == (("pivot", "pivot_End"), 10)
    assert motion.world()[0][-1] == pytest.approx(np.array([[1, 2, 0], [2, 2, 0]]), abs=1e-6)
    gltf, binary = split_glb(fixture)
    gltf["asset"]["extras"]["hangtime"]["version"] = 2
    with pytest.raises(InputError, match="newer Hangtime"):
        read_motion(join_glb(tmp_path / "newer.glb", gltf, binary))
