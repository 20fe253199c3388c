"""The paper's skills, solved on its body."""

from functools import cache

import numpy as np
import pytest

from precompute.tools.flight.bodies import build_body, read_physique
from precompute.tools.flight.tricks import SKILLS, read_trick
from solver.body import rotations as rot
from solver.body.momentum import GRAVITY, angular_momentum, centre_of_mass
from solver.flight.joints import past_limits
from solver.flight.optimise import solve_flight

PAPER = dict(zip(SKILLS, (2.96, 17.4, 27.5, 46.0, 44.9, 29.0, 82.4), strict=True))
TURNS = dict(
    zip(
        (*SKILLS, "dive"),
        ((-1, 0), (-1, 0), (-2, 0), (1, 0.5), (1, 1.5), (-1.5, 0.5), (2, 1.5), (1.5, 1.5)),
        strict=True,
    )
)


@cache
def solved(skill):
    body = build_body(read_physique("paper"))
    return solve_flight(body, read_trick(skill).key_poses(body))


def counted_from_positions(flight):
    """As a judge would: how far the trunk goes round, and how far the line of the hips turns about it."""
    at, humanoid = flight.motion(200).world()[0], flight.body.humanoid
    left_hip, right_hip = (at[:, leg.hip] for leg in humanoid.legs)
    up, left = rot.unit(at[:, humanoid.spine[0]] - (left_hip + right_hip) / 2), rot.unit(left_hip - right_hip)
    forward = np.cross(left, up)
    somersault = np.unwrap(np.arctan2(up @ np.cross(left[0], [0, 1, 0]), up[:, 1]))
    twist = np.unwrap(np.arctan2(forward @ left[0], left @ left[0]))
    return np.array([somersault[-1] - somersault[0], twist[-1] - twist[0]]) / (2 * np.pi)


def assert_within_limits(flight):
    assert not past_limits(flight.body, flight.motion(200).rotations).size


@pytest.mark.parametrize("skill", TURNS)
def test_a_skill_is_itself_and_obeys_newton(skill):
    before, after, _, keys = solution = solved(skill)
    assert after.mean_force() <= PAPER.get(skill, 30) / 10
    np.testing.assert_allclose(counted_from_positions(after), TURNS[skill], atol=0.04)
    np.testing.assert_allclose(after.turns().counts, TURNS[skill], atol=0.04)
    assert np.less_equal(solution.key_misses(), (0.05, 0.25)).all()
    assert after.key_times[[0, -1]].tolist() == keys.times[[0, -1]].tolist()
    assert (np.diff(after.key_times) > 0).all()
    assert_within_limits(after)
    strayed = rot.angle_between(after.curves.controls, before.curves.controls)[:, 1:]
    assert np.degrees(strayed.max()) < 10, "the limbs flail"

    # Checked again from the frames alone, with none of the inverse dynamics.
    posed = after.motion(200).world()
    momentum = angular_momentum(after.body.mass, *posed, 1 / 200)
    assert np.linalg.norm(momentum - momentum.mean(0), axis=1).max() < 0.02 * np.linalg.norm(momentum.mean(0))
    falling = np.diff(centre_of_mass(after.body.mass, *posed), 2, axis=0) * 200**2
    np.testing.assert_allclose(falling, np.tile([0, -GRAVITY, 0], (len(falling), 1)), atol=1e-6)


@pytest.mark.parametrize("skill", SKILLS)
def test_launched_as_in_the_paper(skill):
    trick = read_trick(skill)
    assert (trick.launch.velocity.tolist(), trick.times[-1]) == ([0.15, 10, 0.15], 2.04)


@pytest.mark.parametrize("skill", SKILLS)
def test_converges_with_times_off_by_a_tenth_and_masses_by_a_fifth(skill):
    rng, trick, paper = np.random.default_rng(SKILLS.index(skill)), read_trick(skill), read_physique("paper")
    times = trick.times * (1 + 0.1 * rng.choice([-1, 1], len(trick.times)))
    times[-1] = trick.times[-1]
    for key in range(len(times) - 2, 0, -1):  # a key that overtakes the next is put just before it
        times[key] = min(times[key], times[key + 1] - 0.04)
    masses = {name: mass * (1 + 0.2 * rng.choice([-1, 1])) for name, mass in paper.kilograms.items()}
    body = build_body(paper._replace(kilograms=masses))
    after = solve_flight(body, trick._replace(times=times).key_poses(body)).after
    assert after.mean_force() <= PAPER[skill] / 10
    np.testing.assert_allclose(after.turns().counts, TURNS[skill], atol=0.04)
    assert np.abs(after.key_times - trick.times).mean() < np.abs(times - trick.times).mean()


def test_whole_turns_are_carried_between_two_keys():
    body, trick = solved("back-layout").after.body, read_trick("back-layout")
    attitudes = np.radians([[0.0, 0, 0], [-720, 0, 360]])
    two = trick._replace(
        times=trick.times[[0, -1]], attitudes=attitudes, angles=trick.angles[[1, 1]], slack=np.zeros(2)
    )
    before, after, _, keys = solve_flight(body, two.key_poses(body))
    assert rot.angle_between(before.curves.rotations(keys.times), keys.rotations).max() < 1e-6
    np.testing.assert_allclose(before.turns().counts, (-2, 1), atol=1e-6)
    np.testing.assert_allclose(after.turns().counts, (-2, 1), atol=0.04)


def test_impossible_keys_leave_a_residual_and_stay_within_the_limits():
    body, trick = solved("back-layout").after.body, read_trick("back-layout")
    there_and_back = np.radians([[0.0, 0, 0], [-180, 0, 0], [-360, 0, 0], [-180, 0, 0], [0, 0, 0]])
    solution = solve_flight(body, trick._replace(attitudes=there_and_back).key_poses(body))
    assert solution.after.mean_force() > 10
    assert solution.key_misses()[0] <= 0.05
    assert_within_limits(solution.after)


def test_slack_lets_the_solver_correct_a_poor_guess():
    body, trick = solved("back-layout").after.body, read_trick("back-layout")
    attitudes, slack = trick.attitudes.copy(), np.zeros(len(trick.times))
    attitudes[2, 1] = slack[2] = np.radians(30)
    stiff, loose = (
        solve_flight(body, trick._replace(attitudes=attitudes, slack=s).key_poses(body))
        for s in (0 * slack, slack)
    )
    assert loose.after.mean_force() < 0.1 < stiff.after.mean_force()
