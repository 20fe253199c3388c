"""Levels from arrays and from files as people export them."""

import json
import math
import shutil

import numpy as np
import pytest
import trimesh

from hangtime import InputError, Level
from precompute.levels import model
from precompute.levels.solids import Solids
from solver.control.level.queries import NO_FLOOR, floor_below, nearest_wall
from solver.control.level.terrain import terrain_of
from tests.support import ROOT

BLENDER = ROOT / "tests" / "fixtures" / "blender_level"  # written by benchmarks/blender/level.py
SQUARE = [(-5, 0, -5), (5, 0, -5), (5, 0, 5), (-5, 0, 5)], [(0, 1, 2), (0, 2, 3)]


def height(level, x, z, under=9.0):
    return floor_below(level._terrain, float(x), under, float(z))[0]


def edited_gltf(folder, edit):
    shutil.copytree(BLENDER, folder, dirs_exist_ok=True)
    content = json.loads((folder / "level.gltf").read_text())
    edit(content, next(node for node in content["nodes"] if node["name"] == "Start"))
    (folder / "level.gltf").write_text(json.dumps(content))
    return folder / "level.gltf"


@pytest.mark.parametrize("name", ["level.glb", "level.gltf", "level.obj"])
def test_a_level_from_blender_has_its_shapes_paint_and_start(name):
    level = Level.load(BLENDER / name)
    assert level.start == pytest.approx((0, 0, -2), abs=1e-5)
    assert height(level, 0, -2) == 0, "the marker is no obstacle"
    assert [height(level, 0, 4.15 + 0.3 * step) for step in range(6)] == pytest.approx(0.17 * np.arange(1, 7))
    assert (height(level, 4, 10), height(level, 4, 10, under=1.0)) == pytest.approx((1.02, 0))
    assert height(level, 2, 8.5) == 0, "the notch of a concave polygon stays open"
    assert height(level, -6, 0.5) == pytest.approx(0.5)
    assert nearest_wall(level._terrain, -6.0, 0.0, 1.0, 2.0, 2.0)[0] == pytest.approx(math.cos(0.2) - 0.2)
    assert height(level, 21, 0) == NO_FLOOR
    surfaces = level._indexed.surfaces
    assert sum(surface.image is not None for surface in surfaces) == 1
    assert any(red > 0.85 and blue < 0.3 for red, _, blue in (surface.colours[0] for surface in surfaces))


def test_a_start_node_gives_the_place_and_the_heading(tmp_path):
    def edit(_, start):
        del start["mesh"]
        start.update(translation=[4, 3, 10], rotation=[0, math.sin(0.4), 0, math.cos(0.4)])

    level = Level.load(edited_gltf(tmp_path, edit))
    assert (*level.start, level.start_heading) == pytest.approx((4, 1.02, 10, 0.8))


def test_a_start_over_nothing_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"level.gltf: there is no floor under its start, at \(30"):
        Level.load(edited_gltf(tmp_path, lambda _, start: start.update(translation=[30, 0, 0])))


def test_a_missing_texture_leaves_the_level_playable(tmp_path, capsys):
    level = Level.load(edited_gltf(tmp_path, lambda content, _: content["images"][0].update(uri="gone.png")))
    assert height(level, 10, 10) == 0
    assert "gone.png" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["level.glb", "level.obj"])
def test_too_many_triangles_are_refused(name, monkeypatch):
    monkeypatch.setattr(model, "MOST_TRIANGLES", 50)
    with pytest.raises(InputError, match="over 50 triangles"):
        Level.load(BLENDER / name)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.glb", b"", "is empty"),
        ("a.glb", b"glTF\2\0\0\0\xff\0\0\0", "cut short"),
        ("a.gltf", b'{"asset": {"version": "2.0"}}', "is empty"),
        ("a.obj", b"v 0 0 0\n", "no faces"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "no floor to stand on"),
        ("a.blend", b"BLENDER", "not in a level format"),
    ],
)
def test_a_useless_file_says_why(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=cause):
        Level.load(tmp_path / name)


