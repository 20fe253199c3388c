import numpy as np
import pytest

from precompute.tools.flight.bake import bake, sources
from precompute.tools.flight.baked import load_skills
from solver.body import rotations as rot
from solver.body.errors import InputError
from tests.support import ROOT


@pytest.mark.parametrize("name", sources())
def test_the_baked_skills_agree_with_their_key_poses(name):
    baked = load_skills()
    assert list(baked) == list(sources())
    apart = rot.angle_between(baked[name].rotations, bake(sources()[name]).rotations)
    assert np.degrees(apart.max()) < 0.5, "run `python -m precompute.tools.flight.bake`"


def test_version_1_opens():
    barani = load_skills(ROOT / "tests/fixtures/skills_v1.npz")["barani"]
    np.testing.assert_allclose(barani.turns, (1, 0.5), atol=0.02)
    assert barani.rotations.shape == (5, 27, 4)


def test_a_newer_version_is_refused(tmp_path):
    np.savez(tmp_path / "new.npz", version=2)
    with pytest.raises(InputError, match="newer"):
        load_skills(tmp_path / "new.npz")
