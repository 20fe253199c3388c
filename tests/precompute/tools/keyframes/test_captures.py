"""The methods on real captures. benchmarks/bench_keyframes.py checks the tolerance on whole clips."""

import pytest

from precompute.io.formats.motion_files import read_motion
from solver.keyframes.extract import Extractor
from tests.support import CMU, SHARED, hangtime, needs_shared

pytestmark = needs_shared
FORMATS = SHARED / "data" / "formats"


@pytest.mark.parametrize("name", ["../formats/bvh/mixamo_beta_idle", "02_01", "49_06", "golf", "13_32"])
def test_the_default_halves_the_error_of_even_keys_and_of_the_paper(name):
    motion = read_motion(CMU / f"{name}.bvh")[1:]
    for rate in (0.05, 0.1):
        ours, *others = (Extractor(motion, how).by_rate(rate) for how in ("smooth", "even", "paper4"))
        for other in others:
            assert len(other) == len(ours)
            assert ours.errors(motion).mean() <= 0.5 * other.errors(motion).mean()


@pytest.mark.parametrize("path", sorted(CMU.glob("*.bvh")), ids=lambda path: path.stem)
def test_a_tolerance_holds_on_the_start_of_every_capture(path):
    motion = read_motion(path)[:120]
    keys = Extractor(motion).by_tolerance(0.01)
    assert keys.errors(motion).max() <= 0.01
    assert len(keys) < 0.7 * len(motion)


@pytest.mark.parametrize("method", ["smooth", "paper3"])
@pytest.mark.parametrize("flags", [(), ("--markers",)])
def test_marker_files_are_keyed_and_open_again(tmp_path, method, flags):
    source, out = FORMATS / "trc" / "opensim_subject01_walk1.trc", tmp_path / "keys.npz"
    facts = hangtime(
        "keyframes", source, "--tolerance", 20, "--method", method, *flags, "-o", out, "--json"
    ).json
    assert facts["worst_error_mm"] <= 20
    assert facts["keys"] < facts["frames"]
    assert len(read_motion(out)) == facts["frames"]
