import numpy as np
import pytest

from solver.body import rotations as rot
from solver.control.hop.controller import Controller
from solver.control.pose.leg_ik import Limb, solve_leg
from tests.jumping import Row, both_chains, knee_degrees, play

DOWN, HINGE = np.array([0.0, -1.0, 0.0]), np.array([1.0, 0.0, 0.0])
THIGH, SHANK, FOOT = 0.44, 0.42, np.array([0.0, -0.06, 0.14])


def limb(flexion):
    half = np.radians(flexion) / 2 * HINGE
    return Limb(
        rot.rotate(rot.exp(-half), THIGH * DOWN), rot.rotate(rot.exp(half), SHANK * DOWN), FOOT, HINGE
    )


def ball_of(leg):
    return leg.thigh + leg.shank + leg.foot


def solved(leg, goal):
    swing, bend, roll = solve_leg(leg, goal)
    shank = rot.rotate(swing, rot.rotate(bend, leg.shank))
    return Limb(rot.rotate(swing, leg.thigh), shank, rot.rotate(roll, leg.foot), rot.rotate(swing, leg.hinge))


def flexion_of(leg):
    return np.degrees(np.arctan2(np.cross(leg.thigh, leg.shank) @ leg.hinge, leg.thigh @ leg.shank))


@pytest.mark.parametrize("flexion", [0, 1, 5, 19, 45, 120])
def test_a_leg_already_on_its_goal_does_not_move(flexion):
    leg = limb(flexion)
    assert np.allclose(solved(leg, ball_of(leg)), leg, atol=1e-6)


def test_goals_in_reach_are_hit_with_the_foot_unturned_and_the_knee_on_its_hinge():
    rng = np.random.default_rng(0)
    for _ in range(100):
        wanted = limb(rng.uniform(21, 140))
        goal = rot.rotate(rot.exp(rng.normal(0, 0.3, 3)), wanted.thigh + wanted.shank) + FOOT
        leg = solved(limb(rng.uniform(0, 120)), goal)
        assert np.allclose(ball_of(leg), goal) and np.allclose(leg.foot, FOOT)
        assert np.allclose([leg.hinge @ leg.thigh, leg.hinge @ leg.shank], 0)


def test_a_straight_leg_bends_forwards():
    leg = solved(limb(0), ball_of(limb(0)) - 0.1 * DOWN)
    assert leg.thigh[2] > 0.1 and leg.thigh[0] == pytest.approx(0)


@pytest.mark.parametrize("flexion", [0, 5, 40])
@pytest.mark.parametrize("beyond", [0.0, 0.02])
def test_at_full_reach_the_heel_rises_and_the_ball_stays_planted(flexion, beyond):
    goal = ball_of(limb(0)) + beyond * DOWN
    leg = solved(limb(flexion), goal)
    assert np.allclose(ball_of(leg), goal, atol=1e-6)
    assert -1e-4 <= flexion_of(leg) <= flexion + 1e-4 and leg.foot[1] <= FOOT[1] + 1e-9


@pytest.mark.parametrize("goal", [(0, -3, 0), (2, -2, 1), (0, 0, 0), (0, 2, 0), tuple(FOOT)])
def test_impossible_goals_neither_stretch_nor_overextend_the_leg(goal):
    leg = solved(limb(30), np.array(goal, float))
    assert np.allclose(np.linalg.norm(leg[:3], axis=1), [THIGH, SHANK, np.linalg.norm(FOOT)])
    assert 0 < flexion_of(leg) < 166


def test_the_knee_never_pops_as_the_goal_passes_out_of_reach():
    start = limb(40)
    knees = [flexion_of(solved(start, ball_of(start) + d * DOWN)) for d in np.arange(0, 0.2, 0.0005)]
    assert (np.diff(knees) <= 0).all() and knees[-1] < 10
    assert np.abs(np.diff(knees)).max() < 0.5 and np.abs(np.diff(knees, 2)).max() < 0.05


@both_chains
@pytest.mark.parametrize("degrees", [40, 90, -90])
def test_knees_stay_smooth_and_over_the_feet_through_a_turning_landing(chain, degrees):
    body, face = chain().body, (np.sin(np.radians(degrees)), np.cos(np.radians(degrees)))
    rows = [Row(0, (0.5, 0.6), face), Row(0.8, (-1, 0), (0, 1))]
    motion, positions, _ = play(Controller(chain()), rows, 2.0, fps=480)
    knees = knee_degrees(body, positions)
    assert knees.min() > 2 and np.abs(np.diff(knees, axis=0)).max() * 480 < 1200
    world = motion.world()[1]
    for leg in body.humanoid.legs:
        knee, foot = (rot.rotate(world[:, j], body.in_joint_frame(j, HINGE)) for j in (leg.knee, leg.ankle))
        assert (knee * foot).sum(1).min() > np.cos(np.radians(40))
