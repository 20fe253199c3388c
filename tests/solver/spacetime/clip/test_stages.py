from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from precompute.jumps.clip import load_clip
from precompute.jumps.jumps import find_jumps, usable_jumps
from solver.body import rotations as rot
from solver.body.arrays import runs
from solver.body.errors import InputError
from solver.spacetime.clip.stages import find_stages
from tests.jump_support import prepared
from tests.support import CMU, needs_shared


def changed_hop(tilt=0.0, noise=0.0, fps_factor=1.0, lift=0.0):
    """The bundled hop, carried 1 m forwards by each flight, and its true flights."""
    jumps = prepared()[0]
    motion, flights, rng = jumps.clip.motion, jumps.staging.flights, np.random.default_rng(0)
    progress = np.interp(np.arange(len(motion)), np.ravel(flights), [0, 1, 1, 2])
    eased = np.floor(progress) + np.sin(progress % 1 * np.pi / 2) ** 2
    floor, rotations = rot.exp([np.radians(tilt), 0, 0]), motion.rotations.copy()
    rotations[:, 0] = rot.multiply(floor, rotations[:, 0])
    roots = rot.rotate(floor, motion.root_positions + np.outer(eased, [0, lift, 1]))
    roots += rng.normal(0, noise, roots.shape)
    return (
        jumps.clip.body,
        replace(motion, root_positions=roots, rotations=rotations, fps=motion.fps * fps_factor),
        flights,
    )


@pytest.mark.parametrize(
    "change", [{"tilt": 4}, {"tilt": -4}, {"noise": 0.002}, {"fps_factor": 2}, {"lift": 0.12}]
)
def test_flights_are_found_on_awkward_floors_and_clocks(change):
    body, motion, flights = changed_hop(**change)
    np.testing.assert_allclose(find_stages(body, motion).flights, flights, atol=2)


def test_the_user_can_move_the_boundaries():
    body, motion, ((a, b), _) = changed_hop()
    staging = find_stages(body, motion, [(a + 2, b - 2)])
    assert staging.stages == [(0, a + 2), (b - 2, len(motion) - 1)]
    assert runs(~staging.contacts.any(1)) == [(a + 3, b - 3)]
    with pytest.raises(InputError, match="in order"):
        find_stages(body, motion, [(b, a)])


@pytest.mark.parametrize("ground", [0.05, 0.07, 0.1, 0.25])
@pytest.mark.parametrize(
    "path", [Path("hop"), pytest.param(CMU / "49_02.bvh", marks=needs_shared)], ids=["bundled", "capture"]
)
def test_cutting_close_to_a_flight_keeps_both_feet(path, ground):
    whole = find_jumps(load_clip(path))
    (takeoff, touchdown), margin = whole.staging.flights[0], round(ground * whole.clip.motion.fps)
    frames, offset = slice(takeoff - margin, touchdown + margin + 1), whole.clip.first_frame
    cut = find_jumps(load_clip(path, slice(frames.start + offset, frames.stop + offset)))
    # A long rest is still seen only in part, and its mean level can move an edge by a frame.
    np.testing.assert_allclose(np.add(cut.staging.flights, frames.start), whole.staging.flights[:1], atol=1)
    assert cut.staging.contacts[[0, -1]].all()
    assert (cut.staging.contacts != whole.staging.contacts[frames]).sum(0).max() <= 2


def test_a_flight_with_a_sliver_of_ground_is_no_jump():
    takeoff, touchdown = find_jumps(load_clip(Path("hop"))).staging.flights[0]
    for frames in (slice(takeoff - 1, touchdown + 10), slice(takeoff - 10, touchdown + 2)):
        with pytest.raises(InputError, match="take in the crouch and the landing"):
            usable_jumps(load_clip(Path("hop"), frames), choose=False)


@needs_shared
def test_contacts_are_per_foot_and_per_step():
    one_footed, leap = prepared("49_02", 1001, 1141)[0].staging, prepared("49_04")[0].staging
    assert len(one_footed.flights) == 2
    assert not one_footed.contacts[:, 1].any()
    assert len(leap.flights) == 1
    assert [len(runs(leap.contacts[:, foot])) for foot in (0, 1)] == [3, 3]


@needs_shared
@pytest.mark.parametrize("name", ["02_01", "49_06", "golf"])
def test_a_walk_a_cartwheel_and_a_golf_swing_are_not_jumps(name):
    clip = load_clip(CMU / f"{name}.bvh")
    assert find_stages(clip.body, clip.motion).flights == ()
