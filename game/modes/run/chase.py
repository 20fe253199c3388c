"""The camera behind a runner."""

import math

import numpy as np

from game.render.camera import Camera
from game.render.scene import Vector
from solver.body.arrays import Floats
from solver.control.level.queries import first_hit, nearest_wall
from solver.control.level.terrain import Terrain

_DISTANCE, _PITCH, _FOV = 4.9, math.radians(18.5), math.radians(50)
_FOV_AT_SPEED, _FULL_SPEED = math.radians(6), 6.0  # wider by so much at so many m/s
_ABOVE_FLOOR = 1.45  # metres: the runner stands low in the picture, and the way ahead shows over its head
_LEASH = 0.55  # the share of a sideways run that swings the camera round
_HEIGHT_HALF_LIFE, _SWING_HALF_LIFE, _RETREAT_HALF_LIFE = 0.14, 0.3, 0.25  # seconds
_CLEARANCE = 0.22  # metres between the eye and a wall; the near plane is half that
_NEAR_PLANE, _PULL = 0.5 * _CLEARANCE, 0.05  # metres
_BESIDE = np.array([(0, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)]) * _CLEARANCE


def _eased(half_life: float, dt: float) -> float:
    return float(1 - 0.5 ** (dt / half_life))


def _free_share(terrain: Terrain, start: Floats, end: Floats) -> float:
    return first_hit(terrain, tuple(start.tolist()), tuple(end.tolist()))


class Chase:
    """`track` runs on the game's clock and `show` on the real one, so a paused leap can be orbited."""

    def __init__(self, camera: Camera) -> None:
        self.camera = camera
        camera.distance = _DISTANCE
        camera.pitch = _PITCH
        camera.fov = _FOV
        camera.fade_within = 2.0
        camera.shadow_range = 1.6
        self.focus = np.zeros(3)
        self._body = np.zeros(3)
        self._aside = 0.0
        self.turn_half_life = 0.16  # seconds; the shorter, the more a stick held forwards follows the way

    def cut_to(self, floor: Vector, heading: float) -> None:
        self.focus = np.add(floor, (0.0, _ABOVE_FLOOR, 0.0))
        self._body = np.add(floor, (0.0, 1.0, 0.0))
        self.camera.yaw = heading + self.camera.swing
        self.camera.room = math.inf
        self.camera.snap(self.focus)

    def track(
        self, dt: float, body: Vector, floor: float, velocity: Vector, way: float | None, lag: float
    ) -> None:
        """`body` is the centre of mass. It turns to the heading `way`; with None it trails behind."""
        camera = self.camera
        self._body = np.array(body)
        goal = np.array([body[0], floor + _ABOVE_FLOOR, body[2]])
        across = _eased(lag / 2, dt)
        self.focus += (goal - self.focus) * (across, _eased(_HEIGHT_HALF_LIFE, dt), across)
        speed = math.hypot(velocity[0], velocity[2])
        heading = camera.yaw - camera.swing
        if way is None:
            leftwards = velocity[0] * math.cos(heading) - velocity[2] * math.sin(heading)
            camera.yaw += _LEASH * leftwards * dt / _DISTANCE
        else:
            camera.yaw += math.remainder(way - heading, math.tau) * _eased(
                self.turn_half_life, dt * min(speed / 3, 1)
            )
        fov = _FOV + _FOV_AT_SPEED * min(speed / _FULL_SPEED, 1.0) ** 2
        camera.fov += (fov - camera.fov) * _eased(_SWING_HALF_LIFE, dt)

    def show(self, dt: float, terrain: Terrain, swing: float, aside: float) -> None:
        """`swing` is radians round from behind. `aside` is as in `Mode.move_cameras`."""
        camera = self.camera
        ease = _eased(_SWING_HALF_LIFE, dt)
        turn = (swing - camera.swing) * ease
        camera.swing += turn
        camera.yaw += turn
        self._aside += (aside - self._aside) * ease
        target = self.focus - self._aside * camera.distance * camera.axes[0]
        reach = target - self._body
        beyond = 1 + _CLEARANCE / max(float(np.linalg.norm(reach)), 1e-6)
        share = 1 - beyond * (1 - _free_share(terrain, self._body, self._body + beyond * reach))
        camera.half_life = 0.0  # the focus is smooth already
        camera.follow(self._body + max(share, 0.0) * reach, dt)
        self._keep_clear(dt, terrain)

    def _keep_clear(self, dt: float, terrain: Terrain) -> None:
        """In at once, and out again gently."""
        camera = self.camera
        axes = camera.axes
        length = camera.distance + _CLEARANCE
        ends = camera.target - length * axes[2] + _BESIDE @ axes[:2]
        free = length * min(_free_share(terrain, camera.target, end) for end in ends) - _CLEARANCE
        room = min(camera.room, camera.distance)
        camera.room = max(min(free, room + (free - room) * _eased(_RETREAT_HALF_LIFE, dt)), 0.0)
        self._pass_corners(terrain)

    def _pass_corners(self, terrain: Terrain) -> None:
        """The rays meet at the target, so an eye that is drawn far in can still graze a corner."""
        camera = self.camera
        backwards = -camera.axes[2]
        for room in np.arange(min(camera.room, camera.distance), 0.0, -_PULL).tolist():
            x, y, z = (camera.target + room * backwards).tolist()
            if nearest_wall(terrain, x, z, y - _NEAR_PLANE, y + _NEAR_PLANE, _NEAR_PLANE)[0] >= _NEAR_PLANE:
                camera.room = room
                return
