import ctypes
import dataclasses
import json
import struct
from importlib import metadata

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from hangtime import Character, Level, Moves
from precompute.export.folder import RECORD
from precompute.io.gltf.character.avatar_file import load_avatar
from precompute.levels.solids import Solids
from precompute.moves.moves_file import bundled_moves, pack_moves
from tests.export import library as c
from tests.export.library import Library, sized
from tests.gltf_support import assert_valid_glb, join_glb, split_glb
from tests.support import ROOT, SHARED, hangtime, needs_shared

PARK = ("--level", "park")


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def driven_joints(library, character):
    """Where an engine puts the bones of character.glb, given the root's position and the local rotations."""
    positions, _, local = library.pose(character)
    nodes = {node["name"]: node for node in split_glb(library.folder / "character.glb")[0]["nodes"]}
    placed = [positions[0]]
    turns = [Rotation.from_quat(local[0])]
    for joint in range(1, library.joints):
        parent = library.joint_parent(library.moves, joint)
        node = nodes[ctypes.string_at(library.joint_name(library.moves, joint)).decode()]
        placed.append(placed[parent] + turns[parent].apply(node["translation"]))
        turns.append(turns[parent] * Rotation.from_quat(local[joint]))
    return np.array(placed)


def test_the_models_are_valid_and_the_pose_drives_the_character(exported):
    library = Library(exported("c", *PARK))
    assert_valid_glb(*library.folder.glob("*.glb"), *exported("web", *PARK).glob("*.glb"))
    character = library.character()
    library.step(character, 1.3, 1.0, 0.3, False)
    np.testing.assert_allclose(driven_joints(library, character), library.pose(character)[0], atol=1e-5)


def check_character(exported, path):
    library = Library(exported("c", "--level", "floor", "--character", path))
    assert_valid_glb(library.folder / "character.glb")
    character = library.character()
    library.step(character, 1.3, 1.0, 0.3, False)
    positions = library.pose(character)[0]
    np.testing.assert_allclose(driven_joints(library, character), positions, atol=1e-5)
    body = bundled_moves().body
    source = Character(Moves.default()).step(1.3, (1.0, 0.3))
    floors = np.maximum(source.positions[[leg.ball for leg in body.humanoid.legs], 1] - 0.4, 0.0)
    in_the_game = load_avatar(path).standing_in(body, source.positions, source.rotations, floors)[1]
    np.testing.assert_allclose(positions, in_the_game, atol=1e-6)
    return library


def test_the_users_character_keeps_its_bone_names(exported, tmp_path):
    gltf, binary = split_glb(exported("c", *PARK) / "character.glb")
    del gltf["asset"]["extras"]
    for node in gltf["nodes"]:
        node["name"] = f"héro:{node['name']}"
    library = check_character(exported, join_glb(tmp_path / "hero.glb", gltf, binary))
    assert ctypes.string_at(library.joint_name(library.moves, 1)).decode().startswith("héro:")


@needs_shared
@pytest.mark.parametrize("name", ["xbot.fbx", "AnimationLibrary_Godot_Standard.gltf"])
def test_real_characters_are_posed_as_in_the_game(exported, name):
    check_character(exported, SHARED / "data" / "game" / name)


def test_the_users_moves_and_level_come_through(exported, tmp_path):
    bundled = bundled_moves()
    slower = tuple(samples._replace(durations=1.1 * samples.durations) for samples in bundled.roles)
    (tmp_path / "slow.npz").write_bytes(pack_moves(dataclasses.replace(bundled, roles=slower)))
    solids = Solids()
    solids.box((10, 70), (0, 3), (-30, 30))
    solids.write_obj(tmp_path / "slab.obj")
    library = Library(exported("c", "--moves", tmp_path / "slow.npz", "--level", tmp_path / "slab.obj"))
    ours = library.character(library.level)
    theirs = Character(Moves.load(tmp_path / "slow.npz"), Level.load(tmp_path / "slab.obj"))
    library.step(ours, 2.0, 0.0, 1.0, False)
    np.testing.assert_array_equal(library.pose(ours)[0], theirs.step(2.0, (0.0, 1.0)).positions)
    assert library.restore(ours, *sized(Character(Moves.default()).save())) == c.OTHER_VERSION
    assert_valid_glb(library.folder / "level.glb")


