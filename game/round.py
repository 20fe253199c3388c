"""One round in progress: a mode, its players, its clock and its camera."""

from collections.abc import Mapping

from game.dynamometer import Dynamometer
from game.input.controls import Action, Controls
from game.input.devices import Devices
from game.input.seats import Seats
from game.modes import mode_class
from game.modes.venue import Venue
from game.recording.motion import MotionRecorder
from game.render import palette
from game.render.camera import Camera
from game.render.scene import Character, Scene

_ORBIT_RATE = 2.2  # radians a second
_ASIDE = 0.17  # of the camera's distance: the middle of what a menu leaves clear
_DRAG_RATE = 0.006  # radians for each unit of the mouse
_NEAREST, _FURTHEST = 2.0, 25.0  # metres


class Round:
    """An `autoplay` round plays itself, and earns no place among the scores."""

    def __init__(self, name: str, venue: Venue, autoplay: bool = False) -> None:
        self.name, self.venue, self.autoplay = name, venue, autoplay
        venue.autoplay = autoplay
        self.mode = mode_class(name)(venue)
        self.seats = Seats(self.mode.most_players)
        self.dynamometer = Dynamometer()
        self.recorder: MotionRecorder | None = None
        self.time = self.time_since_outcome = 0.0
        self.steered = self.beside_menu = False
        venue.camera.snap(self.mode.focus())

    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        """`controls` are by player, in world axes."""
        self.steered |= controls[0] != Controls()
        while dt > 0:
            piece = self.recorder.until_next_frame(dt) if self.recorder else dt
            self._step_mode(piece, controls)
            controls = {player: wanted._replace(pressed=frozenset()) for player, wanted in controls.items()}
            dt -= piece

    def camera_of(self, player: int) -> Camera:
        panes = self.mode.panes()
        return panes.get(player, panes[0]).camera

    def move_camera(self, dt: float, controls: Controls, devices: Devices, use_mouse: bool) -> None:
        """`dt` is real time, so that a paused jump can be walked around."""
        camera = self.venue.camera
        if len(panes := self.mode.panes()) == 1:
            self._orbit(camera, dt, controls._replace(face=devices.controls.face))
        else:
            for player, seat in self.seats.taken.items():
                if seat.device and player in panes:
                    self._orbit(panes[player].camera, dt, seat.device.controls)
        if use_mouse:
            camera.orbit(-_DRAG_RATE * devices.mouse.drag[0], _DRAG_RATE * devices.mouse.drag[1])
            if devices.mouse.wheel:
                camera.distance = min(max(camera.distance * 0.9**devices.mouse.wheel, _NEAREST), _FURTHEST)
        self.mode.move_cameras(dt, _ASIDE if self.beside_menu else 0.0)

    def scene(self) -> Scene:
        scene = Scene(time=self.time, dust=self.venue.dust)
        for figure in self.mode.figures():
            colour = palette.PLAYERS[figure.player]
            scene.characters.append(
                Character(figure.body, figure.positions, figure.rotations, colour, floors=figure.floors)
            )
        self.mode.draw(scene)
        return scene

    def _orbit(self, camera: Camera, dt: float, controls: Controls) -> None:
        turn = float((Action.ORBIT_LEFT in controls.held) - (Action.ORBIT_RIGHT in controls.held))
        tilt = 0.0
        if self.venue.settings.right_stick == "camera" or "face" not in dict(self.mode.prompts):
            right, up = controls.face
            turn -= right
            tilt = -0.5 * up
        camera.orbit(_ORBIT_RATE * dt * turn, _ORBIT_RATE * dt * tilt)

    def _step_mode(self, dt: float, controls: Mapping[int, Controls]) -> None:
        if self.mode.outcome:
            self.time_since_outcome += dt
            controls = dict.fromkeys(controls, Controls())
        self.mode.step(dt, controls)
        self.venue.dust.step(dt)
        self.time += dt
        figure = self.mode.figures()[0]
        self.dynamometer.watch(self.time, figure)
        if self.recorder:
            self.recorder.advance(dt, figure)