@pytest.mark.parametrize(
    ("vertices", "triangles", "cause"),
    [
        ([], [], "is empty"),
        (SQUARE[0], [(0, 1, 4)], "uses vertex 4"),
        (SQUARE[0], [(0, 1, -1)], "uses vertex -1"),
        (SQUARE[0], [(0, 1, 1.5)], "uses vertex 1.5"),
        (SQUARE[0], [(0, 1, 2, 3)], "shape"),
        (SQUARE[0], [(0, 1, 2), (0, 1)], "shape"),
        ("floor", SQUARE[1], "shape"),
        (SQUARE[0], [(0, 1, 1)], "any area"),
        (np.multiply(SQUARE[0], np.nan), SQUARE[1], "not a number"),
        (np.multiply(SQUARE[0], 4000), SQUARE[1], "reaches 20,000 m"),
    ],
)
def test_useless_arrays_say_why(vertices, triangles, cause):
    with pytest.raises(InputError, match=cause):
        Level(vertices, triangles)


def test_with_no_start_the_origin_is_taken_if_it_is_free():
    level = Level(*SQUARE)
    assert level.start == (0, 0, 0)


@pytest.mark.parametrize("roofed", [False, True])
def test_with_no_start_it_is_on_the_ground_and_outside_every_solid(roofed):
    solids = Solids()
    solids.box((-20, 20), (-5, 0), (-20, 20))
    solids.box((-9, 9), (0, 4), (-9, 9))
    if roofed:
        solids.box((-20, 20), (4, 4.3), (-20, 20))
    x, y, z = Level(*solids.mesh()).start
    assert y == pytest.approx(0) and 9.3 < max(abs(x), abs(z)) < 19.5


def test_solids_are_closed_and_face_outwards_at_any_rotation(tmp_path):
    solids = Solids((3, 1, 2), 0.7)
    solids.box((1, -1), (0, -1), (-3, 0))
    top = solids.at(solids.stairs((-1, 1), 3, 0.2, 0.3), turn=1.1)
    top.ramp((-1, 1), 4, -1)
    top.wall((5, 0), (5, 3), (0, 2), 0.5)
    top.stone((9, 0), 1.0, (0, 1), sides=4)
    vertices, triangles = solids.mesh()
    assert np.linalg.det(vertices[triangles]).sum() / 6 == pytest.approx(6 + 1.08 + 5.6 + 3 + 1)
    solids.write_obj(tmp_path / "level.obj")
    x, y, z = top.to_world((0, -0.5, 2))
    assert height(Level.load(tmp_path / "level.obj"), x, z) == pytest.approx(y)


def test_subdividing_changes_neither_the_surface_nor_the_triangles_that_are_searched():
    solids = Solids((30, 2, -40), 0.7)
    solids.at(solids.stairs((-1, 1), 3, 0.2, 0.3)).ramp((-1, 1), 4, -1)
    solids.stone((3, 0), 2.0, (0, 1))
    plain = fine = trimesh.Trimesh(*solids.mesh(), process=False)
    for _ in range(3):
        fine = fine.subdivide()
    soup = fine.triangles.reshape(-1, 3).astype(np.float32)
    levels = Level(plain.vertices, plain.faces), Level(soup, np.arange(len(soup)).reshape(-1, 3))
    assert len(levels[1]._terrain.faces) <= len(plain.faces)
    for x, _, z in solids.to_world(np.random.default_rng(0).uniform(-2, 5, (500, 3))):
        assert height(levels[0], x, z) == pytest.approx(height(levels[1], x, z), abs=2e-5)


@pytest.mark.parametrize("seed", range(4))
def test_merging_keeps_holes_notches_and_gentle_bumps(seed):
    random = np.random.default_rng(seed)
    x, z = np.mgrid[:31, :31]
    vertices = np.stack([x, 0.002 * (random.random(x.shape) < 0.002 * seed), z], axis=-1).reshape(-1, 3)
    first = np.arange(31 * 31).reshape(31, 31)[:-1, :-1][random.random((30, 30)) > 0.004 * 4**seed]
    triangles = (first[:, None, None] + np.array([(0, 1, 31), (1, 32, 31)])).reshape(-1, 3)
    level, unmerged = Level(vertices, triangles), terrain_of(vertices, triangles)
    assert seed or len(level._terrain.faces) < 100
    for x, z in random.uniform(-1, 31, (4000, 2)).round(2) + 0.003:
        assert height(level, x, z) == pytest.approx(floor_below(unmerged, x, 9.0, z)[0], abs=2e-5)
