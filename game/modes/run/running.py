"""What free run and the courses share."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from game.input.controls import Action, Controls, Stick
from game.modes.base import Figure, Label, Mode
from game.modes.run.player import Player
from game.modes.venue import Venue
from game.render import palette
from game.render.flat.overlay import Overlay
from game.render.panes import Pane, split
from game.render.scene import Scene, Vector

# Most of the stick's travel is a walk, since running only needs its end. Half way is 1.4 m/s.
_TILTS, _SPEEDS = (0.0, 0.6, 1.0), (0.0, 0.28, 1.0)
_SHOWING_OFF = math.radians(38)  # round from behind, where the stride and the plan can be seen


class Running(Mode):
    prompts = (("move", "Run"), (Action.HOP, "Jump"), ("walk", "Walk"), (Action.TRICK2, "Go back"))
    lesson = (
        "The next footsteps are planned as you steer, so that real feet could carry the body."
        " No foot slides, and every leap is a free fall."
    )
    comparison = "As most games do it: a sliding capsule. Red marks where the feet slip."
    comparison_lesson = (
        "Most games slide a capsule and play a run on top of it."
        " The feet skid, and the body needs forces, in red, that no floor can give."
    )
    most_players = 4
    can_warp = True
    has_score = False

    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        self.players: dict[int, Player] = {}

    def shaped(self, move: Stick) -> Stick:
        tilt = math.hypot(*move)
        scale = tilt and float(np.interp(tilt, _TILTS, _SPEEDS)) / tilt
        return move[0] * scale, move[1] * scale

    def figures(self) -> Sequence[Figure]:
        return [player.figure for player in self.players.values()]

    def focus(self) -> Vector:
        return self.players[0].chase.focus

    def panes(self) -> Mapping[int, Pane]:
        numbers = sorted(self.players)
        return dict(
            zip(numbers, split([self.players[number].chase.camera for number in numbers]), strict=True)
        )

    def move_cameras(self, dt: float, aside: float) -> None:
        aside *= len(self.panes()) == 1
        for player in self.players.values():
            player.chase.show(dt, player.terrain, self.swing_of(player, aside), aside)

    def swing_of(self, player: Player, aside: float) -> float:
        """The way ahead is turned away from the panel or the menu."""
        if aside and self.venue.autoplay:
            return _SHOWING_OFF
        return -_SHOWING_OFF if self.venue.explain or self.venue.warp else 0.0

    def draw(self, scene: Scene) -> None:
        for player in self.players.values():
            player.draw(scene)

    def draw_plan(self, scene: Scene) -> Sequence[Label]:
        footprints, _ = self.players[0].draw_plan(scene)
        return [("Planned footsteps", point, palette.WHITE) for point in footprints[:2][-1:]]

    def draw_hud(self, overlay: Overlay) -> None:
        for number, pane in self.panes().items():
            box = pane.box(overlay.size)
            if darkness := self.players[number].darkness:
                overlay.panel(box, palette.faded(palette.INK, darkness), 0)
            if len(self.players) > 1:
                overlay.panel(box, palette.INK, 0, outline=2)

    def splash_if_wet(self, player: Player, water: float) -> None:
        x, y, z = player.centre
        if not player.is_wet and y - player.figure.body.leg_length < water:
            player.is_wet = True
            self.venue.dust.splash((x, water, z))
            self.venue.sound("splash", 0.8)
            player.fall()

    def seat_players(self, controls: Mapping[int, Controls]) -> list[int]:
        """Drops whoever has left, and returns the numbers of those who want to join."""
        for number in self.players.keys() - controls.keys():
            del self.players[number]
        joining = sorted(controls.keys() - self.players.keys())
        if joining:
            self.venue.sound("select")
        return joining
