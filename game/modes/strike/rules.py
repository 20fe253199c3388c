"""The round that volley and header share: aim, call for the ball, strike it, and score."""

import cmath
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from game.input.controls import Action, Controls, Stick, tap
from game.modes.base import Figure, Mode, Sample
from game.modes.stage import Stage, bundled_family
from game.modes.strike import signs
from game.modes.strike.aiming import Aim, Pitch
from game.modes.strike.ball import RADIUS, Arc, Ball
from game.modes.strike.rally import SERVE_SECONDS, Rally, Verdict
from game.modes.strike.reach import Reach, Touch
from game.modes.strike.striker import Striker
from game.render import palette
from game.render.palette import faded
from game.render.scene import Character, Prop, Scene, Shape, Vector
from solver.body.arrays import Floats

BALLS = 8
BULLSEYE = 0.4  # of the target's radius
_PATIENCE = 8.0  # s that the machine waits for a call
_WARNING = 3.0  # s of that for which the clock shows
_AFTERGLOW = 0.9  # s from a ball's arrival to the next aim
_BALL_LIFE = 2.2  # s from its arrival until it has shrunk away


class View(NamedTuple):
    """The camera's first place. The stick is turned by `yaw`, so that from there it runs along the pitch."""

    yaw: float
    pitch: float
    distance: float
    focus: tuple[float, float, float]


def _turned(stick: Stick, angle: float) -> Stick:
    turned = complex(*stick) * cmath.rect(1, -angle)
    return turned.real, turned.imag


class Strike(Mode):
    """A subclass gives the sport: its family, where the body meets the ball, the pitch and the scoring."""

    family: ClassVar[str]
    touch: ClassVar[Touch]
    pitch: ClassVar[Pitch]
    launcher: ClassVar[Floats]
    shape: ClassVar[Shape]
    sound: ClassVar[str]
    view: ClassVar[View]

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        stage.camera.yaw, stage.camera.pitch, stage.camera.distance = self.view[:3]
        self.reach = Reach(bundled_family(self.family), self.touch)
        self.striker = Striker(self.reach, stage)
        self.time = 0.0
        self.rally: Rally | None = None
        self._ball: Ball | None = None
        self._served = self._hits = self._streak = 0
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
        stick = _turned(self.aim.stick_to_target, self.view.yaw)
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
            self._draw_plan(scene, self.rally or self._planned())
        if self._ball and (size := min(1.0, 3 * (self._arrival + _BALL_LIFE - self.time))) > 0:
            place, turn = self._ball.at(self.time), self._ball.rotation(self.time)
            scene.props.append(Prop(self.shape, place, (2 * RADIUS * size,) * 3, rotation=turn))

    def _draw_plan(self, scene: Scene, rally: Rally) -> None:
        serve, shot, arrival = rally
        if self.time < shot.time:
            signs.draw_arc(
                scene, serve, (max(serve.time, self.time), shot.time), faded(palette.CREAM, 0.8), 0.16
            )
            signs.draw_contact(scene, shot.place, self.stage.camera.axes[:2])
        signs.draw_arc(scene, shot, (max(shot.time, self.time), arrival), faded(palette.CREAM, 0.8), 0.16)
        signs.draw_arc(scene, shot, (max(shot.time, self.time - 0.25), min(self.time, arrival)), palette.GOLD)
        if not self.rally:
            pose = self.reach.pose(self.aim.jump, self.aim.jump.contact_time)
            scene.characters.append(
                Character(self.reach.body, pose.positions, pose.world, palette.CREAM, 0.4)
            )

    def _next_aim(self) -> None:
        self.rally = None
        if self._served == BALLS:
            self.outcome = f"{self._hits} of {BALLS} on target"
            return
        self.aim = Aim(self.reach, self.pitch, self.stage.random, self._served / (BALLS - 1))
        self.status, self._deadline = f"Ball {self._served + 1} of {BALLS}", self.time + _PATIENCE

    def _take_aim(self, dt: float, controls: Controls) -> None:
        self.aim.step(dt, _turned(controls.move, -self.view.yaw))
        if Action.HOP in controls.pressed and not self.aim.called:
            self.aim.called = True
            self.stage.sound("select")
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
            self.stage.sound("bounce", 0.7, -5)
        if before < rally.shot.time <= self.time:
            self.stage.sound(self.sound)
            self.stage.rumble(0.9)
        if before < rally.arrival <= self.time:
            self._award(self.judge(rally, self.aim.miss))
        if self.time >= rally.arrival + _AFTERGLOW:
            self._next_aim()

    def _award(self, verdict: Verdict) -> None:
        """Each ball on target in a row adds 10 to the next."""
        on_target, place = verdict.points > 0 and self.aim.miss <= 1, self.aim.shot
        points = verdict.points + 10 * self._streak * on_target
        self._ball, self.score = verdict.ball, self.score + points
        self._hits, self._streak = self._hits + on_target, (self._streak + 1) * on_target
        words = f"{verdict.words} +{points}" if points else verdict.words
        self.stage.call_out(words, place + np.array([0, 0.6, 0]), palette.GOLD if points else palette.MIST)
        self.stage.sound("point" if points else "miss", semitones=min(self._streak, 7))
        if on_target and self.aim.miss <= BULLSEYE:
            self.stage.sound("cheer")
            self.stage.dust.confetti(place)
