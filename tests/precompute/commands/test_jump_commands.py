import json

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_motion
from tests.support import CMU, SHARED, audit, hangtime, needs_shared


def test_edit_reports_what_it_did(tmp_path):
    out, plot = tmp_path / "out.bvh", tmp_path / "plot.svg"
    facts = hangtime(
        "edit", "hop", "--move", "2:-0.5,0,0.3", "--turn", "2:-90", "-o", out, "--report", plot, "--json"
    ).json
    assert facts["converged"]
    assert facts["iterations"] > 0 < facts["solve_seconds"]
    assert 0.2 < facts["friction"] < 1 < facts["peak_force"] < 5
    assert facts["residuals"]["planted feet"] < 1e-5
    assert "Angular momentum Y" in plot.read_text()
    roots = read_motion(out).root_positions
    np.testing.assert_allclose(roots[-1] - roots[0], [-0.5, 0, 0.3], atol=0.2)


def test_an_edit_that_fails_writes_nothing(tmp_path):
    (out := tmp_path / "out.bvh").write_text("precious")
    failed = hangtime("edit", "hop", "--move", "1:300,0,0", "-o", out, "--json")
    assert failed.status == 1
    assert json.loads(failed.out)["converged"] is False
    assert "cannot be solved" in failed.err
    assert out.read_text() == "precious"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("edit hop --frames 0:20 -o OUT.bvh", "no jump in frames 0:20"),
        ("edit hop --move 1:1,2 -o OUT.bvh", "not of the form 1:0.5,0,0"),
        ("edit hop --turn 1:nan -o OUT.bvh", "not a number"),
        ("edit hop --turn 1:1e300 -o OUT.bvh", "too large"),
        ("edit hop --apex 0:1e9 -o OUT.bvh", "too large"),
        ("edit hop --flight 50:40 -o OUT.bvh", "in order"),
        ("edit hop -o OUT.fbx", "end its name with"),
        ("precompute hop -o OUT.npz", "pass --family"),
        ("precompute hop --family grid -o OUT.bvh", "end its name with .npz"),
        ("precompute hop --family grid --stage 7 -o OUT.npz", "no ground stage 7"),
        ("precompute hop --family grid --samples 900 -o OUT.npz", "fewer samples"),
        ("precompute hop --family chain --samples 4 -o OUT.npz", "odd number"),
    ],
)
def test_bad_input_is_one_sentence(tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    refused = hangtime(*words.split())
    assert refused.status == 2
    assert message in refused.err.splitlines()[-1]
    assert not list(tmp_path.iterdir())


def test_inspect_finds_the_flights_and_their_gravity():
    facts = hangtime("inspect", "hop", "--json").json
    assert (facts["fps"], len(facts["flights"]), len(facts["stages"]), facts["likely_fps"]) == (
        60,
        2,
        3,
        None,
    )
    assert facts["gravity"] == pytest.approx(9.81, abs=0.1)
    assert "probably 60, not 120" in hangtime("inspect", "hop", "--fps", 120).out


@needs_shared
@pytest.mark.parametrize("name", ["88_01", "88_06"])
def test_inspect_names_the_true_frame_rate(name):
    assert hangtime("inspect", CMU / f"{name}.bvh", "--json").json["likely_fps"] == 60
    assert hangtime("inspect", CMU / f"{name}.bvh", "--fps", 60, "--json").json["likely_fps"] is None


@needs_shared
def test_the_reference_edit_keeps_its_files_form_and_passes_the_audit(tmp_path):
    source, out = CMU / "49_02.bvh", tmp_path / "out.bvh"
    hangtime(
        "edit", source, "--frames", "121:345", "--move", "0:0.6,0,-0.6", "--move", "2:0.6,0,-0.6", "-o", out
    )
    before, after = read_motion(source), read_motion(out)
    assert (len(after), after.fps, after.skeleton.style) == (224, before.fps, before.skeleton.style)
    assert after.skeleton.names == before.skeleton.names
    assert audit(out)["broken"] == []


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        "trc/opencap_mocap_dropjump.trc",
        "bvh/mixamo_beta_jump.bvh",
        "bvh/neuron_highjump.bvh",
        "../cmu/01_01.bvh",
    ],
)
def test_other_peoples_takes_are_edited_with_no_flags(tmp_path, name):
    done = hangtime(
        "edit", SHARED / "data/formats" / name, "--move", "1:0.3,0,0", "-o", tmp_path / "o.bvh", "--json"
    )
    assert done.json["converged"]
    assert "Using frames" in done.err
