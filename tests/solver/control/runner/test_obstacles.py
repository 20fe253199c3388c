"""Each kind of obstacle, generated levels that mix them, and random play among clutter."""

import numpy as np
import pytest

from precompute.levels.solids import Solids
from tests.generated_levels import cluttered_level
from tests.running import FPS, RandomPlayer, athlete, audit, can_leave, cross_course, faults, record, roam
from tests.support import needs_shared

pytestmark = needs_shared
TURN = 0.7  # of every level, so that nothing lies along an axis
ACROSS = (-12, 12)
WALK, SPRINT = 1.3, 6.0


class Approach:
    """A deck that ends at z = 0, in a frame of its own. Tests add what lies beyond."""

    def __init__(self):
        self.solids = Solids((3, 1, -2), TURN)
        self.solids.box(ACROSS, (-4, 0), (-14, 0))

    def deck(self, at):
        self.solids.at(at).box(ACROSS, (-4, 0), (0, 14))
        self.end = at
        return self

    def local(self, points):
        axes = self.solids.to_world(np.eye(3)) - self.solids.position
        return (np.asarray(points) - self.solids.position) @ axes.T

    def run(self, speed, angle=0.0, lips=(), notice=0.0, start=None, seconds=14, hold=0.4):
        """Straight on until 3 m past the far deck's edge. It presses `notice` metres before each lip."""
        start = start or (3 if speed < 2 else 9)
        position = self.solids.to_world((-start * np.tan(angle), 0, -start))
        self.character = athlete(self.solids, position=position, heading=TURN + angle)
        stick = speed / 6 * np.sin(TURN + angle), speed / 6 * np.cos(TURN + angle)
        lips = list(lips)
        release = -1.0

        def player(time, character):
            nonlocal release
            if lips and self.local(character.position)[2] > lips[0] - notice and time > release + 0.03:
                lips.pop(0)
                release = time + hold
            return stick, time < release

        def has_crossed(character):
            return hasattr(self, "end") and self.local(character.position)[2] > self.end[2] + 3

        return record(self.character, player, seconds, until=has_crossed)

    def crosses(self, *arguments, **options):
        run = self.run(*arguments, **options)
        _, height, distance = self.local(run.positions[-1])
        assert distance > self.end[2] + 3 and height == pytest.approx(self.end[1], abs=1e-3)
        assert not run.of_kind("fall")
        assert faults(run, self.solids) == {}
        return run

    def stops(self, *arguments, **options):
        run = self.run(*arguments, seconds=7, **options)
        _, height, distance = self.local(run.positions[-1])
        assert -1.2 < distance < 0.2 and abs(height) < 0.2
        assert run.speeds[-FPS:].max() < 0.1 and not run.of_kind("take-off")
        assert faults(run, self.solids) == {}
        assert can_leave(self.character)


@pytest.mark.parametrize("speed", [WALK, SPRINT])
@pytest.mark.parametrize(("riser", "angle"), [(0.2, 0), (-0.2, 0), (0.17, 0.5), (-0.17, 0.5)])
def test_stairs(speed, riser, angle):
    level = Approach()
    run = level.deck(level.solids.stairs(ACROSS, 8, riser, 0.26)).crosses(speed, angle)
    heights = level.local([event.position for event in run.of_kind("footfall")])[:, 1] / riser
    assert np.abs(heights - heights.round()).max() < 0.01


@pytest.mark.parametrize("speed", [WALK, SPRINT])
@pytest.mark.parametrize(("degrees", "angle"), [(20, 0), (-20, 0), (20, 0.6), (-20, 0.6)])
def test_slopes(speed, degrees, angle):
    level = Approach()
    level.deck(level.solids.ramp(ACROSS, 4, 4 * np.tan(np.radians(degrees)))).crosses(speed, angle)


@pytest.mark.parametrize("speed", [WALK, SPRINT])
@pytest.mark.parametrize(("height", "angle"), [(0.15, 0), (-0.15, 0), (0.2, 0.7), (-0.2, 0.7)])
def test_kerbs(speed, height, angle):
    Approach().deck((0, height, 0)).crosses(speed, angle)


