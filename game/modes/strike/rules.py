"""The round that volley and header share: aim, call for the ball, strike it, and score."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar

import numpy as np

from game.input.controls import Action, Controls, tap
from game.modes.base import Figure, Mode, Sample
from game.modes.strike import signs
from game.modes.strike.aiming import Aim, Pitch
from game.modes.strike.ball import RADIUS, Arc, Ball
from game.modes.strike.rally import SERVE_SECONDS, Rally, Verdict
from game.modes.strike.reach import Reach, Touch
from game.modes.strike.striker import Striker
from game.modes.strike.tally import BULLSEYE, Tally
from game.modes.strike.view import View
from game.modes.venue import Venue, bundled_family
from game.render.scene import Prop, Scene, Shape, Vector
from solver.body.arrays import Floats

BALLS = 8
_PATIENCE = 8.0  # s that the machine waits for a call
_WARNING = 3.0  # s of that for which the clock shows
_AFTERGLOW = 0.9  # s from a ball's arrival to the next aim
_BALL_LIFE = 2.2  # s from its arrival until it has shrunk away


class Strike(Mode):
    """A subclass gives the sport: its family, where the body meets the ball, the pitch and the scoring."""

    family: ClassVar[str]
    touch: ClassVar[Touch]
    pitch: ClassVar[Pitch]
    launcher: ClassVar[Floats]
    shape: ClassVar[Shape]
    sound: ClassVar[str]
    view: ClassVar[View]

    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        venue.camera.yaw, venue.camera.pitch, venue.camera.distance = self.view[:3]
        self.reach = Reach(bundled_family(self.family), self.touch)
        self.striker = Striker(self.reach, venue)
        self.time = 0.0
        self.rally: Rally | None = None
        self._ball: Ball | None = None
        self._served, self._tally = 0, Tally(venue)
        self._arrival = 0.0
        self._next_aim()
        self._machine = signs.launcher_props(self._planned().serve)

    @abstractmethod
    def flight_time(self, contact: Floats, shot: Floats) -> float:
        """Seconds from the contact point to the pitch."""

    @abstractmethod
    def judge(self, rally: Rally, miss: float) -> Verdict:
        """At the ball's arrival, `miss` radii from the target's centre."""

    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        before, self.time = self.time, self.time + dt
        self.striker.step(dt)
        if self.rally:
            self._follow(self.rally, before)
        elif not self.outcome:
            self._take_aim(dt, controls[0])

    def figures(self) -> Sequence[Figure]:
        return [self.striker.figure]

    def focus(self) -> Vector:
        return np.asarray(self.view.focus + self.striker.figure.positions[0] * (0.4, 0.15, 0.4))

    def autopilot(self) -> Controls:
        if self.rally or self.aim.called:
            return Controls()
        stick = self.view.in_world(self.aim.stick_to_target)
        sure = self.striker.ready and self.aim.miss < 0.8 * BULLSEYE
        return tap(Action.HOP, move=stick) if sure else Controls(stick)

    def samples(self) -> Sequence[Sample]:
        if jump := self.striker.jump:
            return self.reach.samples(jump, self.striker.clock)
        return self.reach.samples(self.aim.jump, self.aim.jump.contact_time)

    def draw(self, scene: Scene) -> None:
        scene.props += self._machine
        signs.draw_samples(scene, self.reach, self.aim.jump)
        if not self.outcome:
            signs.draw_rally(scene, self.rally or self._planned(), self.time, self.venue.camera.axes[:2])
        if not (self.outcome or self.rally):
            signs.draw_ghost(scene, self.reach, self.aim.jump)
        if self._ball and (size := min(1.0, 3 * (self._arrival + _BALL_LIFE - self.time))) > 0:
            place, turn = self._ball.at(self.time), self._ball.rotation(self.time)
            scene.props.append(Prop(self.shape, place, (2 * RADIUS * size,) * 3, rotation=turn))

    def _next_aim(self) -> None:
        self.rally = None
        if self._served == BALLS:
            self.outcome = f"{self._tally.hits} of {BALLS} on target"
            return
        self.aim = Aim(self.reach, self.pitch, self.venue.random, self._served / (BALLS - 1))
        self.status, self._deadline = f"Ball {self._served + 1} of {BALLS}", self.time + _PATIENCE

    def _take_aim(self, dt: float, controls: Controls) -> None:
        self.aim.step(dt, self.view.on_pitch(controls.move))
        if Action.HOP in controls.pressed and not self.aim.called:
            self.aim.called = True
            self.venue.sound("select")
        left = 0.0 if self.aim.called else self._deadline - self.time
        self.time_left = left if 0 < left <= _WARNING else None
        if self.striker.ready and left <= 0:
            self.rally = self._planned()
            self._ball, self._arrival, self._served = self.rally.ball, self.rally.arrival, self._served + 1
            self.striker.begin(self.aim.jump)

    def _planned(self) -> Rally:
        """The rally that would follow if the athlete began now."""
        contact, shot, when = self.aim.contact, self.aim.shot, self.time + self.aim.jump.contact_time
        seconds = self.flight_time(contact, shot)
        serve = Arc.between(when - SERVE_SECONDS, self.launcher, contact, SERVE_SECONDS)
        return Rally(serve, Arc.between(when, contact, shot, seconds), when + seconds)

    def _follow(self, rally: Rally, before: float) -> None:
        if before < rally.serve.time <= self.time:
            self.venue.sound("bounce", 0.7, -5)
        if before < rally.shot.time <= self.time:
            self.venue.sound(self.sound)
            self.venue.rumble(0.9)
        if before < rally.arrival <= self.time:
            verdict = self.judge(rally, self.aim.miss)
            self._ball = verdict.ball
            self.score += self._tally.award(verdict, self.aim)
        if self.time >= rally.arrival + _AFTERGLOW:
            self._next_aim()
