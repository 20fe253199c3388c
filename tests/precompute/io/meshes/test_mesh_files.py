import struct

import numpy as np
import pytest
import trimesh
from PIL import Image

from precompute.io.meshes.mesh_files import read_mesh, write_shape
from precompute.io.meshes.poses import read_poses
from solver.body.errors import InputError
from tests.gltf_support import assert_valid_glb

HOUSE = """# a wall and a gable, with a UV seam between them and a vertex that nothing uses
mtllib my paint.mtl
o Häuschen
v 0 0 0
v 1 0 0
v 5 5 5
v 1 1 0
v 0 1 0
v 0.5 1.5 0.25
vt 0 0
vt 1 0
vt 1 0.5
vt 0 0.5
vt 0.25 0.75
vn 0 0 1
usemtl brick
f 1/1/1 2/2/1 4/3/1 5/4/1
s off
usemtl slate
f -2/5/1 -3/3/1 \\
  -1/1/1
"""
PAINT = "newmtl brick\nKd 0.8 0.8 0.8\nmap_Kd -s 1 1 1 maps\\red brick.png\nnewmtl slate\nKd 0.2 0.3 0.4\n"
PLY = "ply\nformat {} 1.0\nelement vertex 5\n{}element face 2\n"
PLY += "property list uchar int vertex_indices\nend_header\n"
XYZ = "property float x\nproperty float y\nproperty float z\n"
TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"


@pytest.fixture
def house(tmp_path):
    (tmp_path / "maps").mkdir()
    Image.new("RGB", (4, 4), (200, 60, 40)).save(tmp_path / "maps" / "red brick.png")
    (tmp_path / "my paint.mtl").write_text(PAINT)
    (tmp_path / "house.obj").write_text(HOUSE, encoding="utf-8")
    return read_mesh(tmp_path / "house.obj")


def rewritten(path, mesh, shape=None):
    write_shape(path, mesh, mesh.positions if shape is None else shape)
    return read_mesh(path)


def test_an_obj_keeps_every_line_but_its_vertices_normals_and_library(tmp_path, house):
    out = tmp_path / "results" / "turned.obj"
    again = rewritten(out, house, house.positions[:, [2, 1, 0]] * (1, 1, -1))
    changed = {a.split()[0] for a, b in zip(house.text.lines, again.text.lines, strict=False) if a != b}
    assert changed == {"v", "vn", "mtllib"}
    assert again.materials[0].image[0, 0].tolist() == [200, 60, 40, 255]
    assert float(next(line for line in again.text.lines if line[:2] == "vn").split()[1]) > 0.95


@pytest.mark.parametrize("extension", ["obj", "ply", "off"])
def test_vertex_order_quads_and_uvs_survive(tmp_path, house, extension):
    again = rewritten(tmp_path / f"out.{extension}", house)
    assert np.array_equal(again.positions, house.positions)
    assert [again.face(0), again.face(1)] == [[0, 1, 3, 4], [4, 3, 5]]
    assert extension == "off" or np.array_equal(again.uvs, house.uvs)


def test_a_glb_keeps_order_uvs_and_materials_and_gives_them_back_to_an_obj(tmp_path, house):
    glb = rewritten(tmp_path / "out.glb", house)
    for again in (glb, rewritten(tmp_path / "back.obj", glb)):
        assert np.array_equal(again.positions[:6], house.positions)
        assert np.array_equal(again.positions[again.triangles], house.positions[house.triangles])
        assert np.allclose(again.uvs[again.fans], house.uvs[house.fans])
        assert again.materials[0].image[0, 0].tolist() == [200, 60, 40, 255]
        assert np.allclose(again.materials[1].colour, (0.2, 0.3, 0.4), atol=0.01)
        assert again.paint.tolist() == [0, 0, 1]
    assert_valid_glb(tmp_path / "out.glb")


@pytest.mark.parametrize("extension", ["obj", "ply", "off", "glb"])
def test_trimesh_and_we_read_each_others_files(tmp_path, extension):
    ball = trimesh.creation.icosphere(1)
    ball.visual.vertex_colors = np.random.default_rng(0).integers(0, 255, (42, 3), np.uint8)
    ball.export(tmp_path / f"theirs.{extension}")
    mesh = read_mesh(tmp_path / f"theirs.{extension}")
    again = rewritten(tmp_path / f"ours.{extension}", mesh, 2 * mesh.positions)
    theirs = trimesh.load_mesh(tmp_path / f"ours.{extension}", process=False)
    assert np.allclose(theirs.vertices, 2 * ball.vertices, atol=1e-6)
    assert np.array_equal(theirs.faces, ball.faces)
    assert extension == "off" or np.allclose(again.colours, mesh.colours, atol=0.01)


