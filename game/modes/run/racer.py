"""One player's run over a course."""

from game.courses.course import Course
from game.input.controls import Action, Controls
from game.modes.run.places import beside
from game.modes.run.player import Player
from game.modes.venue import Venue
from game.storage.ghosts import GhostRecorder

_LANES = (0.0, -1.2, 1.2, -2.2)  # metres to the left of the line
_BEHIND_START = 1.2
_LOST_BELOW = 2.4  # metres under the route


class Racer:
    """clock: seconds; it starts with the first move. splits: the clock at each gate after the start."""

    def __init__(self, venue: Venue, course: Course, number: int) -> None:
        self._course = course
        self._lane = _LANES[number]
        self.splits: list[float] = []
        self.clock = 0.0
        self.started = False
        self.falls = 0
        self.player = Player(venue, course.terrain, number, *self._restart_place())
        self.player.chase.turn_half_life = course.camera_turn
        self.place = course.route.locate(self.player.centre, course.gates[0])
        self.recorder = GhostRecorder(self.player.figure.body.skeleton)

    @property
    def finished(self) -> bool:
        return len(self.splits) == len(self._course.gates) - 1

    @property
    def share(self) -> float:
        """Of the course that lies behind it."""
        gates = self._course.gates
        return min(max((self.place.progress - gates[0]) / (gates[-1] - gates[0]), 0.0), 1.0)

    def step(self, dt: float, controls: Controls) -> bool:
        """Returns whether it passed a gate."""
        player = self.player
        self.started |= any(controls.move)
        player.step(dt, Controls() if self.finished else controls)
        before = self.place.progress
        self.place = self._course.route.locate(player.centre, before)
        if self.started and not self.finished:
            self.clock += dt
            self.recorder.watch(self.clock, player.figure.positions, player.figure.rotations)
            if Action.TRICK2 in controls.pressed:
                player.give_up()
        if (
            player.centre[1]
            < min(self.place.line.point(self.place.along)[1], player.footing[1]) - _LOST_BELOW
        ):
            player.fall()
        if player.needs_restart:
            self.falls += 1
            player.place(*self._restart_place())
            self.place = self._course.route.locate(player.centre, self._course.gates[len(self.splits)])
            return False
        player.aim_camera(dt, self._course.route.way(self.place))
        return not self.finished and player.down_for is None and self._passes_gate(before, dt)

    def _passes_gate(self, before: float, dt: float) -> bool:
        beyond = self.place.progress - self._course.gates[len(self.splits) + 1]
        if beyond < 0 or self.place.off > 4.0:
            return False
        self.splits.append(self.clock - dt * min(beyond / max(self.place.progress - before, 1e-9), 1.0))
        if self.finished:
            self.clock = self.splits[-1]
        return True

    def _restart_place(self) -> tuple[tuple[float, float, float], float]:
        line = self._course.route.main
        along = self._course.gates[len(self.splits)] - _BEHIND_START
        heading = line.heading(along)
        return beside(line.point(along), heading, self._lane), heading
