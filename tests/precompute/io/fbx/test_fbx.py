"""FBX as a clip, a character and a level."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from precompute.character.skin.athlete import athlete
from precompute.io.formats.motion_files import read_capture, read_motion
from precompute.io.gltf.character.avatar_file import load_avatar
from precompute.jumps.clip import load_clip
from precompute.levels.level import load_level
from solver.body.errors import InputError
from tests.fbx_support import Scene
from tests.support import ROOT, SHARED, hangtime, needs_shared

THREE = ROOT / ".venv" / "three" / "node_modules" / "three"


@pytest.fixture(scope="module")
def hop():
    return load_clip(Path("hop"))


def animated(hop, z_up=False):
    scene = Scene(z_up)
    scene.skeleton(hop.body.skeleton)
    scene.animation("Armature|Hop", hop.motion[::2])
    return scene


def skinned(hop, **look):
    scene, mesh = animated(hop), athlete(hop.body, 0)
    rest = hop.body.skeleton.offsets[0]
    geometry = scene.mesh("Body", mesh.positions + rest, mesh.triangles.tolist(), **look)
    scene.skin(geometry, mesh.bind_positions + rest, mesh.joints, mesh.weights)
    return scene, mesh


def assert_same_joints(motion, source):
    rows = [motion.skeleton.index(name) for name in source.skeleton.names]
    assert (len(motion), motion.fps) == (len(source), source.fps)
    assert np.abs(motion.world()[0][:, rows] - source.world()[0]).max() < 1e-4


@pytest.mark.parametrize(("binary", "z_up"), [(True, False), (False, False), (True, True)])
def test_joints_are_where_they_were_written(hop, tmp_path, binary, z_up):
    capture = read_capture(animated(hop, z_up).save(tmp_path / "hop.FBX", binary))
    assert_same_joints(capture.motion, hop.motion[::2])
    assert capture.humanoid and not capture.notes


def test_text_reads_the_same_however_it_was_saved(hop, tmp_path):
    path = animated(hop).save(tmp_path / "hop.fbx", binary=False)
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert_same_joints(read_motion(path), hop.motion[::2])


def test_a_skinned_file_is_a_clip_and_a_character(hop, tmp_path):
    scene, mesh = skinned(hop, colour=(0.0, 1.0, 0.0))
    path = scene.save(tmp_path / "hero.fbx")
    assert_same_joints(read_motion(Path(f"{path}#hop")), hop.motion[::2])
    avatar = load_avatar(path)
    assert len(avatar.mesh.triangles) == len(mesh.triangles)
    assert avatar.height == pytest.approx(np.ptp(mesh.positions[:, 1]), abs=1e-4)
    assert avatar.body.leg_length == pytest.approx(hop.body.leg_length, abs=1e-4)
    assert np.allclose(avatar.mesh.colours, (0, 1, 0))
    with pytest.raises(InputError, match="no skinned mesh"):
        load_avatar(animated(hop).save(tmp_path / "bare.fbx"))


def test_a_texture_is_found_beside_the_file_whatever_its_stored_path(hop, tmp_path):
    scene, _ = skinned(hop, texture="C:\\Artist\\Skin.TGA")
    assert not load_avatar(scene.save(tmp_path / "missing.fbx")).mesh.textures
    (tmp_path / "Textures").mkdir()
    Image.new("RGB", (4, 4), (200, 10, 10)).save(tmp_path / "Textures" / "skin.tga")
    (part,) = load_avatar(scene.save(tmp_path / "found.fbx")).mesh.textures
    assert part.image[0, 0].tolist() == [200, 10, 10, 255]


def test_a_level_keeps_its_notch_its_place_and_its_size(tmp_path):
    scene = Scene(z_up=True)
    outline = [(4, 0, 2), (2, 0, 2), (2, 0, 4), (0, 0, 4), (0, 0, 0), (4, 0, 0)][::-1]
    scene.mesh("Floor", outline, [range(6)], Lcl_Translation=(0, 0, 50), GeometricTranslation=(-100, 100, 0))
    level = load_level(scene.save(tmp_path / "floor.fbx"))
    a, b, c = level.vertices[level.triangles].transpose(1, 0, 2)
    assert np.abs(np.cross(b - a, c - a)[:, 1]).sum() / 2 == pytest.approx(12)
    assert np.allclose([level.vertices.min(0), level.vertices.max(0)], [(-1, 0.5, -1), (3, 0.5, 3)])


@pytest.mark.parametrize("binary", [True, False])
def test_a_damaged_file_gives_one_sentence(hop, tmp_path, binary):
    data = animated(hop).save(tmp_path / "whole.fbx", binary).read_bytes()
    middle, noise = len(data) // 2, np.random.default_rng(0).bytes(4000)
    for number, damaged in enumerate(
        (data[:20], data[:middle], data[:middle] + noise + data[middle:], noise)
    ):
        (path := tmp_path / f"{number}.fbx").write_bytes(damaged)
        status, _, said = hangtime("inspect", path)
        assert (status, said.count("\n")) == (2, 1) and path.name in said, said


@needs_shared
@pytest.mark.parametrize("name", ["mixamo_jump_down", "mixamo_jump_trimmed", "xbot"])
def test_mixamo_joints_agree_with_three_js(name):
    if not (THREE.is_dir() and shutil.which("node")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("three.js is not installed")
    path = SHARED / "data" / "game" / f"{name}.fbx"
    motion = read_motion(path)
    command = ["node", ROOT / "tests" / "fbx_joints.mjs", THREE, path, str(motion.fps)]
    theirs = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    ours = dict(
        zip(
            (name.replace(":", "") for name in motion.skeleton.names),
            motion.world()[0].swapaxes(0, 1),
            strict=True,
        )
    )
    misses = [np.linalg.norm(ours[bone] - np.array(at) / 100, axis=1).max() for bone, at in theirs.items()]
    assert len(misses) > 60 and max(misses) < 1e-3