@pytest.mark.parametrize("notice", [2.5, 1.2, 0.3])
@pytest.mark.parametrize("width", [1, 2, 3])
def test_a_press_in_the_last_metres_takes_off_from_a_gaps_edge(width, notice):
    level = Approach().deck((0, 0, width))
    (take_off,) = level.crosses(SPRINT, lips=[0], notice=notice).of_kind("take-off")
    assert -0.7 < level.local(take_off.position)[2] < 0


@pytest.mark.parametrize(
    ("speed", "notice", "start"), [(SPRINT, 2.5, 9), (SPRINT, 0.8, 9), (WALK, 1, 3), (3, 1, 0.6)]
)
@pytest.mark.parametrize("height", [0.4, 0.6])
def test_boxes_from_a_run_and_from_standing(height, speed, notice, start):
    Approach().deck((0, height, 0)).crosses(speed, lips=[0], notice=notice, start=start)


@pytest.mark.parametrize("start", [7, 7.4, 7.8, 8.2])
def test_an_early_press_leaps_onto_a_box_and_a_late_one_does_not_dither(start):
    early = Approach().deck((0, 0.55, 0)).crosses(SPRINT, lips=[0], notice=2.3, start=start)
    assert [event.foot != "both" for event in early.of_kind("take-off")] == [True]
    level = Approach().deck((0, 0.55, 0))
    late = level.crosses(SPRINT, lips=[0], notice=1.1, start=start)
    (take_off,) = late.of_kind("take-off")
    assert take_off.time - late.first_time(level.local(late.positions)[:, 2] > -1.1) < 1.7


@pytest.mark.parametrize(("gap", "aside"), [(1.0, 0), (1.4, 0.2)])
def test_stones(gap, aside):
    level = Approach()
    pitch = gap + 0.5
    for stone in range(3):
        level.solids.at((aside * (-1) ** stone, 0, gap + stone * pitch)).box((-0.25, 0.25), (-4, 0), (0, 0.5))
    level.deck((0, 0, 3 * pitch + gap)).crosses(SPRINT, lips=pitch * np.arange(4), notice=0.6)


@pytest.mark.parametrize("depth", [0.6, 1.5])
def test_a_drop_lands_on_the_feet(depth):
    level = Approach().deck((0, -depth, 0))
    run = level.crosses(SPRINT)
    assert run.of_kind("touchdown")
    assert level.local(run.centres)[:, 1].min() + depth > 0.5


def test_it_slows_before_a_drop_that_has_a_wall_close_below():
    level = Approach()
    level.solids.at((0, -0.45, 0)).box(ACROSS, (-4, 0), (0, 14))
    level.solids.box(ACROSS, (-1, 0.2), (4.5, 6))
    run = level.run(SPRINT, start=12, seconds=8)
    assert run.speeds[-FPS:].max() < 0.1 and 3 < level.local(run.positions[-1])[2] < 4.3
    assert faults(run, level.solids) == {}


@pytest.mark.parametrize("start", [7, 7.3, 7.6, 7.9, 8.2])
@pytest.mark.parametrize(("riser", "tread"), [(0.16, 0.36), (0.185, 0.27)])
def test_a_run_up_stairs_keeps_the_rhythm_of_the_treads(riser, tread, start):
    level = Approach()
    run = level.deck(level.solids.stairs(ACROSS, 12, riser, tread)).crosses(SPRINT, start=start)
    stairs = (level.local([event.position for event in run.of_kind("footfall")])[:, 1] / riser).round()
    assert set(np.diff(stairs[(stairs > 0) & (stairs < 12)])) == {2}


@pytest.mark.parametrize("beyond", [(0, -3.5, 0), (0, 0, 2.5), (0, 0, 40)])
def test_running_off_a_ledge_without_a_press_falls_and_says_so_once(beyond):
    level = Approach()
    level.solids.at(beyond).box(ACROSS, (-4, 0), (0, 14))
    (fall,) = level.run(SPRINT).of_kind("fall")
    assert level.local(fall.position)[1] < 0 and fall.speed > 4
    assert "fall" not in [event.kind for event in level.character.step(5).events]
    level.character.place(level.solids.to_world((0, 0, -5)))
    assert level.character.grounded and can_leave(level.character)


def test_a_walk_stops_at_a_deep_edge():
    Approach().stops(WALK)


