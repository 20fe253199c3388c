"""A camera on a spring that orbits its target."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from solver.body.arrays import Floats

_ORBIT_HALF_LIFE = 0.05  # seconds
_NEAR, _FAR = 0.02, 500.0  # clipping planes, in units of the distance


@dataclass
class Camera:
    """It looks at `target` along the heading `yaw` (0 is along +Z), from `pitch` above it. Radians, metres.

    `yaw`, `pitch` and `distance` are goals: `follow` eases towards them and `snap` jumps there.
    `fov` is vertical; a view narrower than a square keeps it across instead.
    `room` is the furthest that the eye may be from the target, whatever the distance.
    A character nearer to the eye than `fade_within` fades away.
    `swing` is the part of `yaw` that the stick ignores.
    `shadow_range` above 1 stretches the shadows further ahead, and coarsens them.
    """

    target: Floats = field(default_factory=lambda: np.array([0.0, 1.0, 0.0]))
    yaw: float = 0.0
    pitch: float = math.radians(12)
    distance: float = 5.0
    fov: float = math.radians(42)
    half_life: float = 0.18
    pitch_limits: tuple[float, float] = (math.radians(-3), math.radians(85))
    fade_within: float = 0.0
    swing: float = 0.0
    room: float = math.inf
    shadow_range: float = 1.0

    def __post_init__(self) -> None:
        self.snap(self.target)

    def snap(self, point: ArrayLike | None = None) -> None:
        self.target = np.array(self.target if point is None else point, float)
        self._velocity = np.zeros(3)
        self._lag = np.zeros(3)
        self._goal = self._orbit_goal()

    def follow(self, point: ArrayLike, dt: float) -> None:
        """Move by the exact solution of a critically damped spring, so the frame rate does not matter."""
        rate = 2 * math.log(2) / max(self.half_life, 1e-4)
        offset, decay = self.target - np.asarray(point), math.exp(-rate * dt)
        push = self._velocity + rate * offset
        self.target = self.target - offset + (offset + push * dt) * decay
        self._velocity = (self._velocity - rate * push * dt) * decay
        goal = self._orbit_goal()
        self._lag = (self._lag + self._goal - goal) * 0.5 ** (dt / _ORBIT_HALF_LIFE)
        self._goal = goal

    def orbit(self, yaw: float, pitch: float) -> None:
        self.yaw += yaw
        self.pitch = min(max(self.pitch + pitch, self.pitch_limits[0]), self.pitch_limits[1])

    def zoom(self, factor: float) -> None:
        self.distance = min(max(self.distance * factor, 1e-4), 1e6)

    def frame(self, points: ArrayLike, aspect: float = 16 / 9) -> None:
        """Jump to where all of `points` (..., 3) are in view, keeping the direction."""
        cloud = np.reshape(points, (-1, 3))
        self.snap((cloud.min(0) + cloud.max(0)) / 2)
        seen = (cloud - self.target) @ self.axes.T
        needed = 1.15 * np.abs(seen[:, :2]) / self._half_extent(aspect) - seen[:, 2:]
        self.distance = max(float(needed.max()), 1e-4)
        self.snap()

    @property
    def axes(self) -> Floats:
        """Rows: right, up and forward, in the world."""
        yaw, pitch, _ = self._shown_orbit()
        sy, cy, sp, cp = math.sin(yaw), math.cos(yaw), math.sin(pitch), math.cos(pitch)
        return np.array([[-cy, 0.0, sy], [sy * sp, cp, cy * sp], [sy * cp, -sp, cy * cp]])

    @property
    def eye(self) -> Floats:
        return np.asarray(self.target - min(self._shown_orbit()[2], self.room) * self.axes[2])

    def ground_direction(self, right: float, up: float) -> tuple[float, float]:
        """World x and z of a stick pushed so far to the right and up the screen."""
        yaw = self._shown_orbit()[0] - self.swing
        return up * math.sin(yaw) - right * math.cos(yaw), up * math.cos(yaw) + right * math.sin(yaw)

    def clip_from_world(self, aspect: float) -> Floats:
        """OpenGL's view and projection in one matrix (4, 4) that acts on column vectors."""
        axes, near, far = self.axes, _NEAR * self.distance, max(_FAR * self.distance, _FAR)
        view = np.column_stack([axes, -axes @ self.eye])
        depth = view[2] * (far + near) / (far - near)
        depth[3] -= 2 * far * near / (far - near)
        return np.vstack([view[:2] / self._half_extent(aspect)[:, None], depth, view[2]])

    def project(self, points: ArrayLike, size: Sequence[float]) -> Floats:
        """(..., 3): x and y from the top left of a view of `size`, and the depth, negative behind the eye."""
        seen = (np.asarray(points) - self.eye) @ self.axes.T
        depth = seen[..., 2:]
        flat = seen[..., :2] / (np.maximum(np.abs(depth), 1e-9) * self._half_extent(size[0] / size[1]))
        return np.concatenate([(1 + flat * (1, -1)) * size / 2, depth], axis=-1)

    def ray(self, xy: Sequence[float], size: Sequence[float]) -> tuple[Floats, Floats]:
        """The origin and unit direction of the line of sight through a point of the view."""
        flat = (2 * np.divide(xy, size) - 1) * (1, -1) * self._half_extent(size[0] / size[1])
        direction = np.append(flat, 1.0) @ self.axes
        return self.eye, direction / np.linalg.norm(direction)

    def unproject(self, xy: Sequence[float], size: Sequence[float], height: float = 0.0) -> Floats | None:
        """Where that line of sight meets the level plane at `height`, if it does."""
        origin, direction = self.ray(xy, size)
        rise = height - origin[1]
        return origin + direction * rise / direction[1] if rise * direction[1] > 0 else None

    def _orbit_goal(self) -> Floats:
        return np.array([self.yaw, self.pitch, self.distance])

    def _shown_orbit(self) -> list[float]:
        return list(self._goal + self._lag)

    def _half_extent(self, aspect: float) -> Floats:
        """Half the view's width and height at a depth of 1."""
        return np.asarray(np.array([aspect, 1.0]) * math.tan(self.fov / 2) / min(aspect, 1.0))
