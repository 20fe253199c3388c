"""The bundled jumps, once the solver has made them physical."""

from pathlib import Path

import numpy as np
import pytest

from assets import asset_path
from precompute.io.family_file import load_family
from precompute.io.formats.motion_files import write_motion
from precompute.jumps.families import build_family
from precompute.jumps.recipe import Recipe
from precompute.jumps.recipe_file import read_recipe
from solver.body.momentum import GRAVITY, centre_of_mass
from solver.control.family.blend import blend
from solver.control.pose.playback import to_motion
from solver.spacetime.clip.freedoms import flexion
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit
from tests.jump_support import same_bake
from tests.support import audit, needs_shared

# Measured on hops of CMU Graphics Lab subjects 1, 13, 16 and 49. Their stance lasts about 0.35 s.
REAL_HOPS = {
    "stance": (0.30, 0.40),
    "flight": (0.38, 0.47),
    "straightest knee": (15, 33),
    "deepest knee": (71, 92),
    "trunk lean": (26, 36),
    "arm swing": (30, 100),
    "straightest elbow": (20, 110),
    "tightest elbow": (20, 110),
    "centre of mass travel": (0.38, 0.49),
    "peak force": (2.8, 3.2),
}


def hop_figures(body, trajectory):
    """From the first take-off to the second touchdown, at 30 Hz."""
    edges = trajectory.times[trajectory.stages.ravel()[1:-1]]
    at, world = to_motion(body, trajectory, 30)[round(30 * edges[0]) : round(30 * edges[-1])].world()
    leg, arm = body.humanoid.legs[0], body.humanoid.arms[0]
    knee, elbow = (np.degrees(flexion(body, at, world)[joint]) for joint in (leg.knee, arm.elbow))
    trunk, upper_arm = at[:, arm.shoulder] - at[:, leg.hip], at[:, arm.elbow] - at[:, arm.shoulder]
    lean = np.degrees(np.arctan2(trunk[:, 2], trunk[:, 1]))
    height = centre_of_mass(body.mass, at, world)[:, 1]
    return {
        "stance": edges[2] - edges[1],
        "flight": edges[1] - edges[0],
        "straightest knee": knee.min(),
        "deepest knee": knee.max(),
        "trunk lean": lean.max(),
        "arm swing": np.ptp(np.degrees(np.arctan2(upper_arm[:, 2], -upper_arm[:, 1])) + lean),
        "straightest elbow": elbow.min(),
        "tightest elbow": elbow.max(),
        "centre of mass travel": np.ptp(height),
        "peak force": 1 + np.diff(height, 2).max() * 30**2 / GRAVITY,
    }


def solved_hop():
    recipe = Recipe(Path("hop"))
    seed = recipe.seed(recipe.jumps())
    solution = solve_edit(seed, Edit())
    assert solution.converged
    return seed.body, solution.trajectory


def shipped_hop():
    family = load_family(asset_path("families", "hop.npz"))
    return family.body, blend(family.grid, (0, 0, 0, 0))


@pytest.mark.parametrize("hop", [solved_hop, shipped_hop])
def test_the_hop_is_like_real_hops(hop):
    figures = hop_figures(*hop())
    if hop is shipped_hop:  # a chain stretches any shorter stance to this, whatever the clip
        assert figures.pop("stance") == pytest.approx(0.41, abs=0.005)
    outside = {name: x for name, x in figures.items() if not REAL_HOPS[name][0] <= x <= REAL_HOPS[name][1]}
    assert not outside


@pytest.mark.parametrize("name", ["spike", "header"])
def test_the_shipped_family_agrees_with_a_rebuild(name):
    recipe = read_recipe(asset_path("recipes", f"{name}.toml"))
    rebuilt = build_family(recipe, recipe.seed(recipe.jumps()), 60).family.grid.samples
    shipped = load_family(asset_path("families", f"{name}.npz")).grid.samples
    remedy = f"run: hangtime precompute assets/recipes/{name}.toml -o assets/families/{name}.npz"
    assert same_bake(rebuilt, shipped), remedy


@needs_shared
@pytest.mark.parametrize("name", ["spike", "header"])
@pytest.mark.parametrize("parameters", [(0.5, 0.4, -0.04), (-1.0, 1.15, 0.14)])
def test_blends_pass_the_audit(name, parameters, tmp_path):
    family = load_family(asset_path("families", f"{name}.npz"))
    write_motion(tmp_path / "jump.bvh", to_motion(family.body, blend(family.grid, parameters), 60))
    assert audit(tmp_path / "jump.bvh")["broken"] == []
