import subprocess
import sys
from pathlib import Path

import numpy as np
import pygame
import pytest
from PIL import Image

from game.tween_view import TweenView
from game.window import open_window
from precompute.io.meshes.mesh_files import read_mesh, write_shape
from precompute.io.meshes.polygons import Polygons
from precompute.tools.in_betweens import InBetweens
from tests.gltf_support import assert_valid_glb, rows_of, split_glb
from tests.meshes import QUADS, bar, bends
from tests.support import hangtime


@pytest.fixture
def poses(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mesh = Polygons(bar(0), QUADS.ravel(), np.full(len(QUADS), 4))
    for name, degrees in (("flat.obj", 0), ("ring.ply", 360)):
        write_shape(Path(name), mesh, bar(degrees))
    return "flat.obj", "ring.ply"


def test_one_shape(poses):
    facts = hangtime("tween", *poses, "--at", -0.25, "-o", "out.off", "--json").json
    result = read_mesh(Path("out.off"))
    assert np.allclose(bends(result.positions), 1.5, rtol=0.02)
    assert np.array_equal(result.corners, QUADS.ravel())
    assert facts["outputs"] == ["out.off"]


def test_a_numbered_sequence_runs_through_every_pose(poses):
    assert hangtime("tween", *poses, poses[0], "--steps", 5, "-o", "out/curl.obj").status == 0
    assert [path.name for path in sorted(Path("out").iterdir())] == [
        f"curl_00{step}.obj" for step in range(5)
    ]
    for step, degrees in ((0, 0), (2, 360), (4, 0)):
        assert np.allclose(read_mesh(Path(f"out/curl_00{step}.obj")).positions, bar(degrees), atol=1e-6)


def test_a_glb_animates_morph_targets(poses):
    assert hangtime("tween", *poses, "--steps", 5, "--seconds", 2, "-o", "curl.glb").status == 0
    gltf, binary = split_glb(Path("curl.glb"))
    primitive, sampler = gltf["meshes"][0]["primitives"][0], gltf["animations"][0]["samplers"][0]
    base, *targets = (
        rows_of(gltf, binary, one["POSITION"]) for one in (primitive["attributes"], *primitive["targets"])
    )
    weights = rows_of(gltf, binary, sampler["output"]).reshape(5, 4)
    assert rows_of(gltf, binary, sampler["input"]).ravel().tolist() == [0, 0.5, 1, 1.5, 2]
    assert np.allclose(bends(base + np.tensordot(weights[2], targets, 1)), 3, rtol=0.02)
    assert_valid_glb(Path("curl.glb"))


def test_writing_files_needs_no_window_library(tmp_path):
    words = ["tween", "mascot-tall", "mascot-bow", "--at", "0.5", "-o", str(tmp_path / "half.glb")]
    script = f"import sys, hangtime.cli; hangtime.cli.main({words})\n"
    script += "print({'pygame', 'moderngl'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.endswith(
        "set()\n"
    )
    assert_valid_glb(tmp_path / "half.glb")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "nothing to do"),
        (("-o", "out.obj"), "--at T"),
        (("--steps", 1, "-o", "out.obj"), "give 2 to"),
        (("--at", "nan", "-o", "out.obj"), "not a number"),
        (("--at", 1e300, "-o", "out.obj"), "within ±100"),
        (("--at", 0.5, "-o", "out.fbx"), ".obj, .ply, .off, .glb"),
        (("--at", 0.5, "-o", "flat.obj"), "own input"),
        (("missing.obj", "--at", 0.5, "-o", "out.obj"), "Cannot read missing.obj"),
    ],
)
def test_bad_flags_get_a_remedy_and_write_nothing(poses, flags, words):
    outcome = hangtime("tween", *poses, *flags)
    assert (outcome.status, len(list(Path().iterdir()))) == (2, 2)
    assert words in outcome.err


def test_the_view_shows_both_blends(poses):
    assert hangtime("tween", *poses, "--at", 0.5, "--screenshot", "view.png").status == 0
    red, green, blue = np.asarray(Image.open("view.png"), int)[130:560].transpose(2, 0, 1)
    ours, linear = red > green + 70, (red > blue + 15) & (red < green + 50)
    assert ours[:, 640:].sum() > 1000 > 10 * ours[:, :640].sum()
    assert linear[:, :640].sum() > 500


def test_the_slider_keys_and_mouse_work(poses):
    with open_window(size=(320, 180), headless=True) as window:
        view = TweenView(window, InBetweens([Path(pose) for pose in poses]), None, "y")

        def send(kind, **fields):
            view.handle(pygame.event.Event(kind, fields))

        view.step(0.15)
        assert view.time == pytest.approx(0.6)
        send(pygame.MOUSEBUTTONDOWN, button=1, pos=(160, 159))
        view.step(1.0)
        assert view.time == pytest.approx(0.5)
        view.draw()
        halfway, yaw = window.screenshot(), view.camera.yaw
        send(pygame.MOUSEMOTION, buttons=(1, 0, 0), pos=(319, 20), rel=(159, -139))
        send(pygame.KEYDOWN, key=pygame.K_LEFT)
        view.draw()
        assert (view.time, view.camera.yaw) == (pytest.approx(1.225), yaw)
        assert (window.screenshot() != halfway).mean() > 0.01
        send(pygame.MOUSEBUTTONDOWN, button=1, pos=(160, 60))
        send(pygame.MOUSEMOTION, buttons=(1, 0, 0), pos=(200, 60), rel=(40, 0))
        send(pygame.KEYDOWN, key=pygame.K_ESCAPE)
        assert (view.camera.yaw < yaw, view.open) == (True, False)
