import numpy as np
import pytest

from precompute.character.skin.athlete import athlete
from precompute.io.formats.motion_files import read_motion, write_motion
from precompute.io.gltf.character.avatar_file import load_avatar
from precompute.io.gltf.character.girth import arm_spread
from precompute.io.gltf.character.materials import Paint
from precompute.io.gltf.container.schema import TextureTransform, TextureUse, TextureUseExtensions
from solver.body import rotations as rot
from solver.body.errors import InputError
from tests.gltf_support import assert_valid_glb, join_glb, played_joints, split_glb
from tests.skinning import posed
from tests.support import ROOT, SHARED, needs_shared

REAL = SHARED / "data" / "formats" / "gltf"


def balls(body, positions):
    return positions[:, [leg.ball for leg in body.humanoid.legs]]


def test_mesh_colours_and_texture_come_back(hop, character):
    avatar, written = load_avatar(character), athlete(hop.body, 0)
    corners, original = avatar.mesh.triangles, written.triangles
    shades = np.unique(written.dressed(), axis=0, return_inverse=True)[1].ravel()[original[100:, 0]]
    original = np.r_[original[:100], original[100:][np.argsort(shades, kind="stable")]]
    assert np.ptp(avatar.mesh.positions[corners] - written.positions[original], axis=(0, 1)).max() < 1e-5
    assert avatar.mesh.colours[corners] == pytest.approx(written.dressed()[original], abs=1e-5)
    assert avatar.mesh.uvs[corners[:100]] == pytest.approx(written.positions[original[:100], :2], abs=1e-6)
    ((start, stop, image, _),) = avatar.mesh.textures
    assert (start, stop, image[:, 0].tolist()) == (0, 100, [[255, 0, 0, 255], [0, 0, 255, 255]])


@pytest.mark.parametrize("rotation", [[0, 1, 0, 0], [0.5**0.5, 0, 0, 0.5**0.5], [0, 0.6, 0, 0.8]])
def test_any_size_and_facing_gives_the_same_character(tmp_path, hop, character, rotation):
    gltf, binary = split_glb(character)
    gltf["nodes"].append(
        {"children": [gltf["skins"][0]["skeleton"]], "scale": [100] * 3, "rotation": rotation}
    )
    gltf["nodes"][2]["rotation"] = [0.6, 0, 0, 0.8]  # nodes left in a pose do not change the modelled one
    turned = load_avatar(join_glb(tmp_path / "turned.glb", gltf, binary)).for_export(hop.body)
    assert turned.mesh.positions == pytest.approx(
        load_avatar(character).as_tall_as(hop.body).mesh.positions, abs=1e-4
    )


def test_a_skin_without_inverse_bind_matrices(tmp_path, character):
    gltf, binary = split_glb(character)
    del gltf["skins"][0]["inverseBindMatrices"]
    path = join_glb(tmp_path / "bare.glb", gltf, binary)
    assert read_motion(path).world()[0] == pytest.approx(read_motion(character).world()[0], abs=1e-5)
    assert load_avatar(path).body.leg_length == pytest.approx(load_avatar(character).body.leg_length)


def test_texture_transform_scales_then_turns_then_shifts():
    use = TextureUse(0, extensions=TextureUseExtensions(TextureTransform((0, 1), np.pi / 2, (0.5, 0.5))))
    assert Paint(np.ones(3), None, use).placed(np.eye(2)) == pytest.approx(np.array([[0, 0.5], [0.5, 1]]))


def test_what_is_not_a_character_is_refused(tmp_path, character):
    with pytest.raises(InputError, match=r"pendulum_v1.glb.*two legs and two arms.*--character-rig"):
        load_avatar(ROOT / "tests" / "fixtures" / "pendulum_v1.glb")
    gltf, binary = split_glb(character)
    gltf["meshes"][0]["primitives"][0]["extensions"] = {"KHR_draco_mesh_compression": {}}
    with pytest.raises(InputError, match="Draco"):
        load_avatar(join_glb(tmp_path / "draco.glb", gltf, binary))
    with pytest.raises(InputError, match="no skinned mesh"):
        load_avatar(join_glb(tmp_path / "bones.glb", gltf | {"meshes": []}, binary))
    del gltf["skins"]
    with pytest.raises(InputError, match="no skinned mesh"):
        load_avatar(join_glb(tmp_path / "statue.glb", gltf, binary))


@needs_shared
@pytest.mark.parametrize("name", ["Xbot_mixamo", "KayKit_Rogue", "CesiumMan", "RiggedFigure"])
def test_real_characters_hop_with_their_feet_planted(hop, name):
    avatar = load_avatar(REAL / f"{name}.glb").as_tall_as(hop.body)
    positions, world = avatar.performing(hop.body, hop.motion).world()
    theirs, ours = balls(hop.body, hop.motion.world()[0]), balls(avatar.body, positions)
    planted = theirs[:, 0, 1] < theirs[0, 0, 1] + 1e-3
    assert planted.sum() > 50
    assert np.ptp((ours - theirs)[planted], axis=0).max() < 0.002
    standing = posed(avatar.mesh, positions[0], world[0])
    assert standing[:, 1].min() == pytest.approx(0, abs=0.005)
    assert standing[:, 1].max() == pytest.approx(1.8, abs=0.06)
    hip, knee, ankle, ball = positions[
        hop.motion.root_positions[:, 1].argmin(), list(avatar.body.humanoid.legs[0])
    ]
    assert np.cross(rot.unit(knee - hip), rot.unit(ankle - knee))[0] > 0.7
    assert ball[2] > ankle[2]
    assert bool(avatar.mesh.textures) == (name in ("KayKit_Rogue", "CesiumMan"))
    assert (arm_spread(avatar.mesh, avatar.body.humanoid) > 0.3) == (name == "KayKit_Rogue")


@needs_shared
@pytest.mark.parametrize("name", ["Xbot_mixamo", "KayKit_Rogue", "CesiumMan"])
def test_exports_keep_the_characters_bones_and_size(tmp_path, hop, name):
    avatar, motion, path = load_avatar(REAL / f"{name}.glb"), hop.motion[20:50], tmp_path / "out.glb"
    write_motion(path, motion, avatar=avatar)
    expected = avatar.performing(hop.body, motion).world()[0]
    assert played_joints(path, avatar.body.skeleton.names, motion.times) == pytest.approx(expected, abs=2e-3)
    again = load_avatar(path)
    assert (again.height, bool(again.mesh.textures)) == (
        pytest.approx(avatar.height),
        bool(avatar.mesh.textures),
    )
    assert rot.angle_between(again.mesh.bind_rotations, avatar.mesh.bind_rotations).max() < 1e-5
    assert_valid_glb(path)
