"""The mascot that dances behind the ring and bows to whoever takes it, solved live from four poses."""

import functools
import math
from collections.abc import Iterable

from game.render.mesh import Mesh
from game.render.scene import Prop, Scene
from precompute.character.mascot import mascot
from solver.body import rotations as rot
from solver.body.splines import smoothstep
from solver.control.hop.controller import Point
from solver.tween.tween import Tween

_BEHIND = 1.35  # metres from the ring's centre
_DANCE_RATE, _DANCE_SPAN = 3.4, 1 / 3  # radians a second; the first two poses are the dance
_BOW, _INFLATE = 1.5, 0.3  # seconds
_CROWDED = 0.85  # metres; any nearer a player and it deflates out of the way


@functools.cache
def _shapes() -> tuple[Tween, Mesh]:
    poses, triangles, colours = mascot()
    tween = Tween(poses, triangles)
    return tween, Mesh(tween.at(0.0), triangles, colours=colours, closed=True)


class Mascot:
    """`heading` is the camera's: it stands on the far side of `ring`, and faces back."""

    def __init__(self, ring: Point, heading: float) -> None:
        self._tween, self._mesh = _shapes()
        self._place = self._next_place = _behind(ring, heading)
        self._time, self._bowing, self._air = 0.0, 0.0, 1.0

    @property
    def pose_time(self) -> float:
        """Where it is on the spline through its poses: 1 is the bottom of the bow."""
        dance = _DANCE_SPAN * (0.5 - 0.5 * math.cos(_DANCE_RATE * self._time))
        depth = smoothstep(min(2.6 * min(self._bowing, _BOW - self._bowing) / _BOW, 1.0))
        return float(dance + (1 - dance) * depth)

    def bow_and_move(self, ring: Point, heading: float) -> None:
        self._bowing, self._next_place = self._bowing or _BOW, _behind(ring, heading)

    def step(self, dt: float, players: Iterable[Point]) -> None:
        self._time += dt
        self._bowing = max(self._bowing - dt, 0.0)
        leaving = not self._bowing and self._place != self._next_place
        crowded = any(math.dist(player, self._place[0]) < _CROWDED for player in players)
        self._air = min(max(self._air + (-dt if leaving or crowded else dt) / _INFLATE, 0.0), 1.0)
        if leaving and not self._air:
            self._place = self._next_place

    def draw(self, scene: Scene) -> None:
        if self._air:
            shape, ((x, z), heading) = self._tween.at(self.pose_time), self._place
            size = (math.sqrt(self._air), smoothstep(self._air) + 0.01, math.sqrt(self._air))
            standing = self._mesh.moved(shape - shape[0])  # on its foot, not about its centroid
            scene.props.append(Prop(standing, (x, 0.0, z), size, rotation=rot.yaw(heading)))


def _behind(ring: Point, heading: float) -> tuple[Point, float]:
    """A place and the way it faces: a little to one side, so that the bow is seen in profile."""
    away = heading - 0.6
    return (ring[0] + _BEHIND * math.sin(away), ring[1] + _BEHIND * math.cos(away)), away + math.pi
