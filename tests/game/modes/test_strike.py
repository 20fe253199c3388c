from itertools import product

import numpy as np
import pytest

from game.input.controls import Action, Controls, tap
from game.modes import mode_class
from game.modes.strike.ball import RADIUS
from game.modes.strike.grounds import NET_HEIGHT, NET_Z
from game.modes.strike.rules import BALLS
from game.modes.strike.signs import draw_samples
from game.modes.venue import Venue
from game.render.scene import Mark, Scene
from precompute.io.formats.motion_files import write_motion
from solver.body import rotations as rot
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion
from tests.game.harness import VirtualPad, open_game, play_by_pad
from tests.support import audit, needs_shared

both = pytest.mark.parametrize("name", ["volley", "header"])
# The middle of the palm and of the forehead, in the joint's frame, and the way each faces.
SKIN = {
    "volley": ("RightHand", (-0.09, -0.02, 0), (0, -1, 0)),
    "header": ("Head", (0, 0.14, 0.108), (0, 0.6, 0.8)),
}


def gap_to_ball(name, body, positions, rotations, ball):
    """From the palm or forehead to the point of the ball that it should touch."""
    joint, offset, normal = SKIN[name]
    joint = body.skeleton.index(joint)
    skin = positions[joint] + rot.rotate(rotations[joint], offset)
    return np.linalg.norm(skin - (ball - RADIUS * rot.rotate(rotations[joint], normal)))


def play(mode, until, fps=60, pilot=None):
    while not until():
        mode.step(1 / fps, {0: pilot or mode.autopilot()})
        assert mode.time < 120
        yield mode.figures()[0]


def run(mode, until, **how):
    return list(play(mode, until, **how))


@both
def test_a_gamepad_plays_to_a_score_with_the_ball_met_within_2_cm(name, tmp_path):
    with open_game(tmp_path, mode=name) as game, VirtualPad() as pad:
        mode = game.round.mode
        play_by_pad(game, pad, 5, until=lambda: mode.rally)
        contact = mode.rally.shot
        play_by_pad(game, pad, 2, until=lambda: mode.time > contact.time - 1 / 60)
        game.update(contact.time - mode.time)
        assert mode.time == pytest.approx(contact.time)
        assert gap_to_ball(name, *mode.figures()[0][:3], contact.place) < 0.02
        play_by_pad(game, pad, 2, until=lambda: mode.score)
        assert mode.score == 100
        assert max(pad.rumbles) > 0.5


@both
def test_the_pose_is_continuous_into_the_jump_and_out_of_it(name):
    mode = mode_class(name)(Venue())

    def moved(controls):
        before = mode.figures()[0].positions
        mode.step(2e-6, {0: controls})
        mode.step(2e-6, {0: Controls()})
        return np.abs(mode.figures()[0].positions - before).max()

    mode.step(1.0, {0: Controls(move=(0.3, 0.3))})
    assert moved(tap(Action.HOP)) < 1e-5 and mode.striker.jump
    mode.step(mode.striker.jump.track.times[-1] - mode.striker.clock - 1e-6, {0: Controls()})
    assert moved(Controls()) < 1e-5 and not mode.striker.jump


@both
def test_the_ball_is_met_wherever_the_player_picks(name):
    mode = mode_class(name)(Venue())
    reach = mode.reach
    assert (np.diff(reach.box, axis=0) > (0.9, 0.15, 0.35)).all()
    for shares in product(np.linspace(0, 1, 5), repeat=3):
        ball = reach.box[0] + shares * (reach.box[1] - reach.box[0])
        jump = reach.jump_to(ball)
        assert gap_to_ball(name, reach.body, *reach.pose(jump, jump.contact_time)[:2], ball) < 0.002


@both
def test_the_figure_on_screen_touches_the_ball_on_screen(name):
    mode = mode_class(name)(Venue())
    run(mode, lambda: mode.rally)
    mode.step(mode.rally.shot.time - mode.time, {0: Controls()})
    mode.draw(scene := Scene())
    (ball,) = [prop for prop in scene.props if prop.shape == mode.shape]
    figure = mode.figures()[0]
    assert figure.airborne
    assert gap_to_ball(name, *figure[:3], ball.position) < 0.002


