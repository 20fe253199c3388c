import numpy as np
import pytest

from solver.body import rotations as rot
from solver.body.errors import InputError
from solver.control.family.blend import Blender, blend
from solver.spacetime.families.variations import Variation
from tests.jumping import VOLUME, bundled, sample_of, solved

CIRCLE = Variation("circle", 2, (-90.0, 0.0, 90.0), 0.6)
SPIN = Variation("turn", 2, (0.0, 270.0))


def test_a_sample_blends_to_itself():
    grid = bundled().grid
    ours, theirs = blend(grid, [axis.values[2] for axis in grid.axes]), sample_of(grid, (2, 2, 2, 2))
    for name in ("times", "com", "heading", "footholds", "anchors", "turns", "gravity"):
        assert np.allclose(getattr(ours, name), getattr(theirs, name), atol=1e-4), name
    assert rot.angle_between(ours.rotations, theirs.rotations).max() < 1e-5


def test_two_jumps_blend_sixteen_neighbours_and_land_exactly():
    blender, at = Blender(bundled().grid), (0.2, -0.5, 0.7, 0.1)
    samples, weights = blender.mix(at)
    assert len(set(samples)) == 16 and weights.sum() == pytest.approx(1) and weights.min() > 0
    assert np.allclose(np.diff(blender(at).anchors[:, ::2], axis=0).ravel(), at, atol=1e-6)
    assert len(blender.mix((0.2, 0, 0, 0.9)).samples) == 2


def test_opposite_quaternions_do_not_cancel():
    grid, at = bundled().grid, (0.45, 0.45, 0, 0)
    signs = np.random.default_rng(0).choice([-1, 1], (*grid.samples.rotations.shape[:-1], 1))
    flipped = grid._replace(samples=grid.samples._replace(rotations=grid.samples.rotations * signs))
    assert rot.angle_between(blend(flipped, at).rotations, blend(grid, at).rotations).max() < 1e-6


def test_a_circle_blends_along_its_arc_and_keeps_its_footprint():
    ours, ahead = (blend(solved(CIRCLE).grid, [degrees]) for degrees in (45.0, 0.0))
    arm, straight = (t.anchors[2] - t.anchors[1] for t in (ours, ahead))
    assert np.allclose(arm, rot.rotate(rot.yaw(np.pi / 4), straight), atol=1e-6)
    assert ours.turns[2] - ahead.turns[2] == pytest.approx(np.pi / 4)
    widths = [np.linalg.norm(np.diff(t.footholds[-1], axis=0)) for t in (ours, ahead)]
    assert widths[0] == pytest.approx(widths[1], abs=1e-6)


def test_a_spin_blends_the_long_way_round():
    half, none = (blend(solved(SPIN).grid, [degrees]) for degrees in (200.0, 0.0))
    assert np.degrees(half.heading[-1] - none.heading[-1]) == pytest.approx(200, abs=0.01)


def test_flights_of_different_lengths_blend_to_a_parabola_without_a_jolt():
    grid = solved(*VOLUME).grid
    assert np.ptp(grid.samples.times[..., -1]) > 0.1
    ours = blend(grid, (0.3, 0.5, 0.12))
    steps = np.diff(ours.times)[:, None]
    force = np.diff(ours.com_velocity, axis=0) / steps + [0, ours.gravity[0], 0]
    assert np.allclose(force[ours.stages[0, 1] : ours.stages[1, 0]], 0, atol=1e-9)
    mean_velocity = (ours.com_velocity[1:] + ours.com_velocity[:-1]) / 2
    assert np.abs(np.diff(ours.com, axis=0) / steps - mean_velocity)[:, ::2].max() < 0.03


@pytest.mark.parametrize(
    ("at", "message"),
    [((0, 0), "d1x,d1z,d2x,d2z; give 4, not 2"), ((0, 0, 5, 0), "d2x = 5"), ((np.nan, 0, 0, 0), "d1x = nan")],
)
def test_parameters_off_the_axes_are_refused(at, message):
    with pytest.raises(InputError, match=message):
        blend(bundled().grid, at)
