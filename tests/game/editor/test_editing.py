"""The first step, through the window: handles, fields and the timeline."""

import numpy as np
import pytest

from solver.spacetime.edit import Edit


def test_the_handles_move_raise_and_spin_a_landing_and_each_drag_is_one_undo(user):
    before = user.editor.performance.trajectory
    user.slide(2, (0.4, 0, 0.3))
    user.spin(2, 420)
    user.drag_by("raise 2", 0, -20)
    x, y, z = user.edit.moves[2]
    assert (x, z) == pytest.approx((0.4, 0.3), abs=0.06) and 0.1 < y < 0.4
    assert np.degrees(user.edit.turns[2]) == pytest.approx(420, abs=8)
    after = user.editor.performance.trajectory
    assert after.anchors[2] - before.anchors[2] == pytest.approx((x, y, z))
    assert after.turns[2] == user.edit.turns[2]
    for _ in range(3):
        assert user.edit != Edit()
        user.press("ctrl+z")
    assert user.edit == Edit() and not user.editor.document.unsaved


def test_stages_on_one_spot_can_each_be_grabbed_and_escape_abandons_a_drag(user):
    user.click("move 0")
    assert user.editor.stage == 0 and user.edit == Edit()
    start = user.find("move 1")
    user.drag(start, start + np.array([40, 0]), let_go=False)
    assert list(user.edit.moves) == [1]
    user.press("escape")
    user.point(start + np.array([60, 0]))
    user.hold(False)
    assert user.edit == Edit() and not user.editor.document.can_undo


def test_a_flights_handle_sets_its_height_keeping_gravity_or_timing(user):
    before = user.editor.performance
    user.drag_by("apex 1", 0, -24)
    apex, higher = user.edit.apexes[1], user.editor.performance
    takeoff, touchdown = before.flights[1]
    captured = user.editor.document.source.seed.nodes.com[takeoff:touchdown, 1].max()
    assert apex > 0.1 and higher.top(1)[1] - captured == pytest.approx(apex, abs=0.02)
    assert higher.duration > before.duration + 0.05
    user.click("Timing")
    user.settle()
    assert user.editor.performance.duration == pytest.approx(before.duration)
    assert user.editor.performance.trajectory.gravity[1] > 12


def test_an_impossible_edit_says_why_and_keeps_both_the_edit_and_the_last_motion(user):
    user.click("##move X")
    user.enter("5")
    assert user.edit.moves == {2: (5, 0, 0)} and user.sees("superhuman") and user.sees("needs a friction")
    user.click("##apex 1")
    user.enter("-3")
    assert user.sees("would not leave the ground") and user.edit.apexes == {1: -3}
    assert user.editor.answer.solved.edit.moves == {2: (5, 0, 0)}
    user.click("Export")
    user.enter("out.bvh")
    assert user.editor.message.bad and not user.editor.document.recipe.clip.with_name("out.bvh").exists()
    user.click("Undo")
    user.settle()
    assert user.edit == Edit(moves={2: (5, 0, 0)}) and not user.editor.answer.failure


def test_the_timeline_plays_scrubs_and_loops(user):
    playhead, duration = user.editor.playhead, user.editor.performance.duration
    user.click("scrub")
    assert not playhead.playing
    assert user.editor.performance.time_at(playhead.node) == pytest.approx(duration / 2, abs=0.02)
    user.press("space")
    user.wait(1, dt=duration)
    assert playhead.playing and playhead.node == 0
    user.click("##loop")
    user.wait(1, dt=duration)
    assert not playhead.playing and user.editor.performance.time_at(playhead.node) == duration


def test_boundaries_and_the_range_are_dragged_and_the_edit_follows_its_stage(user):
    document = user.editor.document
    found = document.source.flights
    document.edit = Edit(moves={2: (0.3, 0, 0)}, apexes={0: 0.1})
    user.drag_by("boundary 3", -9, 0)
    assert document.source.flights[0] == found[0] and 1 <= found[1][1] - document.source.flights[1][1] <= 5
    placed = document.source.flights[1]

    between = (user.find("boundary 1") + user.find("boundary 2")) / 2
    user.drag("range start", between)
    assert document.source.flights == [placed] and user.edit == Edit(moves={1: (0.3, 0, 0)})
    kept = user.editor.work
    user.drag("range stop", user.find("range start"))
    assert user.editor.message.bad and user.editor.work == kept
    user.press("ctrl+z")
    user.press("ctrl+z")
    assert document.source.flights == found and user.edit.apexes == {0: 0.1}
    user.click("Landing 2")
    user.press("ctrl+y")
    user.press("ctrl+y")
    assert user.editor.work == kept and user.editor.stage == 1


def test_the_frames_and_the_frame_rate_are_typed(user):
    document = user.editor.document
    user.click("##end frame")
    user.press("ctrl+a")
    user.enter("80")
    assert document.recipe.frames == slice(0, 80) and len(document.source.flights) == 1
    user.click("##frame rate")
    user.press("ctrl+a")
    user.enter("120")
    assert document.source.fps == 120
    user.click("Looks like 60 fps")
    user.settle()
    assert document.source.fps == 60 and not user.sees("Looks like")