def test_a_glb_scene_is_one_mesh_where_its_nodes_put_it(tmp_path):
    scene = trimesh.Scene(trimesh.creation.box())
    scene.add_geometry(
        trimesh.creation.icosphere(0), transform=trimesh.transformations.translation_matrix([9, 0, 0])
    )
    scene.export(tmp_path / "scene.glb")
    positions = read_mesh(tmp_path / "scene.glb").positions
    assert np.allclose([positions[:8].mean(0), positions[8:].mean(0)], [[0, 0, 0], [9, 0, 0]], atol=1e-6)


@pytest.mark.parametrize(("name", "order"), [("binary_little_endian", "<"), ("binary_big_endian", ">")])
def test_a_binary_ply_may_mix_quads_and_triangles(tmp_path, name, order):
    body = struct.pack(f"{order}15fB4iB3i", *range(15), 4, 0, 1, 2, 3, 3, 3, 2, 4)
    (tmp_path / "mixed.ply").write_bytes(PLY.format(name, XYZ).encode() + body)
    mesh = read_mesh(tmp_path / "mixed.ply")
    assert (mesh.positions[4].tolist(), mesh.face(0), mesh.face(1)) == ([12, 13, 14], [0, 1, 2, 3], [3, 2, 4])


@pytest.mark.parametrize("extension", ["obj", "ply", "off"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_text_as_windows_saves_it_reads_the_same(tmp_path, house, extension, encoding):
    path = tmp_path / f"out.{extension}"
    clean = rewritten(path, house)
    path.write_bytes(path.read_text(encoding="utf-8").replace("\n", " \r\n").encode(encoding))
    assert np.array_equal(read_mesh(path).positions[read_mesh(path).corners], clean.positions[clean.corners])


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.obj", TRIANGLE, "no faces"),
        ("a.obj", TRIANGLE + "f 1 2 4", "line 4: this face needs more 'v'"),
        ("a.obj", TRIANGLE + "f 1 2", "line 4: a face needs"),
        ("a.obj", TRIANGLE + "f 1 2 x", "line 4: a face needs"),
        ("a.obj", "v 0 nan 0", "line 1: 'nan' is not a usable number"),
        ("a.off", "OFF\n3 1 0\n0 0 0\n", "cut short"),
        ("a.off", "OFF3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 7", "beyond its 3"),
        ("a.off", "solid cube", "does not start with OFF"),
        ("a.ply", PLY.format("ascii", XYZ) + "0 0 0", "cut short"),
        ("a.ply", PLY.format("binary_little_endian", XYZ) + "0000", "cut short"),
        ("a.ply", PLY.format("ascii", "property text x\n"), "not a usable PLY"),
        ("a.glb", "glTF", "cut short"),
        ("a.stl", "solid cube", "use .obj, .ply, .off, .glb"),
    ],
)
def test_a_bad_file_gets_one_clear_sentence(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=f"{name}.*{words}"):
        read_mesh(tmp_path / name)


@pytest.mark.parametrize(
    ("faces", "words"),
    [
        ("v 2 2 2\nf 1 2 4 3", "it has 5 vertices, against 4"),
        ("f 1 2 4", "joins vertices 1 2 4, against 1 2 4 3"),
        ("f 1 2 3\nf 1 2 4\nf 2 3 4", "it has 3 faces, against 1"),
        ("f 3 4 2 1", "face 1 joins vertices 3 4 2 1, against 1 2 4 3"),
        ("f 4 3 1 2", None),
        ("f 2 4 3\nf 1 2 3", None),
    ],
)
def test_poses_must_be_one_mesh_however_its_faces_are_listed(tmp_path, faces, words):
    paths = tmp_path / "a.obj", tmp_path / "b.obj"
    for path, text in zip(paths, ("f 1 2 4 3", faces), strict=True):
        path.write_text(f"{TRIANGLE}v 1 1 0\n{text}\n")
    if words is None:
        assert read_poses(paths)[1].shape == (2, 4, 3)
    else:
        with pytest.raises(InputError, match=f"b.obj is not a pose of .*a.obj: .*{words}"):
            read_poses(paths)
