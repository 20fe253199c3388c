"""What engines were seen to need of an exported GLB, and what they expect of its textures."""

import numpy as np

from precompute.io.formats.limits import MAX_DEPTH
from precompute.io.gltf.character.avatar_file import load_avatar
from tests.gltf_support import assert_valid_glb, join_glb, split_glb
from tests.support import hangtime


def test_the_athletes_colours_are_materials_and_its_mesh_comes_before_its_bones(tmp_path):
    assert hangtime("convert", "hop", tmp_path / "hop.glb", "--frames", "0:3").status == 0
    gltf, _ = split_glb(tmp_path / "hop.glb")
    assert not any("COLOR_0" in part["attributes"] for part in gltf["meshes"][0]["primitives"])
    assert len({tuple(one["pbrMetallicRoughness"]["baseColorFactor"]) for one in gltf["materials"]}) > 4
    assert "mesh" in gltf["nodes"][0], "Panda3D builds its Actor on the first node of the skin"
    assert "children" not in gltf["nodes"][0], "Godot 3 never finishes importing a mesh above its bones"
    assert_valid_glb(tmp_path / "hop.glb")


def test_a_characters_sampler_and_its_choice_of_uvs_survive_an_export(tmp_path, character):
    gltf, binary = split_glb(character)
    gltf["samplers"] = [sampler := {"wrapS": 33071, "wrapT": 33648, "magFilter": 9728}]
    gltf["textures"][0]["sampler"] = 0
    attributes = gltf["meshes"][0]["primitives"][0]["attributes"]
    attributes["TEXCOORD_1"] = attributes.pop("TEXCOORD_0")
    use = gltf["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]
    use["extensions"] = {"KHR_texture_transform": {"texCoord": 1}}
    changed = join_glb(tmp_path / "changed.glb", gltf, binary)
    uvs = load_avatar(changed).mesh.uvs
    assert uvs.any() and np.array_equal(uvs, load_avatar(character).mesh.uvs)
    out = tmp_path / "out.glb"
    assert hangtime("convert", "hop", out, "--frames", "0:3", "--character", changed).status == 0
    exported, _ = split_glb(out)
    assert exported["samplers"][exported["textures"][0]["sampler"]] == sampler
    assert_valid_glb(out)


def test_the_deepest_skeleton_comes_back_from_its_glb(tmp_path):
    joint = "j{} {{\nOFFSET 0 0.005 0\nCHANNELS 1 Zrotation\n"
    hierarchy = "ROOT " + "JOINT ".join(map(joint.format, range(MAX_DEPTH))) + "}\n" * MAX_DEPTH
    frames = ("0.5 " * MAX_DEPTH + "\n") * 2
    (tmp_path / "a.bvh").write_text(f"HIERARCHY\n{hierarchy}MOTION\nFrames: 2\nFrame Time: 0.1\n{frames}")
    for source, output in (("a.bvh", "b.glb"), ("b.glb", "c.bvh")):
        assert hangtime("convert", tmp_path / source, tmp_path / output, "--json").json["joints"] == MAX_DEPTH
