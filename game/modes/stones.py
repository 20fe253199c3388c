"""Cross a lake on stepping stones, against the clock."""

import math
from collections.abc import Mapping, Sequence

from game.input.controls import CENTRED, Controls, Stick, clipped
from game.modes.base import Figure, Mode, Sample
from game.modes.jumper import Jumper, on_floor
from game.modes.lake import WATER_LEVEL, Lake
from game.modes.venue import Venue, bundled_family
from game.render import palette
from game.render.flat.overlay import Overlay
from game.render.scene import Scene, Vector
from solver.body.momentum import GRAVITY
from solver.control.events import Event
from solver.control.hop import insight

_SECONDS = 60.0
_UNDER_WATER = 1.3  # seconds from a miss until the next try
_RECOVERY = 0.4  # seconds, or a stick still held would jump straight in again
_PERFECT = 0.07  # metres from the centre
# A stick that points near the next stone is drawn towards it, which lets eight keys reach any stone.
_ASSIST, _ASSIST_FULL, _ASSIST_NONE = 0.62, 0.42, 0.65


class Stones(Mode):
    prompts = (("move", "Jump to the next stone"),)
    lesson = (
        "No jump here was animated. Each is blended from solved ones, the ghosts,"
        " so that the feet land exactly where the stick points."
    )
    can_warp = True

    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        self.jumper = Jumper(venue.family or bundled_family("hop"), venue, tunable=False)
        self.lake = Lake(venue.random, self.jumper.controller.longest_jump)
        self.time_left: float = _SECONDS
        self.reached = self.falls = 0
        self._standing_on = self._streak = 0
        self._falling: float | None = None
        self._fall_speed = 0.0
        self._recovering = 0.0
        self.status = "The clock starts with your first jump"
        camera = venue.camera  # from one side, or the body would hide the next stone
        camera.distance, camera.yaw, camera.pitch, camera.fov = 5.2, *map(math.radians, (45, 21, 50))

    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        self.lake.step(dt)
        if self.outcome:
            self.venue.camera.orbit(0.5 * dt, 0.0)
        for touchdown in self.jumper.step(dt, self._steer(controls[0], dt)):
            if self._falling is None:
                self._touch_down(touchdown)
        if self._falling is not None:
            self._sink(self._falling, dt)
        elif not self.jumper.figure.airborne and self.lake.has_sunk(self._standing_on):
            self._fall(0.0)
        if (self.reached or self.falls) and not self.outcome:
            self.time_left = max(self.time_left - dt, 0.0)
            if not self.time_left:
                self.outcome = "Time's up"

    def figures(self) -> Sequence[Figure]:
        figure = self.jumper.figure
        if self._falling is None:
            return [figure]
        return [
            figure._replace(positions=figure.positions - (0, self._depth(self._falling), 0), airborne=True)
        ]

    def samples(self) -> Sequence[Sample]:
        return self.jumper.samples() if self._falling is None else ()

    def focus(self) -> Vector:
        x, _, z = self.jumper.focus()
        return x, 0.7, z + 0.4

    def autopilot(self) -> Controls:
        if self._falling is not None or self._recovering > 0:
            return Controls()
        return Controls(clipped(*self._stick_to_next()))

    def draw(self, scene: Scene) -> None:
        self.lake.draw(scene, self._next())
        if self._falling is None:
            self.jumper.draw(scene)

    def draw_hud(self, overlay: Overlay) -> None:
        """The way across."""
        left, done = overlay.width / 2 - 150, 300 * self.reached / self.lake.last
        overlay.panel((left - 4, 92, 308, 16), palette.PANEL, 8)
        overlay.panel((left, 96, max(done, 8), 8), palette.GOLD, 4)

    def _steer(self, controls: Controls, dt: float) -> Controls:
        self._recovering -= dt
        if self._falling is not None or self._recovering > 0 or self._next() is None:
            return Controls()
        if controls.move == CENTRED:
            return controls
        (x, z), (to_x, to_z) = controls.move, self._stick_to_next()
        error = math.dist((x, z), clipped(to_x, to_z))
        pull = _ASSIST * min(max((_ASSIST_NONE - error) / (_ASSIST_NONE - _ASSIST_FULL), 0.0), 1.0)
        return controls._replace(move=clipped(x + pull * (to_x - x), z + pull * (to_z - z)))

    def _next(self) -> int | None:
        """The stone after the one that the next jump starts from; None from the far shore."""
        start = self.lake.stone_under(self.jumper.controller.landing_for(CENTRED))
        index = (self._standing_on if start is None else start) + 1
        return index if index <= self.lake.last else None

    def _stick_to_next(self) -> Stick:
        index = self._next()
        return CENTRED if index is None else self.jumper.controller.stick_towards(self.lake.stones[index].aim)

    def _touch_down(self, touchdown: Event) -> None:
        index = self.lake.stone_under(touchdown.position)
        if index is None:
            self._fall(max(-insight.velocity(self.jumper.controller)[1], 0.0))
            return
        self.jumper.land(touchdown)
        self.lake.tread(index)
        self._standing_on = index
        if index > self.reached and not self.outcome:
            self._advance(index, math.dist(touchdown.position, self.lake.stones[index].aim) < _PERFECT)

    def _advance(self, index: int, perfect: bool) -> None:
        self.reached, self._streak = index, self._streak + 1 if perfect else 0
        points, spot = 10 + 5 * min(self._streak, 4), on_floor(self.lake.stones[index].aim, 2.1)
        self.score += points
        self.status = f"Stone {index} of {self.lake.last - 1}"
        self.venue.sound("perfect" if perfect else "point", 0.6, (0, 2, 4, 7, 9)[min(self._streak, 4)])
        self.venue.call_out(f"+{points}", spot, palette.GOLD if perfect else palette.CREAM)
        if index == self.lake.last:
            bonus = 20 * math.ceil(self.time_left)
            self.score += bonus
            self.status, self.outcome = f"Time bonus {bonus}", "Across!"
            self.venue.dust.confetti(spot)
            self.venue.sound("cheer")

    def _fall(self, speed: float) -> None:
        self._falling, self._fall_speed, self._streak = 0.0, speed, 0
        self.falls += 1

    def _depth(self, seconds: float) -> float:
        return seconds * (0.5 * self._fall_speed + 0.3 * GRAVITY * seconds)

    def _sink(self, before: float, dt: float) -> None:
        self._falling = before + dt
        if self._depth(before) < -WATER_LEVEL <= self._depth(self._falling):
            x, _, z = self.jumper.focus()
            self.venue.dust.splash((x, WATER_LEVEL, z))
            self.venue.sound("splash")
            self.venue.rumble(1.0)
            self.venue.call_out("Splash!", (x, 1.3, z), palette.CREAM)
        if self._falling > _UNDER_WATER:
            self._standing_on = self.lake.firm_stone_before(self._standing_on)
            self.lake.restore()
            self.jumper.place(self.lake.stones[self._standing_on].aim)
            self._falling, self._recovering = None, _RECOVERY
