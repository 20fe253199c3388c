"""Free run: no clock and no score."""

import math
from collections.abc import Mapping
from contextlib import suppress

from game.courses import PLAYGROUND
from game.input.controls import Action, Controls, tap
from game.modes.run import hud
from game.modes.run.grounds import Grounds, grounds_named
from game.modes.run.level_file import LevelFile
from game.modes.run.pilot import Pilot
from game.modes.run.places import above, beside
from game.modes.run.player import Player
from game.modes.run.running import Running
from game.modes.venue import Venue
from game.render import palette
from game.render.flat.overlay import Overlay
from game.render.scene import Ground, Scene
from solver.body.errors import InputError
from solver.control.level.queries import NO_FLOOR, floor_below, nearest_wall

_ABREAST = (0.0, -1.1, 1.1, -2.2)  # metres to the left of the start


class FreeRun(Running):
    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        level = venue.level or PLAYGROUND
        self._file = level if isinstance(level, LevelFile) else None
        self.grounds = grounds_named(level) if isinstance(level, str) else level.grounds
        self._join(0)

    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        for number in self.seat_players(controls):
            self._join(number)
        grounds = self.grounds
        for number, player in self.players.items():
            player.step(dt, controls[number])
            if grounds.ground is Ground.WATER:
                self.splash_if_wet(player, grounds.floor)
            if Action.TRICK2 in controls[number].pressed:
                player.give_up()
            if player.needs_restart:
                self._restart(player)
            player.aim_camera(dt, self._way() if self.venue.autoplay else None)

    def move_cameras(self, dt: float, aside: float) -> None:
        """This has the real clock, so a level also reloads while the game is paused."""
        if self._file:
            self._file.watch(dt)
            if self._file.grounds is not self.grounds:
                self._move_to(self._file.grounds)
        super().move_cameras(dt, aside)

    def autopilot(self) -> Controls:
        player = self.players[0]
        if route := self.grounds.route:
            return Pilot(route).controls(player, route.locate(player.centre))
        heading = self._free_heading(player)
        move = 0.8 * math.sin(heading), 0.8 * math.cos(heading)
        return tap(Action.HOP, move=move) if player.up_for % 4 > 3.5 else Controls(move)

    def draw(self, scene: Scene) -> None:
        scene.ground = self.grounds.ground
        scene.ground_height = self.grounds.floor
        scene.level = self.grounds.mesh
        super().draw(scene)

    def draw_hud(self, overlay: Overlay) -> None:
        super().draw_hud(overlay)
        for number, pane in self.panes().items():
            player = self.players[number]
            speed = math.hypot(player.velocity[0], player.velocity[2])
            colour = player.colour if len(self.players) > 1 else palette.GOLD
            hud.draw_speed(overlay, pane.box(overlay.size), self.grounds.title, speed, colour)
        if self._file and self._file.fault:
            hud.draw_fault(overlay, self._file.fault)

    def _join(self, number: int) -> None:
        grounds = self.grounds
        self.players[number] = Player(self.venue, grounds.terrain, number, grounds.start, grounds.heading)
        if number:
            self._restart(self.players[number])

    def _restart(self, player: Player) -> None:
        grounds = self.grounds
        try:
            player.place(beside(grounds.start, grounds.heading, _ABREAST[player.number]), grounds.heading)
        except InputError:
            player.place(grounds.start, grounds.heading)

    def _move_to(self, grounds: Grounds) -> None:
        """Everyone stays where they were, if that is still somewhere to stand."""
        assert self._file
        try:
            Player(Venue(moves=self.venue.moves), grounds.terrain, 0, grounds.start, grounds.heading)
        except InputError as error:
            self._file.grounds = self.grounds
            self._file.fault = str(error)
            return
        self.grounds = grounds
        for player in self.players.values():
            here = above(player.footing, 0.5)
            facing = player.runner.heading
            yaw = player.chase.camera.yaw
            player.enter(grounds.terrain, grounds.start, grounds.heading)
            with suppress(InputError):
                player.place(here, facing)
                player.chase.camera.yaw = yaw
                player.chase.camera.snap()
        self.venue.sound("select")
        self.venue.call_out("Level reloaded", above(self.players[0].footing, 2.2))

    def _way(self) -> float | None:
        route = self.grounds.route
        return route.way(route.locate(self.players[0].centre)) if route else None

    def _free_heading(self, player: Player) -> float:
        """A gentle curve, or the least turn that finds floor and no wall ahead."""
        x, _, z = player.centre.tolist()
        y = float(player.footing[1])
        for turn in (0.12, 0.6, 1.2, -0.6, -1.2, 2.0, -2.0):
            heading = player.runner.heading + turn
            ahead = [
                (x + reach * math.sin(heading), z + reach * math.cos(heading)) for reach in (1.5, 3.0, 4.5)
            ]
            floors = (floor_below(player.terrain, at_x, y + 0.5, at_z)[0] for at_x, at_z in ahead)
            walls = (nearest_wall(player.terrain, *at, y + 0.5, y + 1.8, 0.8)[0] for at in ahead)
            if NO_FLOOR not in floors and min(walls) >= 0.8:
                return heading
        return player.runner.heading + 3.0
