"""A scripted player, who follows a line and jumps where it says."""

import math
from typing import NamedTuple

from game.courses.route import Jump, Line, Place, Route
from game.input.controls import Action, Controls
from game.modes.run.player import Player

_LOOK_AHEAD, _LOOK_AHEAD_TIME = 1.5, 0.45  # metres, and seconds at the present speed
_BRAKING_TIME = 0.6
_PRESS_TIME, _LEAST_PRESS = 0.25, 0.7  # seconds and metres before an edge
_BOX_PRESS = 2.8
_TURN_OFF = 8.0  # metres before a fork at which it aims for the shortcut
_STALLED = 0.4  # m/s


class Pilot(NamedTuple):
    """daring: it takes the shortcuts. late: seconds by which its presses come after the ideal moment."""

    route: Route
    daring: bool = False
    late: float = 0.0

    def controls(self, player: Player, place: Place) -> Controls:
        line, along = self._line(player, place)
        x, _, z = player.centre
        speed = math.hypot(player.velocity[0], player.velocity[2])
        goal_x, _, goal_z = self.route.ahead(line, along + _LOOK_AHEAD + _LOOK_AHEAD_TIME * speed)
        pace = min(line.pace(along, along + _BRAKING_TIME * speed) / player.runner.top_speed, 1.0)
        scale = pace / max(math.hypot(goal_x - x, goal_z - z), 1e-6)
        presses = any(self._presses(jump, along, speed) for jump in line.jumps)
        lets_go = speed < _STALLED and not player.jumping and player.up_for % 1.5 > 1.3  # to try again
        held = frozenset({Action.HOP} if presses and not lets_go else ())
        return Controls((scale * (goal_x - x), scale * (goal_z - z)), held=held)

    def _line(self, player: Player, place: Place) -> tuple[Line, float]:
        for line in self.route.shortcuts if self.daring else ():
            if line.progress[0] - _TURN_OFF < place.progress < line.progress[-1] - 1:
                return line, line.along(player.centre)
        if self.daring or place.line is self.route.main:
            return place.line, place.along
        return self.route.main, place.progress

    def _presses(self, jump: Jump, along: float, speed: float) -> bool:
        ahead = jump.edge - along + self.late * speed
        if jump.length:
            return -0.3 * jump.length < ahead < max(_PRESS_TIME * speed, _LEAST_PRESS)
        return 0.0 < ahead < _BOX_PRESS
