import numpy as np
import pytest

from assets import asset_path
from precompute.io.family_file import load_family
from precompute.jumps.chain_cache import chain_for_clip
from precompute.jumps.families import build_family
from precompute.jumps.recipe import Preset, Recipe
from solver.body import rotations as rot
from solver.body.cache import cached
from solver.body.sources import imported_sources, source_of
from solver.control.family.family import LINK_OVERLAP
from solver.spacetime.families.variations import BlendError
from tests.jump_support import prepared, same_bake
from tests.support import CMU, ROOT, audit, hangtime, needs_shared


def test_the_bundled_family_is_what_its_command_builds(tmp_path):
    assert (
        hangtime("precompute", "--family", "chain", "-o", tmp_path / "hop.npz", "--json").json["samples"]
        == 81
    )
    built, shipped = load_family(tmp_path / "hop.npz"), load_family(asset_path("families", "hop.npz"))
    for new, old in zip((built.grid, *built.chain), (shipped.grid, *shipped.chain), strict=True):
        assert same_bake(new.samples, old.samples)


def test_a_links_flights_are_those_of_its_hops():
    hops, links = (grid.samples for grid in load_family(asset_path("families", "hop.npz")).chain)
    (_, takeoff), (touchdown, _) = hops.stages
    first, second, ends = (2, 0, 2), (0, 1, 0), LINK_OVERLAP + 1
    link = links.rotations[first + second]
    assert (
        rot.angle_between(link[:ends], hops.rotations[first][touchdown + 1 - ends : touchdown + 1]).max()
        < 1e-6
    )
    assert rot.angle_between(link[-ends:], hops.rotations[second][takeoff : takeoff + ends]).max() < 1e-6


def test_more_samples_lower_the_reported_blend_error():
    seed = prepared()[1]
    coarse, fine = (
        build_family(Recipe(preset=Preset("circle", samples=n)), seed, 60).blend_error for n in (3, 9)
    )
    assert fine.joints < 0.2 * coarse.joints


def test_progress_counts_to_its_total_and_can_cancel():
    recipe, seen = Recipe(preset=Preset("line", samples=3)), []
    build_family(recipe, prepared()[1], 60, lambda *step: seen.append(step))
    assert seen == [(k, 5) for k in range(1, 6)]
    with pytest.raises(ZeroDivisionError):
        build_family(recipe, prepared()[1], 60, lambda *_: 1 / 0)


def cache_chains_in(folder, monkeypatch):
    """The kernels stay in the usual cache, as compiling them again would take a minute."""
    monkeypatch.setattr(
        "precompute.jumps.chain_cache.cached", lambda kind, *rest: cached(folder / kind, *rest)
    )


def test_a_clips_chain_is_built_once(tmp_path, monkeypatch):
    built, shipped = [], load_family(asset_path("families", "hop.npz"))
    cache_chains_in(tmp_path, monkeypatch)
    monkeypatch.setattr(
        "precompute.jumps.families.build_family", lambda *_: built.append(1) or (shipped, None, ())
    )
    for frames, builds in ((None, 1), (None, 1), (slice(2, None), 2)):
        assert chain_for_clip(Recipe().clip, frames).chain is not None
        assert len(built) == builds
    for entry in tmp_path.glob("families/*"):
        entry.write_bytes(b"damaged")
    chain_for_clip(Recipe().clip)
    assert len(built) == 3


@pytest.mark.parametrize(
    "source",
    ["solver.spacetime.sqp", "solver.body.mass", "solver.control.family.family", "precompute.jumps.jumps"],
)
def test_the_chains_key_covers(source):
    assert source_of(source) in imported_sources([source_of("precompute.jumps.chain_cache")])


def test_an_upgrade_builds_the_chain_again(tmp_path, monkeypatch):
    small = load_family(ROOT / "tests" / "fixtures" / "family_v1.npz")
    cache_chains_in(tmp_path, monkeypatch)
    monkeypatch.setattr("precompute.jumps.families.build_family", lambda *_: (small, None, ()))
    for release in ("old", "new", "new"):
        monkeypatch.setattr("precompute.jumps.chain_cache.fingerprint", lambda *_, key=release: key)
        chain_for_clip(Recipe().clip)
    assert len(list(tmp_path.glob("families/*"))) == 2


def sampled_stances(family, at, tmp_path):
    assert hangtime("sample", family, f"--at={at}", "-o", tmp_path / "s.bvh").status == 0
    verdict = audit(tmp_path / "s.bvh")
    assert verdict["broken"] == []
    return verdict["stances"]


@needs_shared
def test_a_grid_lands_where_asked_between_its_nodes(tmp_path):
    hangtime("precompute", CMU / "13_32.bvh", "--family", "grid", "-o", tmp_path / "f.npz")
    captured = audit(CMU / "13_32.bvh", "--frames", "1:")["stances"][1]["at_m"]
    for x, z in ((0.25, 0.25), (-0.3, 0.1), (0.4, -0.35)):
        landing = sampled_stances(tmp_path / "f.npz", f"{x},{z}", tmp_path)[1]["at_m"]
        assert np.linalg.norm(np.subtract(landing, captured) - [x, 0, z]) < 0.01


@needs_shared
def test_a_circle_lands_on_its_arc_facing_outwards(tmp_path):
    hangtime("precompute", CMU / "13_32.bvh", "--family", "circle", "-o", tmp_path / "f.npz")
    start, end = (np.array(s["at_m"]) for s in audit(CMU / "13_32.bvh", "--frames", "1:")["stances"])
    for degrees in (-79, -11, 34, 56):
        landing = sampled_stances(tmp_path / "f.npz", degrees, tmp_path)[1]
        radius = rot.rotate(rot.yaw(np.radians(degrees)), end - start)
        assert np.linalg.norm(landing["at_m"] - start - radius) < 0.01
        assert (
            abs((landing["heading_deg"] - np.degrees(np.arctan2(radius[0], radius[2])) + 180) % 360 - 180) < 3
        )


def test_asking_for_a_chain_leaves_out_a_recipes_own_axes(tmp_path, monkeypatch):
    def build(recipe, *_):
        assert recipe.chain and not recipe.axes
        return load_family(ROOT / "tests" / "fixtures" / "family_v1.npz"), BlendError(0.0, 0.0), ()

    monkeypatch.setattr("precompute.jumps.families.build_family", build)
    recipe = tmp_path / "recipe.toml"
    recipe.write_text('[clip]\npath = "hop"\n[[family.axis]]\nvary = "apex"\nflight = 1\nvalues = [0, 0.1]')
    done = hangtime("precompute", recipe, "--family", "chain", "-o", tmp_path / "chain.npz")
    assert done.status == 0 and "left out" in done.err