@both
def test_a_round_has_no_pop_and_no_slide(name):
    mode = mode_class(name)(Venue())
    jumping, figures = [], []
    for figure in play(mode, lambda: mode.outcome):
        figures.append(figure)
        jumping.append(mode.striker.jump is not None)
    assert mode.outcome == f"{BALLS} of {BALLS} on target"
    assert mode.score == 100 * BALLS + 10 * sum(range(BALLS))
    positions = np.array([figure.positions for figure in figures])
    steps = np.linalg.norm(np.diff(positions, axis=0), axis=-1)
    seams = np.flatnonzero(np.diff(jumping))
    assert len(seams) >= 2 * BALLS - 1
    assert max(steps[seam - 1 : seam + 1].max() for seam in seams) < 0.005
    grounded = ~np.array([figure.airborne for figure in figures])
    balls = [leg.ball for leg in mode.reach.body.humanoid.legs]
    assert steps[grounded[1:] & grounded[:-1]][:, balls].max() < 0.001


@both
@pytest.mark.parametrize("fps", [8, 144])
def test_the_first_ball_scores_at_any_frame_rate(name, fps):
    mode = mode_class(name)(Venue())
    run(mode, lambda: mode.status.startswith("Ball 2") and mode.striker.ready, fps=fps)
    feet = mode.figures()[0].positions[[leg.ball for leg in mode.reach.body.humanoid.legs]]
    assert mode.score == 100
    assert np.linalg.norm(feet.mean(0)[::2]) < 0.005


@both
def test_a_round_left_alone_ends_with_nothing_on_target(name):
    mode = mode_class(name)(Venue())
    run(mode, lambda: mode.outcome, fps=10, pilot=Controls())
    assert mode.outcome == f"0 of {BALLS} on target"
    assert mode.score < 50


@both
def test_the_stick_moves_the_contact_point_as_the_screen_shows_it(name):
    venue = Venue()
    mode = mode_class(name)(venue)
    venue.camera.snap(mode.focus())
    contact, shot = mode.aim.contact, mode.aim.shot
    mode.step(0.2, {0: Controls(move=(1.0, 0.0)).in_world(venue.camera)})
    for before, after in ((contact, mode.aim.contact), (shot, mode.aim.shot)):
        assert np.allclose(before[1:], after[1:])
        assert np.diff(venue.camera.project([before, after], (1280, 720))[:, 0]) > 5


def test_an_early_call_is_remembered():
    mode = mode_class("volley")(Venue())
    run(mode, lambda: mode.status.startswith("Ball 2"))
    assert not mode.striker.ready
    mode.step(0.01, {0: tap(Action.HOP)})
    called = mode.time
    run(mode, lambda: mode.rally, pilot=Controls())
    assert mode.time - called < 4


def test_every_spike_clears_the_net_and_the_athlete_keeps_off_it():
    mode = mode_class("volley")(Venue())
    for cursor in product((0, 1), repeat=2):
        mode.aim.cursor = np.array(cursor) + 0.0
        contact = np.array([mode.aim.contact[0], mode.reach.box[0, 1], mode.aim.contact[2]])
        seconds, shot = mode.flight_time(contact, mode.aim.shot), mode.aim.shot
        share = (NET_Z - contact[2]) / (shot[2] - contact[2])
        height = contact[1] + share * (shot[1] - contact[1]) + 9.81 / 2 * seconds**2 * share * (1 - share)
        assert height > NET_HEIGHT + RADIUS
        jump = mode.reach.jump_to(contact)
        assert max(mode.reach.pose(jump, time).positions[:, 2].max() for time in jump.track.times) < NET_Z


def test_samples_are_as_bright_as_their_weights():
    mode = mode_class("volley")(Venue())
    jump = mode.reach.jump_to(mode.reach.box.T @ (0.3, 0.7))
    draw_samples(scene := Scene(), mode.reach, jump)
    opacities = np.array([marker.colour[3] for marker in scene.markers if marker.mark != Mark.SHADOW])
    lit = opacities - opacities.min()
    assert len(opacities) == 27
    assert np.allclose(lit[jump.mix.samples] / lit.sum(), jump.mix.weights)
    assert sum(sample.weight for sample in mode.samples()) == pytest.approx(1)


@needs_shared
@both
def test_a_whole_round_passes_the_audit(name, tmp_path):
    mode = mode_class(name)(Venue())
    figures, skeleton = run(mode, lambda: mode.outcome), mode.reach.body.skeleton
    roots = np.array([figure.positions[0] for figure in figures])
    rotations = local_rotations(skeleton, np.array([figure.rotations for figure in figures]))
    write_motion(tmp_path / "round.bvh", Motion(skeleton, 60, roots, rotations))
    assert audit(tmp_path / "round.bvh")["broken"] == []
