import json

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_motion
from tests.precompute.io.formats.samples import positions, squat, write_sample
from tests.support import ROOT, hangtime


@pytest.mark.parametrize("source", [".bvh", ".amc", ".htr", ".trc"])
@pytest.mark.parametrize("target", [".bvh", ".GLB"])
def test_every_clip_converts_to_every_output(tmp_path, source, target):
    path, output = write_sample(tmp_path, source), tmp_path / f"out{target}"
    facts = hangtime("convert", path, output, "--json").json
    before, after = read_motion(path), read_motion(output)
    assert (facts["frames"], facts["fps"], after.fps) == (12, 60, 60)
    joints = [after.skeleton.index(name) for name in before.skeleton.names]
    np.testing.assert_allclose(after.world()[0][:, joints], before.world()[0], atol=1e-4)


def test_flags_cut_and_retime_the_clip(tmp_path):
    path, output = write_sample(tmp_path, ".bvh"), tmp_path / "out.bvh"
    assert hangtime("convert", path, output, "--frames", "2:-3", "--fps", "25").status == 0
    assert read_motion(output).fps == 25
    np.testing.assert_allclose(positions(output), squat().world()[0][2:-3], atol=1e-6)


def test_it_says_what_it_assumed_unless_told(tmp_path):
    path, output = write_sample(tmp_path, ".bvh"), tmp_path / "out.bvh"
    said = hangtime("convert", path, output).err
    assert "centimetres" in said and "Y is up" in said
    assert hangtime("convert", path, output, "--unit", "CM", "--up", "Y").err == ""


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["out.fbx"], ".bvh or .glb"),
        (["out.bvh", "--frames", "50:60"], "has 12 frames"),
        (["out.bvh", "--unit", "furlong"], "not a unit"),
        (["out.bvh", "--up", "w"], "not an axis"),
        (["out.bvh", "--fps", "0"], "not a frame rate"),
        (["out.bvh", "--character", "hero.glb"], "cannot hold the mesh"),
    ],
)
def test_bad_flags_are_explained(tmp_path, words, reason):
    result = hangtime("convert", write_sample(tmp_path, ".bvh"), tmp_path / words[0], *words[1:])
    assert result.status == 2 and reason in result.err
    assert not (tmp_path / words[0]).exists()


def test_a_family_becomes_a_glb_and_a_table_but_not_a_bvh(tmp_path):
    family = ROOT / "assets" / "families" / "hop.npz"
    facts = hangtime("convert", family, tmp_path / "hop.glb", "--fps", "5", "--json").json
    assert facts["animations"] == len(json.loads((tmp_path / "hop.json").read_text())["samples"]) == 81
    assert "hangtime sample" in hangtime("convert", family, tmp_path / "hop.bvh").err
