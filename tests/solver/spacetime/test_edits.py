"""Solved edits, checked through MuJoCo and the independent audit."""

from itertools import product

import numpy as np
import pytest

from benchmarks.jump_clips import CLIPS, REFERENCE_EDIT, audit_motion, sweep_edits
from solver.body.arrays import runs
from solver.body.errors import InputError, SolveError
from solver.control.pose.playback import to_motion
from solver.spacetime.clip.freedoms import flexion
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit
from tests.jump_support import prepared
from tests.mujoco_body import mujoco_measures
from tests.support import SHARED, needs_shared

SPINS = Edit({1: (0, 0, 0.4), 2: (0, 0, 0.8)}, {1: 2 * np.pi, 2: np.pi})
REFERENCE = "49_02", 121, 345
OWN = {
    "spins": (("hop",), SPINS),
    "sideways, up and higher": (("hop",), Edit({1: (0.7, 0.2, 0)}, apexes={0: 0.2})),
}
CAPTURED = {
    "reference": (REFERENCE, REFERENCE_EDIT),
    "captured spins": (REFERENCE, SPINS),
    "2 m backwards": (("13_32",), Edit({1: (-0.08, 0, -3.33)})),
    "higher, longer": (("16_03",), Edit(apexes={0: 0.3})),
    "higher, same time": (("16_03",), Edit(apexes={0: 0.3}, keep="timing")),
    "step up": (("13_32",), Edit({1: (0, 0.3, 0)})),
    "step down": (("13_32",), Edit({1: (0, -0.3, 0)})),
}
CASES = [
    pytest.param(*case, id=name, marks=[needs_shared] * (name in CAPTURED))
    for name, case in (OWN | CAPTURED).items()
]


def solved(clip, edit):
    jumps, seed = prepared(*clip)
    solution = solve_edit(seed, edit)
    solution.check()
    return seed.body, solution.trajectory, to_motion(seed.body, solution.trajectory, jumps.clip.motion.fps)


def frames_between(motion, times):
    return np.flatnonzero((motion.times >= times[0] - 1e-9) & (motion.times <= times[1] + 1e-9))


@pytest.mark.parametrize(("clip", "edit"), CASES)
def test_mujoco_finds_free_fall_planted_feet_and_sound_limbs(clip, edit):
    body, path, motion = solved(clip, edit)
    positions, com, spin = mujoco_measures(body, motion)
    for flight, gravity in zip(path.stages.ravel()[1:-1].reshape(-1, 2), path.gravity, strict=True):
        air = frames_between(motion, path.times[flight])
        t = motion.times[air]
        rest = com[air] + np.outer(t**2, [0, gravity / 2, 0])
        line = np.c_[t, np.ones_like(t)]
        assert np.linalg.norm(rest - line @ np.linalg.lstsq(line, rest)[0], axis=1).max() < 0.0005
        assert np.linalg.norm(spin[air[:-1]] - spin[air[:-1]].mean(0), axis=1).max() < 0.002
    for foot, leg in enumerate(body.humanoid.legs):
        for step in runs(path.contacts[:, foot]):
            planted = positions[frames_between(motion, path.times[list(step)]), leg.ball]
            assert np.linalg.norm(planted - path.footholds[step[0], foot], axis=1).max() < 0.001
    assert min(bend.min() for bend in flexion(body, *motion.world()).values()) > 0
    left, right = (
        np.concatenate([np.linspace(positions[:, leg[k]], positions[:, leg[k + 1]], 9) for k in range(3)])
        for leg in body.humanoid.legs
    )
    assert np.linalg.norm(left[:, None] - right, axis=-1).min() > 0.07


