"""One character on a chain family, driven by `Controls`."""

import math
from collections.abc import Sequence

import numpy as np

from game.input.controls import CENTRED, Action, Controls, Stick
from game.modes.base import Figure, Sample
from game.modes.venue import Venue
from game.render import palette
from game.render.scene import Line, Mark, Marker, Scene
from solver.body.arrays import Floats
from solver.control.events import Event
from solver.control.family.family import MotionFamily
from solver.control.hop import insight
from solver.control.hop.controller import Controller, Point
from solver.control.hop.feel import Feel


def on_floor(point: Point, height: float = 0.0) -> tuple[float, float, float]:
    return point[0], height, point[1]


class Jumper:
    """Its feel follows the venue's settings. Without `tunable`, they cannot shorten or delay its jumps."""

    def __init__(self, family: MotionFamily, venue: Venue, player: int = 0, tunable: bool = True) -> None:
        self.controller, self.player = Controller(family), player
        self.colour = palette.PLAYERS[player]
        self._venue, self._tunable = venue, tunable
        self._applied: object = None
        self.place((0.0, 0.0))

    def place(self, position: Point, heading: float = 0.0) -> None:
        self.controller.reset(position, heading)
        self.step(0.0, Controls())

    def step(self, dt: float, controls: Controls) -> Sequence[Event]:
        """Returns the touchdowns. Whoever knows what the feet met calls `land`."""
        self._follow_settings()
        self._move: Stick = controls.move
        hop = Action.HOP in controls.held or Action.HOP in controls.pressed
        pose = self.controller.step(dt, controls.move, controls.face, hop)
        airborne = self.controller.phase == "flying"
        self.figure = Figure(self.controller.body, pose.positions, pose.rotations, airborne, self.player)
        if any(event.kind == "take-off" for event in pose.events):
            self._venue.sound("jump", 0.5, 2 * self.player)
        return [event for event in pose.events if event.kind == "touchdown"]

    def land(self, touchdown: Event) -> None:
        self._venue.landing(on_floor(touchdown.position), touchdown.impulse, self.player)

    def samples(self) -> list[Sample]:
        """Lined up to the left of the character, since they all start from its own footprints."""
        samples = []
        for place, ghost in enumerate(insight.ghosts(self.controller, 3)):
            aside = on_floor(self._venue.camera.ground_direction(-1.3 - 0.9 * place, 1.6))
            samples.append(Sample(ghost.weight, ghost.positions + aside, ghost.rotations))
        return samples

    def focus(self) -> tuple[float, float, float]:
        """Level with the chest, without bobbing."""
        x, _, z = self.figure.positions[self.figure.body.humanoid.hips]
        return x, 1.15 * self.figure.body.leg_length, z

    def draw(self, scene: Scene) -> None:
        """The arc of this jump, where it lands, and where the stick sends the next."""
        controller = self.controller
        if len(arc := insight.arc(controller, 14)) and not controller.warp:
            scene.lines.append(Line(_down_to_floor(arc), palette.faded(palette.CREAM, 0.85), 0.028, 0.09))
        if self.figure.airborne:
            spot = on_floor(controller.target)
            scene.markers.append(Marker(Mark.RING, spot, 0.2, palette.faded(self.colour, 0.7)))
        if self._move != CENTRED:
            spot = on_floor(controller.landing_for(self._move))
            scene.markers.append(Marker(Mark.TARGET, spot, 0.26, self.colour, math.atan2(*self._move)))

    def _follow_settings(self) -> None:
        settings, controller = self._venue.settings, self.controller
        feel = Feel(settings.reach if self._tunable else 1.0, settings.turn, settings.bend, settings.breath)
        foresight = self._tunable and (self._venue.foresight or settings.foresight == "on")
        wanted = feel, settings.facing, foresight, self._venue.warp
        if wanted != self._applied:
            self._applied = wanted
            controller.feel, controller.facing, controller.foresight, controller.warp = wanted


def _down_to_floor(arc: Floats) -> Floats:
    """The centre of mass's parabola, lowered until both its ends touch the floor."""
    lowered = arc.copy()
    lowered[:, 1] += 0.02 - np.linspace(arc[0, 1], arc[-1, 1], len(arc))
    return lowered
