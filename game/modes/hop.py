"""Free play for up to four, with a ring to race for."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from game.input.controls import Action, Controls, clipped
from game.modes.base import Figure, Mode, Sample
from game.modes.jumper import Jumper, on_floor
from game.modes.mascot import Mascot
from game.modes.venue import Venue, bundled_family
from game.render import palette
from game.render.flat.overlay import Overlay
from game.render.scene import Mark, Marker, Prop, Scene, Shape, Vector
from solver.body import rotations as rot
from solver.control.hop.controller import Point

_RING_RADIUS = 0.45
_CAMERA_DISTANCE = 4.7


class Hop(Mode):
    prompts = (("move", "Jump"), ("face", "Turn"), (Action.HOP, "Hop on the spot"))
    lesson = (
        "Many jumps were solved beforehand, each obeying Newton's laws."
        " Your stick blends the nearest ones, the ghosts, each by its share."
    )
    most_players = 4
    can_warp = True

    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        self._family = venue.family or bundled_family("hop")
        self.jumpers = {0: Jumper(self._family, venue)}
        self.rings = {0: 0}
        self.ring: Point = (-2.0, -0.4)
        self.mascot = Mascot(self.ring, venue.camera.yaw)
        self._time = self._spread = 0.0
        venue.camera.distance, venue.camera.pitch = _CAMERA_DISTANCE, math.radians(14)

    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        self._time += dt
        if controls.keys() != self.jumpers.keys():
            self._seat_players(controls)
        for player, jumper in self.jumpers.items():
            for touchdown in jumper.step(dt, controls[player]):
                jumper.land(touchdown)
                if math.dist(touchdown.position, self.ring) < _RING_RADIUS:
                    self._collect(jumper)
        self.mascot.step(dt, [jumper.controller.target for jumper in self.jumpers.values()])
        self._keep_all_in_view()

    def figures(self) -> Sequence[Figure]:
        return [jumper.figure for jumper in self.jumpers.values()]

    def samples(self) -> Sequence[Sample]:
        return self.jumpers[0].samples()

    def focus(self) -> Vector:
        if len(self.jumpers) == 1:
            return self.jumpers[0].focus()
        points = np.array([jumper.focus() for jumper in self.jumpers.values()])
        return np.asarray((points.min(0) + points.max(0)) / 2)

    def autopilot(self) -> Controls:
        x, z = self.jumpers[0].controller.stick_towards(self.ring)
        jumps = max(math.ceil(math.hypot(x, z) - 0.2), 1)
        return Controls(clipped(x / jumps, z / jumps))

    def draw(self, scene: Scene) -> None:
        spot, pulse = on_floor(self.ring), self._time % 1.0
        scene.markers += [
            Marker(Mark.DISC, spot, _RING_RADIUS, palette.faded(palette.GOLD, 0.3)),
            Marker(Mark.RING, spot, _RING_RADIUS, palette.GOLD),
            Marker(
                Mark.RING,
                spot,
                _RING_RADIUS * (1 + 0.6 * pulse),
                palette.faded(palette.GOLD, 0.5 * (1 - pulse)),
            ),
        ]
        nearest = min(math.dist(jumper.focus()[::2], self.ring) for jumper in self.jumpers.values())
        if (size := 0.26 * min(nearest / 0.5 - 1, 1.0)) > 0:  # the pointer makes way for whoever comes
            above = on_floor(self.ring, 0.55 + 0.06 * math.sin(4 * self._time))
            scene.props.append(Prop(Shape.CONE, above, (size,) * 3, palette.GOLD, rot.exp((math.pi, 0, 0))))
        for jumper in self.jumpers.values():
            jumper.draw(scene)
        self.mascot.draw(scene)

    def draw_hud(self, overlay: Overlay) -> None:
        if len(self.jumpers) > 1:
            for column, player in enumerate(sorted(self.rings)):
                x = overlay.width / 2 + 104 * (column - len(self.rings) / 2)
                overlay.panel((x + 4, 24, 96, 52), palette.PLAYERS[player], 26)
                overlay.text(str(self.rings[player]), (x + 52, 50), 34, palette.INK, (0.5, 0.5), "title")

    def _seat_players(self, players: Mapping[int, Controls]) -> None:
        for player in self.jumpers.keys() - players.keys():
            del self.jumpers[player], self.rings[player]
        for player in sorted(players.keys() - self.jumpers.keys()):
            jumper = self.jumpers[player] = Jumper(self._family, self.venue, player)
            beside = self.venue.camera.ground_direction((1.1, -1.1, 2.2)[player - 1], 0.0)
            x, z = np.add(self.jumpers[0].controller.target, beside)
            jumper.place((x, z), self.venue.camera.yaw)
            self.rings[player] = 0
            self.venue.sound("select")
            self.venue.call_out(f"Player {player + 1}", (x, 2.0, z), jumper.colour)

    def _collect(self, jumper: Jumper) -> None:
        self.rings[jumper.player] += 1
        self.score = max(self.score, self.rings[jumper.player])
        self.venue.sound("point", 0.8, (0, 2, 4, 7, 9)[(self.score - 1) % 5])
        self.venue.call_out("+1", on_floor(self.ring, 2.1), jumper.colour)
        self.venue.dust.confetti(on_floor(self.ring, 0.2))
        self._move_ring()
        self.mascot.bow_and_move(self.ring, self.venue.camera.yaw)

    def _move_ring(self) -> None:
        """To a place in view, a few jumps away, and preferably towards the middle of the court."""
        random, (x, _, z) = self.venue.random, self.focus()
        angles = random.choice([-1, 1], 3) * random.uniform(0.9, 2.1, 3) + self.venue.camera.yaw
        choices = (x, z) + random.uniform(1.6, 2.3, (3, 1)) * np.column_stack(
            [np.sin(angles), np.cos(angles)]
        )
        self.ring = tuple(choices[np.linalg.norm(choices, axis=1).argmin()])

    def _keep_all_in_view(self) -> None:
        """Adds to the camera's distance, so that the player's own zoom is kept."""
        points = [jumper.focus() for jumper in self.jumpers.values()]
        spread = max(math.dist(a, b) for a in points for b in points)
        self.venue.camera.distance = max(self.venue.camera.distance + 1.1 * (spread - self._spread), 2.0)
        self._spread = spread
