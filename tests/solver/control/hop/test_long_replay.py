"""Ten minutes of random input, for the bundled character and for the reference clip."""

import functools

import numpy as np

from precompute.io.formats.motion_files import write_motion
from solver.body import rotations as rot
from solver.control.family.channels import track_of
from solver.control.hop.controller import Controller
from solver.control.pose.playback import poses_at
from solver.control.pose.rig import rig_of
from tests.jumping import balls, both_chains, play, random_rows, sample_of
from tests.support import audit, needs_shared

SECONDS, FPS = 600, 60
ROWS = random_rows(seed=4, seconds=SECONDS)


@functools.cache
def replay(chain):
    return play(Controller(chain()), ROWS, SECONDS, FPS)


def feet_after(family, recording, event):
    """The balls (2, 3) on the second frame after a touchdown."""
    return balls(family.body, recording.positions[int(event.time * FPS) + 1])


def wrapped(radians):
    return (radians + np.pi) % (2 * np.pi) - np.pi


def peak_accelerations(positions, grounded):
    """(2, joints): in the air, and on or beside the ground."""
    size = np.linalg.norm(np.diff(positions, 2, axis=0), axis=2) * FPS**2
    touching = grounded[2:] | grounded[:-2]
    return np.array([size[touching == phase].max(0, initial=0) for phase in (False, True)])


def check_heights(family, recording):
    assert np.isfinite(recording.positions).all() and len(recording.jumps) > 500
    heights = [feet_after(family, recording, down)[:, 1] for _, down in recording.jumps]
    print(f"\n{len(heights)} jumps, height drift {np.ptp(heights):.1e} m")
    assert np.ptp(heights) < 1e-4
    assert abs(recording.positions[-1, 0, 1] - play(Controller(family), [], 1).positions[-1, 0, 1]) < 0.01


def check_landings(family, recording):
    """Against the input where it was held from touchdown to take-off, else the target at take-off."""
    times, longest, held = np.array([row.time for row in ROWS]), Controller(family).longest_jump, 0
    for (_, before), (up, down) in zip(recording.jumps, recording.jumps[1:], strict=False):
        target, heading = np.array(up.target), up.target_heading
        first, last = times.searchsorted([before.time + 1e-8, up.time]) - 1
        if first == last:
            _, stick, face, _ = ROWS[first]
            aim = face if any(face) else stick
            turn = wrapped(np.arctan2(*aim) - up.heading) if any(aim) else 0.0
            target = up.position + longest * np.array(stick)
            heading, held = up.heading + np.clip(turn, -np.pi / 2, np.pi / 2), held + 1
        left, right = feet_after(family, recording, down)
        assert np.linalg.norm((left + right)[::2] / 2 - target) < 1e-3
        across = rot.rotate(rot.yaw(-heading), rot.unit(left - right))
        assert abs(np.degrees(np.arctan2(across[2], across[0]))) < 0.1
    assert 150 < held < len(recording.jumps) - 150


def check_seams(family, recording):
    """Every frame is held to the limit, and so every seam is."""
    rig, unchained = rig_of(family.body), 0.0
    for grid in family.chain:
        for index in np.ndindex(grid.samples.times.shape[:-1]):
            sample = sample_of(grid, index)
            times = np.arange(0, sample.times[-1], 1 / FPS)
            grounded = sample.times[sample.stages].ravel().searchsorted(times, "right") % 2 == 1
            peaks = peak_accelerations(poses_at(rig, track_of(sample), times).positions, grounded)
            unchained = np.maximum(unchained, peaks)
    edges = np.array([event.time for event in recording.events])
    grounded = edges.searchsorted(np.arange(1, len(recording.positions) + 1) / FPS) % 2 == 0
    ratio = (peak_accelerations(recording.positions, grounded) / unchained).max()
    print(f"acceleration over the samples' peak: {ratio:.2f}")
    assert ratio <= 1.5


@both_chains
def test_heights_landings_and_seams(chain):
    for check in (check_heights, check_landings, check_seams):
        check(chain(), replay(chain))


@needs_shared
@both_chains
def test_the_recording_passes_the_audit(chain, tmp_path):
    write_motion(tmp_path / "replay.bvh", replay(chain).motion)
    verdict = audit(tmp_path / "replay.bvh")
    print(verdict["worst"])
    assert not verdict["broken"]
    assert len(verdict["flights"]) == len(replay(chain).jumps)


@both_chains
def test_the_footprints_are_the_same_at_30_60_and_144_frames_a_second(chain):
    expected = [(e.time, *e.position, e.heading) for e in replay(chain).events]
    for fps in (30, 144):
        events = play(Controller(chain()), ROWS, SECONDS, fps, keep_poses=False).events
        assert np.allclose([(e.time, *e.position, e.heading) for e in events], expected, rtol=0, atol=1e-7)
