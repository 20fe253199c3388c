import numpy as np
import pytest

from precompute.io.formats.motion_files import write_motion
from solver.body.errors import InputError
from solver.body.momentum import GRAVITY, centre_of_mass
from solver.control.hop import insight
from solver.control.hop.controller import Controller
from solver.control.hop.feel import Feel
from tests.jumping import Row, balls, both_chains, bundled, play, random_rows, run_until
from tests.support import audit, needs_shared

AHEAD, BACK, LEFT, NONE = (0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (0.0, 0.0)


def time_to_landing(controller):
    return float(controller.plan.times[-1] - controller.state.clock)


def character(family=None, **settings):
    controller = Controller(family or bundled())
    for name, value in settings.items():
        setattr(controller, name, value)
    return controller


def travel(event):
    return np.subtract(event.target, event.position)


@both_chains
@pytest.mark.parametrize("waited", [0.0, 1.0, 3.0])
def test_the_crouch_begins_on_the_first_frame(chain, waited):
    moved, still = character(chain()), character(chain())
    heights = []
    for controller, stick in ((moved, AHEAD), (still, NONE)):
        controller.step(waited)
        heights.append([controller.step(1 / 60, stick).positions[0, 1] for _ in range(6)])
    sunk = np.subtract(heights[1], heights[0])
    assert sunk[0] > 0 and (np.diff(sunk) > 0).all() and sunk[-1] > 0.005


@pytest.mark.parametrize("facing", ["travel", "fixed"])
@pytest.mark.parametrize("degrees", range(0, 360, 45))
def test_full_stick_is_the_same_length_in_every_direction(facing, degrees):
    controller = character(facing=facing)
    stick = np.array([np.sin(np.radians(degrees)), np.cos(np.radians(degrees))])
    up = run_until(controller, "take-off", tuple(3 * stick))
    assert controller.longest_jump >= 0.8 and np.allclose(travel(up), controller.longest_jump * stick)
    turn = np.clip(degrees if degrees <= 180 else degrees - 360, -90, 90) * (facing == "travel")
    assert np.degrees(up.target_heading) == pytest.approx(turn)


def test_the_stick_at_touchdown_reverses_the_very_next_jump():
    controller = character(facing="fixed")
    run_until(controller, "take-off", AHEAD)
    controller.step(time_to_landing(controller), AHEAD)
    assert np.allclose(travel(run_until(controller, "take-off", BACK)), (0, -controller.longest_jump))


@both_chains
def test_later_input_bends_the_jump_less_and_less(chain):
    bends = []
    for lead in (0.33, 0.18, 0.08):
        controller = character(chain(), facing="fixed")
        run_until(controller, "touchdown", AHEAD)
        controller.step(
            controller.plan.times[controller.state.grounded] - controller.state.clock - lead, AHEAD
        )
        bends.append(travel(run_until(controller, "take-off", LEFT))[0] / controller.longest_jump)
    assert bends[0] > 0.7 and bends[0] >= bends[1] > bends[2] == 0


def test_released_it_settles_and_breathes_with_its_feet_still():
    controller = character()
    _, positions, events = play(controller, [Row(0, AHEAD), Row(0.7)], 12)
    assert [event.kind for event in events] == ["take-off", "touchdown"] and controller.phase == "standing"
    assert np.ptp(balls(controller.body, positions[int(events[1].time * 60) + 1 :]), axis=0).max() < 1e-5
    assert 0.003 < np.linalg.norm(np.ptp(positions[180:, controller.body.humanoid.head], axis=0)) < 0.04


@both_chains
@pytest.mark.parametrize("delay", np.arange(0.01, 0.8, 0.1))
def test_it_sets_off_again_from_any_moment_of_a_stop(chain, delay):
    controller = character(chain())
    run_until(controller, "take-off", AHEAD)
    controller.step(time_to_landing(controller) + delay)
    asked = controller.time
    assert run_until(controller, "take-off", BACK).time - asked < 0.8


def test_a_tap_of_the_button_is_one_hop_on_the_spot_and_a_tap_of_the_stick_one_jump():
    rows = [Row(0.1, hop=True), Row(0.12), Row(3, AHEAD), Row(3.05)]
    first, second = (travel(up) for up, _ in play(character(), rows, 6).jumps)
    assert np.allclose(first, 0) and second[1] > 0.8


def test_the_right_stick_turns_it_on_the_spot_a_quarter_turn_a_jump():
    controller = character()
    jumps = play(controller, [Row(0, face=BACK)], 5).jumps
    assert np.allclose([down.heading for _, down in jumps], [np.pi / 2, np.pi])
    assert controller.position == pytest.approx((0, 0)) and controller.phase == "standing"


def test_it_lands_on_stepping_stones():
    controller = character()
    for stone in [(0.3, 0.6), (-0.3, 1.0), (-0.3, 0.4)]:
        stick = controller.stick_towards(stone)
        assert controller.landing_for(stick) == pytest.approx(stone)
        assert run_until(controller, "take-off", stick).target == pytest.approx(stone)


def test_one_long_step_is_the_same_as_many_short_ones():
    whole, parts = character().step(7.0, (0.6, 0.5)), play(character(), [Row(0, (0.6, 0.5))], 7)
    assert np.allclose(whole.positions, parts.positions[-1]) and len(whole.events) == len(parts.events) > 10


def test_reset_and_feel():
    controller = character(feel=Feel(reach=0.5, turn=0.5))
    controller.step(0.7, LEFT)
    controller.reset((5.0, -2.0), np.pi)
    assert np.allclose(
        balls(controller.body, controller.step(0.1).positions).mean(0)[::2], (5, -2), atol=1e-5
    )
    up = run_until(controller, "take-off", LEFT)
    assert np.allclose(travel(up), (character().longest_jump / 2, 0))
    assert up.target_heading == pytest.approx(0.75 * np.pi)


def test_foresight_answers_one_jump_later():
    rows = [Row(0, AHEAD), Row(1.5, LEFT)]
    turned = [
        [travel(up)[0] > 0.5 for up, _ in play(character(facing="fixed", foresight=late), rows, 5).jumps]
        for late in (False, True)
    ]
    assert turned[1].index(True) == turned[0].index(True) + 1


@needs_shared
@pytest.mark.parametrize(("mode", "broken"), [("foresight", []), ("warp", ["friction", "pressure_cm"])])
def test_the_audit_passes_the_papers_controller_and_fails_root_warping(mode, broken, tmp_path):
    recording = play(character(**{mode: True}), random_rows(1, 40), 40)
    write_motion(tmp_path / "run.bvh", recording.motion)
    assert audit(tmp_path / "run.bvh")["broken"] == broken


def test_modes_can_be_switched_at_any_moment():
    controller, rng, poses = character(), np.random.default_rng(0), []
    for row in random_rows(2, 120):
        controller.foresight, controller.warp = rng.random(2) < 0.4
        poses += [controller.step(1 / 60, *row[1:]).positions for _ in range(rng.integers(1, 50))]
    assert np.linalg.norm(np.diff(poses, axis=0), axis=2).max() < 0.25


def test_insight_agrees_with_the_poses():
    controller, mass, h = character(), bundled().body.mass, 1 / 600
    path, forces, speeds = [], [], []
    for _ in range(800):
        pose = controller.step(h, (0.4, 0.7))
        path.append(centre_of_mass(mass, pose.positions, pose.rotations))
        assert np.allclose(insight.centre_of_mass(controller), path[-1], atol=1e-4)
        forces.append(insight.ground_force(controller))
        speeds.append(insight.velocity(controller))
        for event in pose.events:
            assert event.impulse == pytest.approx(mass.masses.sum() * np.linalg.norm(speeds[-1]), rel=0.02)
            spin, arc = insight.angular_momentum(controller), insight.arc(controller, 400)
        if controller.phase == "flying":
            assert np.linalg.norm(arc - path[-1], axis=1).min() < 0.005
            assert np.allclose(insight.angular_momentum(controller), spin, atol=0.04)
    assert np.allclose(np.cumsum(speeds, 0)[-1] * h, path[-1] - path[0], atol=0.01)
    assert np.allclose((np.mean(forces, 0) - (0, 1, 0)) * GRAVITY * 800 * h, speeds[-1], atol=0.15)


@pytest.mark.parametrize(("facing", "count"), [("fixed", 16), ("travel", 64)])
def test_ghosts_average_to_the_character(facing, count):
    controller = character(facing=facing)
    run_until(controller, "take-off", (0.3, 0.6))
    pose = controller.step(time_to_landing(controller) + 0.15, (-0.5, 0.2), AHEAD)
    ghosts = insight.ghosts(controller, most=64)
    assert len(ghosts) == count and sum(ghost.weight for ghost in ghosts) == pytest.approx(1)
    assert np.allclose(sum(g.weight * np.array(g.landing) for g in ghosts), controller.target, atol=1e-6)
    assert np.abs(sum(g.weight * g.positions for g in ghosts) - pose.positions).max() < 0.1


@pytest.mark.parametrize(
    "step", [(-1,), (np.nan,), (np.inf,), (0.1, (np.nan, 0)), (0.1, (1, 2, 3)), (0.1, "up")]
)
@pytest.mark.parametrize("foresight", [False, True])
def test_bad_input_is_refused_and_harms_nothing(step, foresight):
    controller, untouched = character(foresight=foresight), character(foresight=foresight)
    with pytest.raises(InputError):
        controller.step(*step)
    assert np.array_equal(controller.step(1, AHEAD).positions, untouched.step(1, AHEAD).positions)
