"""The moves file, and the bundled one."""

import json
import subprocess
import sys

import numpy as np
import pytest

from assets import asset_path
from hangtime import Character, InputError, Moves
from tests.running import RandomPlayer, record, steady
from tests.support import ROOT, hangtime

FIXTURE = ROOT / "tests" / "fixtures" / "moves_v1.npz"
BUNDLED = asset_path("moves", "athlete.npz")


def arrays_of(path):
    with np.load(path, allow_pickle=False) as arrays:
        return dict(arrays)


def test_version_1_opens_whole_and_runs(tmp_path):
    moves = Moves.load(FIXTURE)
    moves.save(tmp_path / "again.npz")
    old, new = arrays_of(FIXTURE), arrays_of(tmp_path / "again.npz")
    assert all(np.array_equal(old[name], new[name]) for name in old.keys() - {"hangtime_moves"})
    run = record(Character(moves), steady((0, 4), hold=0.3), 6)
    assert run.speeds[-60:].mean() == pytest.approx(4, rel=0.05) and len(run.of_kind("touchdown")) == 1


def test_saved_moves_play_exactly_alike(tmp_path):
    Moves.default().save(tmp_path / "Läufer.npz")
    both = Moves.default(), Moves.load(tmp_path / "Läufer.npz")
    assert np.array_equal(*(record(Character(moves), RandomPlayer(0), 5).joints for moves in both))
    assert both[0].joint_names == both[1].joint_names and both[0].parents == both[1].parents


def test_the_bundled_moves_are_small_and_are_those_of_a_fresh_bake(tmp_path):
    assert BUNDLED.stat().st_size <= 10e6
    assert hangtime("precompute", "--family", "moves", "-o", tmp_path / "fresh.npz").status == 0
    bundled, fresh = arrays_of(BUNDLED), arrays_of(tmp_path / "fresh.npz")
    assert bundled.keys() == fresh.keys()
    for name in fresh.keys() - {"hangtime_moves"}:
        np.testing.assert_allclose(bundled[name], fresh[name], atol=1e-3, err_msg=f"bake again: {name}")


def test_running_needs_no_optimiser():
    code = """
import sys, hangtime
hangtime.Character(hangtime.Moves.default()).step(1, (0, 1))
assert not sys.modules.keys() & {"solver.strides", "solver.spacetime", "scipy.sparse", "pygame"}
"""
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)


def newer(header):
    return np.array(json.dumps(json.loads(header.item()) | {"version": 2}).encode())


@pytest.mark.parametrize(
    ("name", "spoil", "words"),
    [
        ("hangtime_moves", newer, "version"),
        ("hangtime_moves", None, "not a moves file"),
        ("run_flight.rows", None, "damaged"),
        ("run_flight.rows", lambda rows: rows[:, :, :5], "disagree"),
        ("run_flight.rows", lambda rows: rows * np.nan, "unusable number"),
        ("run_flight.rows", lambda rows: rows * 2, "bad rotation"),
        ("run_flight.rows", lambda rows: rows.astype(object), "damaged"),
        ("run_stance.speeds", lambda speeds: speeds[::-1], "do not increase"),
        ("run_stance.durations", lambda seconds: 0 * seconds, "timing"),
        ("parents", lambda parents: parents + 5, "damaged"),
    ],
)
def test_a_spoilt_file_is_refused(tmp_path, name, spoil, words):
    arrays = arrays_of(FIXTURE)
    taken = arrays.pop(name)
    np.savez(tmp_path / "bad.npz", **arrays | ({name: spoil(taken)} if spoil else {}))
    with pytest.raises(InputError, match=f"bad.npz.*{words}"):
        Moves.load(tmp_path / "bad.npz")


@pytest.mark.parametrize("kept", [0, 3, 5000, -30])
def test_a_file_cut_short_is_refused(tmp_path, kept):
    (tmp_path / "cut.npz").write_bytes(FIXTURE.read_bytes()[:kept])
    with pytest.raises(InputError, match=r"moves file|is empty"):
        Moves.load(tmp_path / "cut.npz")


def test_a_family_and_a_wrong_name_are_refused(tmp_path):
    with pytest.raises(InputError, match="not a moves file"):
        Moves.load(asset_path("families", "hop.npz"))
    with pytest.raises(InputError, match=r"ends in \.npz"):
        Moves.default().save(tmp_path / "moves.bvh")