def test_an_export_is_repeatable_and_comes_from_the_cache(exported, tmp_path):
    first = contents(exported("web", *PARK))
    again = hangtime("export", "web", "-o", tmp_path, "--json")
    assert "the controller" not in again.err and "Building" not in again.err
    assert contents(tmp_path) == first
    assert {*again.json["files"], RECORD} == {name.as_posix() for name in first}


def test_a_second_export_replaces_the_data_and_keeps_edits(copy_of):
    folder = copy_of("web", *PARK)
    before = contents(folder)
    (folder / "src" / "main.js").write_text("// mine")
    (folder / "hangtime.js").write_bytes((folder / "hangtime.js").read_bytes().replace(b"\n", b"\r\n"))
    (folder / "index.html").unlink()
    for _ in range(2):
        outcome = hangtime("export", "web", "--level", "floor", "-o", folder, "--json")
        assert outcome.json["kept"] == ["src/main.js"] and "src/main.js" in outcome.err
    after = contents(folder)
    assert (folder / "src" / "main.js").read_text() == "// mine"
    changed = {name.name for name in before if after.get(name) != before[name]}
    assert changed == {RECORD, "main.js", "hangtime.js", "level.bin", "level.glb", "setting.json"}
    assert not (folder / "level.glb").exists()


def test_a_record_of_version_1_is_honoured(exported, tmp_path):
    exported("c", *PARK)
    (tmp_path / RECORD).write_bytes((ROOT / "tests" / "fixtures" / "export_record_v1.json").read_bytes())
    (tmp_path / "level.bin").write_bytes(b"old\0")
    assert hangtime("export", "c", "--level", "floor", "-o", tmp_path).status == 0
    assert (tmp_path / "level.bin").read_bytes().startswith(b"HTLV")


@pytest.mark.parametrize("record", [None, "", "[]", json.dumps({"files": 3})])
def test_the_users_own_file_is_never_replaced(exported, tmp_path, record):
    exported("c", *PARK)
    (tmp_path / "character.glb").write_text("mine")
    if record is not None:
        (tmp_path / RECORD).write_text(record)
    before = contents(tmp_path)
    outcome = hangtime("export", "c", "--level", "floor", "-o", tmp_path)
    assert outcome.status == 2 and "character.glb" in outcome.err
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (("web", "--target", "windows"), "--target"),
        (("c", "--level", "nowhere.glb"), "nowhere.glb"),
        (("c", "--level", "floor", "--moves", "none.npz"), "none.npz"),
        (("c", "--level", "floor", "--character", "nobody.glb"), "nobody.glb"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(tmp_path, words, named):
    pytest.importorskip("ziglang")
    outcome = hangtime("export", *words, "-o", tmp_path / "out")
    assert outcome.status == 2 and named in outcome.err
    assert not (tmp_path / "out").exists()


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "out").write_text("mine")
    outcome = hangtime("export", "c", "-o", tmp_path / "out")
    assert outcome.status == 2 and "not a folder" in outcome.err


def test_a_missing_linker_says_what_to_install(tmp_path, monkeypatch):
    def missing(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "version", missing)
    outcome = hangtime("export", "c", "-o", tmp_path)
    assert outcome.status == 2 and "pip install ziglang" in outcome.err


def test_the_macos_library_links_for_arm(exported):
    library = (
        exported("c", "--target", "macos", "--arch", "arm64", "--level", "floor") / "libhangtime.dylib"
    ).read_bytes()
    mach_o, arm64, _, dylib = struct.unpack_from("<4I", library)
    assert (mach_o, arm64, dylib) == (0xFEEDFACF, 0x0100000C, 6)
