"""No one feature's package blocks the install, and an interrupted or oddly placed one still starts."""

import sys

import numpy as np
import pytest

import run
from precompute.io import optional
from scripts.check_wheels import PYTHONS, SYSTEMS, left_out
from solver.tween.graphs import Laplacian
from tests.support import hangtime


def test_a_package_is_left_out_only_where_it_has_no_wheel():
    gaps = {(system.name, python): left_out(system, python) for system in SYSTEMS for python in PYTHONS}
    assert not any(gaps[system, "3.13"] for system in ("Windows x64", "macOS 14, Arm", "Linux x64"))
    assert gaps["macOS 13, Arm", "3.13"] == {"imgui-bundle"}
    assert {name.replace("-", "_") for names in gaps.values() for name in names} == set(optional._NEEDS)


@pytest.mark.parametrize(
    ("words", "package"),
    [
        ("editor", "imgui-bundle"),
        ("inspect clip.fbx", "ufbx"),
        ("play --headless --mode hop --size 64x64 --record film.mp4", "av"),
    ],
)
def test_a_feature_says_which_package_it_needs(words, package, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path))
    monkeypatch.setattr(optional, "find_spec", lambda _: None)
    monkeypatch.delitem(sys.modules, "game.recording.video", raising=False)
    (tmp_path / "clip.fbx").write_text("; FBX")
    refused = hangtime(*words.split())
    assert refused.status == 2 and f"`pip install {package}`" in refused.err


def test_in_betweens_are_the_same_without_cholespy(monkeypatch):
    ring = np.column_stack([np.arange(9), (np.arange(9) + 1) % 9])
    loads = np.random.default_rng(0).normal(size=(9, 3))
    problem = ring, np.linspace(1, 2, 9), np.zeros(9, int)
    usual = Laplacian(*problem).solve(loads - loads.mean(0))
    monkeypatch.setitem(sys.modules, "cholespy", None)
    np.testing.assert_allclose(Laplacian(*problem).solve(loads - loads.mean(0)), usual, atol=1e-12)


def test_the_link_to_a_folder_with_an_accent_is_plain_ascii(tmp_path, monkeypatch):
    root = tmp_path.resolve() / "Álvaro"
    (packages := root / ".venv" / "Lib" / "site-packages").mkdir(parents=True)
    (link := packages / "_editable_impl_hangtime.pth").write_text(str(root), "utf-8")
    monkeypatch.setattr(run, "ROOT", root)
    monkeypatch.setattr(run, "VENV", root / ".venv")
    run.link_by_relative_path()
    assert (packages / link.read_text("ascii").strip()).resolve() == root