@needs_shared
@pytest.mark.parametrize(("clip", "edit"), CASES)
def test_the_audit_passes_and_sees_what_was_asked(clip, edit):
    _, path, motion = solved(clip, edit)
    after = audit_motion(SHARED, motion, gravity=path.gravity[0])
    before = audit_motion(SHARED, prepared(*clip)[0].clip.motion)
    assert after["broken"] == []
    for stage, (old, new) in enumerate(zip(before["stances"], after["stances"], strict=True)):
        np.testing.assert_allclose(
            np.subtract(new["at_m"], old["at_m"]), edit.moves.get(stage, (0, 0, 0)), atol=0.01
        )
        assert new["heading_deg"] - old["heading_deg"] == pytest.approx(
            np.degrees(edit.turns.get(stage, 0)), abs=25
        )
    for flight, rise in edit.apexes.items():
        if not edit.moves:
            assert after["flights"][flight]["apex_m"] - before["flights"][flight]["apex_m"] == pytest.approx(
                rise, abs=0.005
            )


@needs_shared
def test_every_edit_of_the_sweep_converges_and_passes_the_audit():
    faults = {}
    for clip in CLIPS:
        seed = prepared(clip.name, *((clip.frames.start, clip.frames.stop) if clip.frames else ()))[1]
        for name, edit in sweep_edits(len(seed.stages) - 1).items():
            solution = solve_edit(seed, edit)
            motion = to_motion(seed.body, solution.trajectory, 120)
            broken = audit_motion(SHARED, motion, clearance=clip.clearance)["broken"]
            faults[str(clip), name] = broken if solution.converged else ["did not converge"]
    assert len(faults) == 180
    assert {edit: broken for edit, broken in faults.items() if broken} == {}


def test_a_higher_flight_changes_either_its_time_or_its_gravity():
    seed = prepared()[1]
    longer, heavier = (
        solve_edit(seed, Edit(apexes={1: 0.3}, keep=keep)).trajectory for keep in ("gravity", "timing")
    )
    assert longer.times[-1] > seed.nodes.times[-1] + 0.15
    assert longer.gravity.tolist() == [9.81, 9.81]
    assert heavier.times[-1] == seed.nodes.times[-1]
    assert heavier.gravity[0] == 9.81 < heavier.gravity[1] - 5
    for path in (longer, heavier):
        assert path.com[:, 1].max() - seed.nodes.com[:, 1].max() == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize(("stage", "height"), list(product([0, 1, 2], [-1.0, 1.0])))
def test_a_big_step_lengthens_the_flight_until_it_comes_down_onto_it(stage, height):
    solution = solve_edit(prepared()[1], Edit({stage: (0, height, 0.4)}))
    assert solution.converged
    assert (solution.trajectory.com_velocity[solution.trajectory.stages[1:, 0], 1] < -0.5).all()


def test_a_superhuman_edit_is_solved_with_a_warning():
    seed = prepared()[1]
    solution = solve_edit(seed, Edit({2: (0, 0, 4)}, apexes={1: 1.5}))
    assert solution.converged
    assert "more than a person can give" in " ".join(solution.demands.warnings(seed.stages))
    assert solve_edit(seed, Edit({2: (0, 0, 0.6)})).demands.warnings(seed.stages) == []


def test_an_impossible_edit_names_the_constraint_and_the_stage():
    with pytest.raises(SolveError, match=r"'[a-z ]+' is off by .* in (ground stage|flight) \d"):
        solve_edit(prepared()[1], Edit({1: (300, 0, 0)})).check()


def test_a_warm_start_gives_the_same_motion_sooner():
    seed, edit = prepared()[1], Edit({2: (0.52, 0, 0.5)})
    cold, warm = (
        solve_edit(seed, edit),
        solve_edit(seed, edit, solve_edit(seed, Edit({2: (0.5, 0, 0.5)})).change),
    )
    assert warm.iterations < cold.iterations
    np.testing.assert_allclose(warm.angles, cold.angles, atol=0.02)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (Edit({3: (0, 0, 0)}), "no ground stage 3 .* 0, 1, 2"),
        (Edit(apexes={2: 0.1}), "no flight 2 .* 0, 1"),
        (Edit(apexes={0: -1.0}), "lower it by at most"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(edit, message):
    with pytest.raises(InputError, match=message):
        solve_edit(prepared()[1], edit)
