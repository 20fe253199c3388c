"""Walks and runs are measured, however they were cut."""

import numpy as np
import pytest

from precompute.clips.gait import find_gait
from precompute.clips.splicing import backwards, turned
from precompute.io.formats.motion_files import write_motion
from solver.body import rotations as rot
from tests import game_clips as made
from tests.support import SHARED, hangtime, needs_shared

CUTS = {
    "several laps, turned": lambda one, many: turned(made.body(), many[5:], 2.0),
    "one lap": lambda one, many: one,
    "in place": lambda one, many: made.in_place(one),
    "in place, with no repeated frame": lambda one, many: made.in_place(one)[:-1],
    "a lap and a bit": lambda one, many: many[3 : len(one) + 6],
}


@pytest.mark.parametrize("cut", CUTS)
@pytest.mark.parametrize(("kind", "speed"), [("walk", 1.3), ("run", 3.4), ("run", 6.0)])
def test_speed_cadence_and_one_clean_cycle(kind, speed, cut):
    (one, draft), (many, _) = made.move(kind, speed), made.move(kind, speed, 3)
    gait = find_gait(made.body(), CUTS[cut](one, many))
    assert (gait.kind, gait.in_place, gait.forwards) == (kind, "in place" in cut, True)
    assert gait.speed == pytest.approx(draft.speed * draft.durations.sum() / one.times[-1], rel=0.06)
    assert gait.period == pytest.approx(one.times[-1], rel=0.03)
    first, second = draft.durations[:2] / draft.durations.sum()
    assert gait.share_down == pytest.approx(first if kind == "run" else 2 * first + second, abs=0.09)
    assert gait.contacts[0, 0] and not gait.contacts[-1, 0]
    assert rot.angle_between(gait.cycle.rotations[0], gait.cycle.rotations[-1]).max() < 1e-4
    assert np.allclose(np.diff(gait.cycle.root_positions[[0, -1]], axis=0), [0, 0, gait.speed * gait.period])


def test_a_jump_or_an_idle_is_no_gait_and_a_backward_walk_says_so():
    assert find_gait(made.body(), made.jump()[0]) is None
    assert find_gait(made.body(), made.idle()) is None
    assert not find_gait(made.body(), backwards(made.move("walk", 1.3, 3)[0])).forwards


def test_inspect_describes_a_run_and_play_says_which_flag_keeps_it(tmp_path):
    write_motion(path := tmp_path / "run.bvh", made.in_place(made.move("run", 3.4)[0]))
    said = hangtime("inspect", path).out
    assert "a run at 3." in said and "in place" in said and "2 steps" in said and "no jump" not in said
    status, _, advice = hangtime("play", "--clip", path, "--headless", "--seconds", 1)
    assert status == 2 and "play --run" in advice


@needs_shared
@pytest.mark.parametrize(
    ("name", "kind", "speed", "cadence"),  # as the independent audit measures them
    [
        ("35_02", "walk", 1.24, 1.66),
        ("16_21", "walk", 1.7, 2.05),
        ("02_03", "run", 2.54, 2.52),
        ("35_17", "run", 3.16, 2.61),
    ],
)
def test_captures(name, kind, speed, cadence):
    gait = hangtime("inspect", SHARED / "data/moves" / f"{name}.bvh", "--json").json["gait"]
    assert (gait["kind"], gait["in_place"]) == (kind, False)
    assert (gait["speed_m_s"], gait["steps_per_s"]) == pytest.approx((speed, cadence), rel=0.08)
