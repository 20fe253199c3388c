"""A few of the cuts that `scripts/power_cuts.py` makes many of."""

import os

import pytest

from scripts.power_cuts import Booth
from solver.body.cache import cache_folder


@pytest.mark.skipif(os.name == "nt", reason="it kills a process group")
def test_a_killed_kiosk_starts_again_in_silence_with_its_scores(tmp_path):
    booth = Booth(tmp_path, "hop", cache_folder())
    first = booth.run()
    starting = booth.run().seconds
    for share in (0.6, 1.3):
        booth.run(cut_after=share * starting)
    assert booth.run().bests[0] > first.bests[-1] > 0