@pytest.mark.parametrize("speed", [WALK, SPRINT])
@pytest.mark.parametrize("kind", ["wall", "high box", "low ceiling", "steep slope"])
def test_it_stops_before_what_it_cannot_cross(kind, speed):
    level = Approach().deck((0, 0, 0))
    if kind == "steep slope":
        level.solids.ramp(ACROSS, 3, 3.5)
    else:
        level.solids.box(
            ACROSS, {"wall": (-1, 3), "high box": (-1, 1), "low ceiling": (1.4, 2)}[kind], (0, 2)
        )
    level.stops(speed)


@pytest.mark.parametrize("speed", [WALK, SPRINT])
def test_it_runs_along_a_wall_that_it_meets_at_an_angle(speed):
    level = Approach()
    level.solids.box((-12, 40), (-4, 0), (-14, 0))
    level.solids.box((-12, 40), (-1, 3), (0, 0.3))
    run = level.run(speed, angle=0.9, start=3, seconds=7)
    path = level.local(run.positions)
    assert path[-1, 0] - path[-FPS, 0] > 0.5 * speed and -1 < path[-1, 2] < 0
    assert faults(run, level.solids) == {}


@pytest.mark.parametrize("angle", [0.8, 0.9, 1.0, 1.1])
def test_a_walk_along_a_wall_never_halts(angle):
    level = Approach()
    level.solids.box((-12, 40), (-4, 0), (-14, 0))
    level.solids.box((-12, 40), (-1, 3), (0, 0.3))
    assert level.run(WALK, angle=angle, start=1, seconds=30).speeds[3 * FPS :].min() > 0.6


@pytest.mark.parametrize(("heights", "lengths"), [((-1, 4), (0, 1)), ((2.2, 3), (-14, 14))])
def test_a_jump_is_shortened_before_a_wall_and_under_a_ceiling(heights, lengths):
    level = Approach().deck((0, 0, 0))
    level.solids.box(ACROSS, heights, lengths)
    run = level.run(SPRINT, lips=[0], notice=3, seconds=5)
    assert run.of_kind("take-off")
    assert faults(run, level.solids) == {}


@pytest.mark.parametrize("speed", [3.4, SPRINT])
def test_a_pillar_beside_the_way_does_not_hide_the_wall_behind_it(speed):
    level = Approach().deck((0, 0, 0))
    level.solids.box(ACROSS, (-1, 3), (0, 2))
    level.solids.box((0.3, 0.8), (-1, 3), (-2.6, -2.1))
    level.stops(speed)


@pytest.mark.parametrize("start", [0.5, 0.85])
def test_a_tap_is_enough_for_a_box_from_standing(start):
    Approach().deck((0, 0.6, 0)).crosses(3, lips=[0], notice=1, start=start, hold=0.1)


def test_it_does_not_step_up_a_box_without_the_button():
    Approach().deck((0, 0.42, 0)).stops(WALK)


def test_no_plan_reads_what_an_earlier_one_left_in_its_scratch():
    runs = []
    for litter in (0, 1):
        player = RandomPlayer(3)

        def littering(time, character, player=player, litter=litter):
            troupe = character._core.runners.troupe
            for name in troupe.routes.dtype.names:
                troupe.routes[name] = litter
            for array in troupe.work.system:
                array[...] = litter
            return player(time)

        runs.append(record(athlete(cluttered_level(3), position=(0, 0, 0)), littering, 120))
    assert np.array_equal(runs[0].joints, runs[1].joints)


@pytest.mark.parametrize("seed", range(4))
def test_a_scripted_player_crosses_a_generated_level(seed):
    run, solids, has_finished = cross_course(seed)
    assert has_finished
    assert faults(run, solids) == {}


def test_random_input_among_clutter_never_enters_it_stands_on_air_or_sticks():
    solids = cluttered_level(0)
    run, stuck = roam(solids, 40)
    assert not stuck and not run.of_kind("fall")
    assert not {"inside_mm", "hover_mm"} & set(audit(run, solids)["broken"])


@pytest.mark.parametrize("seed", range(4))
def test_no_stumble_among_clutter_throws_the_body_up(seed):
    run = record(athlete(cluttered_level(seed), position=(0, 0, 0)), RandomPlayer(seed), 400)
    assert run.velocities[:, 1].max() < 4
    assert run.centres[:, 1].min() > 0.3
