"""No command replaces a file that the user did not name, or one that an input uses, or leaves one behind."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from game.storage.ghosts import load_ghost, save_ghost
from game.storage.scores import Scores
from precompute.io.inputs import sparing_inputs
from precompute.io.output import replacing
from solver.body.errors import InputError
from tests.support import ROOT, hangtime

TETRAHEDRON = "mtllib m.mtl\nusemtl skin\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 {}\nvt 0.5 0.5\n" + "".join(
    f"f {a}/1 {b}/1 {c}/1\n" for a, b, c in ("132", "124", "143", "234")
)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.fixture
def poses(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.mtl").write_text("newmtl skin\nKd 1 0 0\nmap_Kd skin.png\nmap_Bump -bm 2 bump map.png\n")
    for name in ("skin.png", "bump map.png", "m_texture0.png"):
        Image.new("RGB", (2, 2), (len(name), 0, 0)).save(name)
    Path("a.obj").write_text(TETRAHEDRON.format(1))
    Path("b.obj").write_text(TETRAHEDRON.format(2))
    assert hangtime("tween", "a.obj", "b.obj", "--at", 0, "-o", "a.glb").status == 0
    return contents(tmp_path)


def test_a_meshs_side_files_take_free_names_once(poses, tmp_path):
    for _ in range(2):
        assert hangtime("tween", "a.glb", "b.obj", "--at", 0.5, "-o", "m.obj").status == 0
    after = contents(tmp_path)
    assert after.items() > poses.items()
    assert after.keys() - poses.keys() == {"m.obj", "m_2.mtl", "m_texture0_2.png"}
    assert b"mtllib m_2.mtl" in after["m.obj"] and b"map_Kd m_texture0_2.png" in after["m_2.mtl"]


@pytest.mark.parametrize("texture", ["skin.png", "bump map.png"])
def test_a_screenshot_spares_the_inputs_textures(poses, tmp_path, texture):
    refused = hangtime("tween", "a.obj", "b.obj", "--at", 0.5, "-o", "c.obj", "--screenshot", texture)
    assert refused.status == 2 and "own input" in refused.err
    assert contents(tmp_path) == poses


def test_an_output_spares_a_file_that_only_a_flag_led_to(tmp_path):
    (rig := tmp_path / "rig.bvh").write_text("version = 1")
    assert "own input" in hangtime("convert", "hop", rig, "--rig", rig).err
    assert rig.read_text() == "version = 1"


def test_a_familys_table_replaces_only_its_own_earlier_self(tmp_path):
    (tmp_path / "jumps.json").write_text('{"mine": true}')
    for fps in (30, 15):
        family = ROOT / "tests" / "fixtures" / "family_v1.npz"
        table = hangtime("convert", family, tmp_path / "jumps.glb", "--fps", fps, "--json").json["table"]
        assert table == str(tmp_path / "jumps_2.json")
        assert json.loads(Path(table).read_text())["fps"] == fps
    assert (tmp_path / "jumps.json").read_text() == '{"mine": true}'


def test_a_finished_file_is_kept_when_the_old_one_is_open_elsewhere(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    (path := tmp_path / "take.mp4").write_text("old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match=r"kept as take_2\.mp4"), replacing(path) as temporary:
        temporary.write_text("new")
    assert contents(tmp_path) == {"take.mp4": b"old", "take_2.mp4": b"new"}


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process without telling it")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_leaves_no_temporary_file(tmp_path, name):
    program = f"""
import pathlib, signal, sys
from precompute.io.output import replacing
signal.signal(signal.{name}, signal.SIG_DFL if "{name}" != "SIGINT" else signal.default_int_handler)
with replacing(pathlib.Path(sys.argv[1])) as outer, replacing(outer) as inner:
    outer.write_text("half"), inner.write_text("half")
    signal.raise_signal(signal.{name})
"""
    (tmp_path / "out.glb").write_text("old")
    done = subprocess.run(
        [sys.executable, "-c", program, tmp_path / "out.glb"], cwd=ROOT, capture_output=True
    )
    assert done.returncode == -signal.Signals[name]
    assert contents(tmp_path) == {"out.glb": b"old"}


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot limit a file's size")
@pytest.mark.parametrize("extension", [".pdf", ".svg", ".png"])
def test_a_report_on_a_full_disk_gets_a_sentence(tmp_path, extension):
    import resource

    from precompute.commands.reports.figure import report

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    try:
        with pytest.raises(InputError, match="Cannot write"), report(tmp_path / f"r{extension}", "Title"):
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not contents(tmp_path)


def test_the_games_own_files_are_saved_again_after_they_were_read(tmp_path):
    path = shutil.copy(ROOT / "tests" / "fixtures" / "ghost_v1.npz", tmp_path / "park.npz")
    Scores(tmp_path / "scores.json").add("hop", 1)
    with sparing_inputs():
        old = load_ghost(path)
        save_ghost(path, old._replace(times=old.times / 2))
        Scores(tmp_path / "scores.json").add("hop", 2)
    assert load_ghost(path).duration == old.duration / 2
    assert Scores(tmp_path / "scores.json").best("hop") == 2
