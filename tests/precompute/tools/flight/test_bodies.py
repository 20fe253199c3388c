import numpy as np
import pytest

from precompute.character.keyposes.character import bundled_body
from precompute.tools.flight.bodies import build_body, read_physique
from tests.support import ROOT


def height(body):
    return body.skeleton.offsets[0, 1] + body.t_pose_world[0][:, 1].max()


def test_the_papers_body_has_its_tables_values():
    body = build_body(read_physique("paper"))
    thigh, arm = body.humanoid.legs[1].hip, body.humanoid.arms[0].shoulder
    assert (body.mass.masses.sum(), height(body), body.mass.masses[thigh]) == pytest.approx((66, 1.7, 10))
    np.testing.assert_allclose(body.mass.inertias[thigh], np.diag([0.2, 0.041, 0.19]), atol=1e-9)
    np.testing.assert_allclose(body.mass.inertias[arm], np.diag([0.004, 0.011, 0.013]), atol=1e-9)  # along X


def test_heavier_thighs_gain_inertia_too_and_nothing_else_changes():
    usual, heavy = (build_body(read_physique(name)) for name in ("paper", "heavy-thighs"))
    factors = np.ones(len(usual.skeleton))
    factors[[leg.hip for leg in usual.humanoid.legs]] = 1.5
    np.testing.assert_allclose(heavy.mass.masses, factors * usual.mass.masses)
    np.testing.assert_allclose(heavy.mass.inertias, factors[:, None, None] * usual.mass.inertias, atol=1e-12)


def test_the_athlete_is_the_games_character():
    for ours, theirs in zip(build_body(read_physique("athlete")).mass, bundled_body().mass, strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-9)


def test_a_version_1_body_shares_its_mass_among_the_unnamed_segments():
    physique = read_physique(ROOT / "tests/fixtures/body_v1.toml")
    body = build_body(physique)
    assert (body.mass.masses.sum(), height(body), physique.kilograms["head"]) == pytest.approx((50, 1.55, 4))
    assert physique.kilograms["shank"] / physique.kilograms["foot"] == pytest.approx(3.2)
