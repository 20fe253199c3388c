"""Volley: spike the ball over the net and into a ring on the far court."""

import numpy as np

from game.input.controls import Action
from game.modes.strike.aiming import Pitch
from game.modes.strike.ball import RADIUS
from game.modes.strike.grounds import NET_HEIGHT, NET_Z, draw_court
from game.modes.strike.rally import Rally, Verdict
from game.modes.strike.reach import Touch
from game.modes.strike.rules import Strike
from game.modes.strike.tally import BULLSEYE
from game.modes.strike.view import View
from game.render import palette
from game.render.scene import Mark, Marker, Scene, Shape
from solver.body.arrays import Floats
from solver.body.momentum import GRAVITY

_SPEED = 15.0  # m/s
_CLEARANCE = 0.05  # metres between the ball and the net


class Volley(Strike):
    prompts = (("move", "Pick where to meet the ball"), (Action.HOP, "Spike"))
    lesson = (
        "You pick the contact point. Inverse control finds the blend of 27 solved spikes that puts the "
        "hand there. Each one lies on the floor where it lands, as bright as its weight."
    )
    family, shape, sound = "spike", Shape.VOLLEYBALL, "hit"
    touch = Touch("RightHand", (-0.09, -0.02, 0.0), (0.0, -1.0, 0.0))
    pitch = Pitch(np.array([-3.0, RADIUS, NET_Z + 3.0]), np.array([[6.0, 0, 0], [0, 0, 4.0]]), 1.05)
    launcher = np.array([3.5, 1.25, 0.4])
    view = View(0.52, 0.18, 7.3, (-0.2, 1.15, 1.8))

    def flight_time(self, contact: Floats, shot: Floats) -> float:
        """Full speed, or as much slower as it takes to arch over the net."""
        share = (NET_Z - contact[2]) / (shot[2] - contact[2])
        sag = NET_HEIGHT + RADIUS + _CLEARANCE - (contact[1] + share * (shot[1] - contact[1]))
        over = np.sqrt(2 * max(sag, 0.0) / (GRAVITY * share * (1 - share)))
        return float(max(np.linalg.norm(shot - contact) / _SPEED, over))

    def judge(self, rally: Rally, miss: float) -> Verdict:
        self.venue.sound("bounce")
        self.venue.dust.puff(self.aim.shot * (1, 0, 1), 1.6)
        words, points = ("Perfect!", 100) if miss <= BULLSEYE else ("In!", 50) if miss <= 1 else ("Wide", 0)
        return Verdict(words, points, rally.ball.bouncing())

    def draw(self, scene: Scene) -> None:
        draw_court(scene)
        super().draw(scene)
        target, shot, radius = self.aim.target * (1, 0, 1), self.aim.shot * (1, 0, 1), self.aim.radius
        scene.markers += [
            Marker(Mark.DISC, target, radius, palette.faded(palette.GOLD, 0.5)),
            Marker(Mark.RING, target, radius, palette.GOLD),
            Marker(Mark.DISC, target, BULLSEYE * radius, palette.GOLD),
            Marker(Mark.DISC, shot, 0.24, palette.INK),
            Marker(Mark.DISC, shot, 0.17, palette.WHITE),
        ]
