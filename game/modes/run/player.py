"""One player's running character: tuned by the settings, heard and felt, and followed by a camera."""

import math
from contextlib import suppress

import numpy as np

from game.input.controls import Action, Controls
from game.modes.base import Figure
from game.modes.run.capsule import Capsule
from game.modes.run.chase import Chase
from game.modes.run.places import above
from game.modes.venue import Venue
from game.render import palette
from game.render.camera import Camera
from game.render.scene import Line, Mark, Marker, Scene, Vector
from precompute.moves.moves_file import bundled_moves
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.control.level.queries import NO_FLOOR, floor_below
from solver.control.level.terrain import Terrain
from solver.control.runner.events import StepEvent
from solver.control.runner.runner import Runner

FADE = 0.25  # seconds into the dark before a restart, and out of it after
_FALL_SHOWN = 0.55  # seconds
_DEEPEST_DROP = 2.6  # metres below its last footing, for a capsule, which has no idea of too far
_CLEAR = 0.4  # metres
_FLOOR_HALF_LIFE = 0.015  # seconds, which softens a foot's passing over an edge
_ORDINARY_LANDING = 3.5  # m/s
_STEP_PITCHES = {"left": 0, "right": 2, "both": -2}  # semitones


class Player:
    """footing: where it last stood. down_for: seconds since it fell, or None. up_for: since it was placed."""

    figure: Figure

    def __init__(self, venue: Venue, terrain: Terrain, number: int, position: Vector, heading: float) -> None:
        self.number = number
        self.colour = palette.PLAYERS[number]
        self.chase = Chase(Camera() if number else venue.camera)
        self._venue = venue
        self._moves = venue.moves or bundled_moves()
        self.enter(terrain, position, heading)
        self.up_for = FADE

    def enter(self, terrain: Terrain, position: Vector, heading: float) -> None:
        """Raises InputError, and changes nothing, where it cannot stand."""
        self.runner = Runner(self._moves, terrain, tuple(position), heading)
        self.terrain = terrain
        self._tuning: object = None
        self.place(position, heading)

    def place(self, position: Vector, heading: float) -> None:
        self.runner.place(tuple(position), heading)
        self.capsule: Capsule | None = None
        self.footing = np.array(self.runner.position)
        self.down_for: float | None = None
        self.up_for = 0.0
        self.is_wet = False
        self._floors = np.full(2, self.footing[1])
        self.step(0.0, Controls())
        self.chase.cut_to(self.footing, heading)

    @property
    def needs_restart(self) -> bool:
        return self.down_for is not None and self.down_for > _FALL_SHOWN

    @property
    def darkness(self) -> float:
        """From 0 to 1, over its view."""
        falling = 0.0 if self.down_for is None else 1 + (self.down_for - _FALL_SHOWN) / FADE
        return min(max(falling, 1 - self.up_for / FADE, 0.0), 1.0)

    def step(self, dt: float, controls: Controls) -> None:
        self._follow_settings()
        self._follow_compare()
        jump = Action.HOP in controls.held or Action.HOP in controls.pressed
        if self.capsule:
            self._slide(self.capsule, dt, controls, jump)
        else:
            self._run(dt, controls, jump)
        self._floors += (self._floors_now() - self._floors) * (1 - 0.5 ** (dt / _FLOOR_HALF_LIFE))
        self.figure = self.figure._replace(floors=self._floors.copy())
        self.up_for += dt
        if self.down_for is not None:
            self.down_for += dt

    def fall(self) -> None:
        if self.down_for is None:
            self.down_for = 0.0
            self._venue.sound("miss", 0.7)
            self._venue.rumble(0.8, self.number)

    def give_up(self) -> None:
        """Restart without a fall."""
        if self.down_for is None:
            self.down_for = _FALL_SHOWN - FADE

    def aim_camera(self, dt: float, way: float | None) -> None:
        """It rises with part of a jump, and watches a fall from above."""
        rise = self.centre[1] - self.footing[1] - 1.1 * self.figure.body.leg_length
        floor = self.footing[1] + self.jumping * (0.4 * rise if rise > 0 else max(0.8 * rise, -1.6))
        self.chase.track(dt, self.centre, floor, self.velocity, way, self._venue.settings.camera_lag)

    def draw(self, scene: Scene) -> None:
        """The shade under it, which tells where a jump will come down."""
        x, y, z = self.centre.tolist()
        if (floor := floor_below(self.terrain, x, y, z)[0]) != NO_FLOOR:
            gap = max(y - floor - self.figure.body.leg_length, 0.0)
            shade = palette.faded(palette.INK, 0.34 / (1 + gap))
            scene.markers.append(Marker(Mark.SHADOW, (x, floor + 0.03, z), 0.42, shade))
        if self.capsule:
            self.capsule.draw(scene)

    def draw_plan(self, scene: Scene) -> tuple[Floats, Floats]:
        """Returns the planned footprints (n, 3) and the arc (m, 3) that it drew."""
        if self.capsule:
            return np.empty((0, 3)), np.empty((0, 3))
        footprints = self.runner.footprints
        for order, (x, y, z, heading) in enumerate(footprints):
            colour = palette.faded(palette.WHITE, max(1 - 0.13 * order, 0.4))
            scene.markers.append(Marker(Mark.DISC, (x, y + 0.02, z), 0.29, palette.faded(palette.INK, 0.45)))
            scene.markers.append(Marker(Mark.FOOTPRINT, (x, y + 0.02, z), 0.24, colour, heading))
        arc = self.runner.arc
        scene.lines.append(Line(arc, palette.GOLD, 0.035, dash=0.1, on_top=True))
        return footprints[:, :3], arc

    def _floors_now(self) -> list[float]:
        """Under each ball. A foot over a gap, or high over its floor, counts as just clear of it."""
        balls = (self.figure.positions[leg.ball].tolist() for leg in self.figure.body.humanoid.legs)
        return [max(floor_below(self.terrain, x, y + 0.03, z)[0], y - _CLEAR) for x, y, z in balls]

    def _run(self, dt: float, controls: Controls, jump: bool) -> None:
        runner = self.runner
        pose = runner.step(dt, controls.move, jump)
        self.centre = np.array(runner.centre_of_mass)
        self.velocity = np.array(runner.velocity)
        self.jumping = runner.jumping
        airborne = not runner.grounded
        self.figure = Figure(
            runner.body, pose.positions, pose.rotations, airborne, self.number, runner.gravity
        )
        for event in pose.events:
            self._answer(event)

    def _slide(self, capsule: Capsule, dt: float, controls: Controls, jump: bool) -> None:
        runner = self.runner
        wanted = controls.move[0] * runner.top_speed, controls.move[1] * runner.top_speed
        positions, rotations = capsule.step(dt, self.terrain, wanted, jump, runner.gravity)
        self.centre = above(capsule.position, 1.1 * runner.body.leg_length)
        self.velocity = capsule.velocity
        self.jumping = not capsule.grounded
        self.figure = Figure(runner.body, positions, rotations, self.jumping, self.number, runner.gravity)
        if capsule.grounded:
            self.footing = capsule.position
        elif capsule.position[1] < self.footing[1] - _DEEPEST_DROP:
            self.fall()

    def _answer(self, event: StepEvent) -> None:
        venue = self._venue
        pace = math.hypot(self.velocity[0], self.velocity[2]) / 6
        if event.kind == "footfall":
            self.footing = np.array(event.position)
            venue.sound("step", 0.18 + 0.3 * pace, _STEP_PITCHES[event.foot] + round(2 * pace))
            if pace > 0.45:
                venue.dust.scuff(event.position, self.velocity)
                venue.rumble(0.12 * pace, self.number)
        elif event.kind == "take-off":
            venue.sound("jump", 0.6, 2 * self.number)
            venue.dust.puff(event.position, 0.3)
        elif event.kind == "touchdown":
            strength = abs(event.speed) / _ORDINARY_LANDING
            venue.dust.puff(event.position, strength)
            venue.sound("land", min(0.7 * strength, 1.0))
            venue.rumble(0.5 * strength, self.number)
        else:
            self.fall()

    def _follow_settings(self) -> None:
        settings = self._venue.settings
        tuning = settings.gravity, settings.top_speed, settings.jump_height, settings.landing_help
        if tuning != self._tuning:
            self._tuning = tuning
            self.runner.gravity = settings.gravity
            self.runner.top_speed = settings.top_speed * self.runner.fastest
            self.runner.jump_height = settings.jump_height
            self.runner.landing_help = settings.landing_help

    def _follow_compare(self) -> None:
        """The capsule takes over at once. A body needs somewhere to stand, so it waits for that."""
        runner = self.runner
        if self._venue.warp and not self.capsule:
            x, y, z = runner.centre_of_mass
            lowest = y - runner.body.leg_length if runner.jumping else runner.position[1]
            velocity = np.multiply(runner.velocity, (1, runner.jumping, 1))
            self.capsule = Capsule(self._moves, (x, lowest, z), velocity, runner.heading)
        elif self.capsule and self.capsule.grounded and not self._venue.warp:
            with suppress(InputError):
                runner.place(tuple(self.capsule.position), self.capsule.heading)
                self.capsule = None
