"""Header: nod a cross past the keeper and into a ring in the goal."""

from collections.abc import Mapping

import numpy as np

from game.input.controls import Action, Controls
from game.modes.strike.aiming import Pitch
from game.modes.strike.grounds import GOAL_DEPTH, GOAL_Z, draw_pitch
from game.modes.strike.rally import Rally, Verdict
from game.modes.strike.reach import Touch
from game.modes.strike.rules import Strike
from game.modes.strike.signs import draw_ring
from game.modes.strike.striker import stick_to
from game.modes.strike.tally import BULLSEYE
from game.modes.strike.view import View
from game.modes.venue import Venue, bundled_family
from game.render import palette
from game.render.scene import Character, Scene, Shape
from solver.body.arrays import Floats
from solver.control.hop.controller import Controller

_SPEED = 12.0  # m/s
_KEEPER_Z = GOAL_Z - 0.25
_KEEPER_REACH = 0.4  # metres from the ball to the nearest joint
_TOO_LATE = 1.2  # metres by which the keeper falls short of a ball that is on target
_WRONG_SIDE = 0.7  # metres from the middle, away from the target, at which the keeper waits


class Header(Strike):
    prompts = (("move", "Pick where to meet the ball"), (Action.HOP, "Head it"))
    lesson = (
        "You pick the contact point. Inverse control finds the blend of 27 solved headers that puts the "
        "forehead there. Each one lies on the floor where it lands, as bright as its weight."
    )
    family, shape, sound = "header", Shape.FOOTBALL, "kick"
    touch = Touch("Head", (0.0, 0.14, 0.108), (0.0, 0.6, 0.8))
    pitch = Pitch(np.array([-2.7, 0.3, GOAL_Z]), np.array([[5.4, 0, 0], [0, 1.7, 0]]), 0.62)
    launcher = np.array([4.8, 1.1, 1.6])
    view = View(0.58, 0.2, 7.2, (-0.3, 1.0, 2.0))

    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        self._keeper = Controller(bundled_family("hop"), (0.0, _KEEPER_Z), np.pi)
        self._keeper.facing = "fixed"
        self._keeper_pose = self._keeper.step(0.0)

    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        """The keeper leaves the target's side open, and goes for the ball only once it is struck."""
        super().step(dt, controls)
        struck = self.rally and self.time > self.rally.shot.time - 0.2
        side = np.sign(self.aim.target[0])
        x = self.aim.shot[0] - side * _TOO_LATE * (self.aim.miss <= 1) if struck else -side * _WRONG_SIDE
        self._keeper_pose = self._keeper.step(dt, stick_to(self._keeper, (x, _KEEPER_Z)))

    def flight_time(self, contact: Floats, shot: Floats) -> float:
        return float(np.linalg.norm(shot - contact)) / _SPEED

    def judge(self, rally: Rally, miss: float) -> Verdict:
        crossing = rally.shot.later(rally.arrival)
        gap = np.linalg.norm(self._keeper_pose.positions - crossing.place, axis=1).min()
        if miss > 1 and gap < _KEEPER_REACH:
            self.venue.sound("bounce")
            return Verdict("Saved", 0, rally.ball.then(crossing.deflected((0.3, 0.3, -0.35))).bouncing())
        caught = crossing.later(min(crossing.landing_time, rally.arrival + 0.5 * GOAL_DEPTH / _SPEED))
        words, points = ("Perfect!", 100) if miss <= BULLSEYE else ("Goal!", 50 if miss <= 1 else 10)
        return Verdict(words, points, rally.ball.then(caught.deflected((0.03, 0.1, 0.04))).bouncing())

    def draw(self, scene: Scene) -> None:
        draw_pitch(scene)
        super().draw(scene)
        keeper, across = self._keeper_pose, np.eye(3)[:2]
        scene.characters.append(
            Character(self._keeper.body, keeper.positions, keeper.rotations, palette.VIOLET)
        )
        draw_ring(scene, self.aim.target, self.aim.radius * across, palette.GOLD, 0.08)
        draw_ring(scene, self.aim.target, BULLSEYE * self.aim.radius * across, palette.GOLD, 0.05)
        scene.dot(self.aim.shot, palette.INK, 0.12)
        scene.dot(self.aim.shot, palette.WHITE, 0.085)
