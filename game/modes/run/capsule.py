"""What most games do, for comparison: a capsule that slides over the level while a run plays in a loop."""

import functools
import math
from collections import deque
from typing import NamedTuple

import numpy as np

from game.input.controls import Stick
from game.render import palette
from game.render.scene import Line, Scene, Vector
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.kinematics import forward_kinematics
from solver.control.level.queries import ceiling_above, floor_below, nearest_wall
from solver.control.level.terrain import Terrain
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.runner import Runner

_LOOP_SPEED, _LOOP_RATE = 4.0, 120  # m/s, and frames a second
_ACCELERATION, _AIR_CONTROL, _TURN_RATE = (
    20.0,
    0.35,
    math.radians(540),
)  # much as engines' templates have them
_JUMP_RISE = 0.9  # metres
_RADIUS, _HEIGHT, _STEP_UP = 0.3, 1.8, 0.4
_LONGEST_STEP = 1 / 60  # seconds
_FOOT_DOWN = 0.02  # metres over the floor
_LEAST_SLIP, _MARKS_KEPT = 0.04, 24


class Loop(NamedTuple):
    """Two steps on the spot, facing +Z, and then one standing pose.

    roots: (frames, 3). local: (frames, joints, 4).
    """

    roots: Floats
    local: Floats


@functools.lru_cache(maxsize=2)
def looped_run(moves: MoveSet) -> Loop:
    """Recorded from the physical character, so that only the controllers differ."""
    runner = Runner(moves)
    standing = runner.step(0.0)
    stick = (0.0, min(_LOOP_SPEED / runner.top_speed, 1.0))
    runner.step(4.0, stick)
    poses = [runner.step(1 / _LOOP_RATE, stick) for _ in range(3 * _LOOP_RATE)]
    lefts = [k for k, pose in enumerate(poses) if any(event.foot == "left" for event in pose.events)]
    first, last = lefts[:2]
    roots = np.array([pose.positions[0] for pose in poses[first : last + 1]])
    roots[:, ::2] -= np.linspace(roots[0, ::2], roots[-1, ::2], len(roots))
    local = [pose.local_rotations for pose in (*poses[first : last + 1], standing)]
    return Loop(np.vstack([roots, standing.positions[0]]), np.array(local))


class Capsule:
    """`position` is its lowest point."""

    def __init__(self, moves: MoveSet, position: Vector, velocity: Vector, heading: float) -> None:
        self._body = moves.body
        self._loop = looped_run(moves)
        self.position = np.array(position, float)
        self.velocity = np.array(velocity, float)
        self.heading = heading
        self.grounded = False
        self._frame = 0.0
        self._was_jumping = False
        self._marks: deque[list[Floats]] = deque(maxlen=_MARKS_KEPT)
        self._slipping: list[list[Floats] | None] = [None, None]

    def step(
        self, dt: float, terrain: Terrain, wanted: Stick, jump: bool, gravity: float
    ) -> tuple[Floats, Floats]:
        """`wanted` is a velocity. Returns the joints' world positions and rotations."""
        if jump and not self._was_jumping and self.grounded:
            self.velocity[1] = math.sqrt(2 * gravity * _JUMP_RISE)
            self.grounded = False
        elif self._was_jumping and not jump and self.velocity[1] > 0:  # letting go cuts a jump short
            self.velocity[1] *= 0.5
        self._was_jumping = jump
        pieces = math.ceil(dt / _LONGEST_STEP)
        for _ in range(pieces):
            self._steer(dt / pieces, wanted)
            self._slide(dt / pieces, terrain, gravity)
        self._frame = (self._frame + _LOOP_RATE * dt * self.grounded) % (len(self._loop.roots) - 2)
        positions, rotations = self._pose()
        self._mark_slips(positions)
        return positions, rotations

    def draw(self, scene: Scene) -> None:
        for mark in self._marks:
            if math.dist(mark[0], mark[-1]) > _LEAST_SLIP:
                scene.lines.append(Line(np.add(mark, (0, 0.04, 0)), palette.RED, 0.09))
        turn = np.linspace(0, np.pi, 9)
        out = _RADIUS * np.r_[np.cos(turn), -np.cos(turn), 1]
        up = np.r_[
            _HEIGHT - _RADIUS + _RADIUS * np.sin(turn), _RADIUS - _RADIUS * np.sin(turn), _HEIGHT - _RADIUS
        ]
        outlines = [np.column_stack(axes) for axes in ((out, up, 0 * out), (0 * out, up, out))]
        around = _RADIUS * np.array([np.sin(2 * turn), 0 * turn, np.cos(2 * turn)]).T
        outlines += [around + np.array([0, height, 0]) for height in (_RADIUS, _HEIGHT - _RADIUS)]
        for outline in outlines:
            points = self.position + rot.rotate(rot.yaw(self.heading + 0.6), outline)
            scene.lines.append(Line(points, palette.faded(palette.WHITE, 0.9), 0.018))

    def _steer(self, dt: float, wanted: Stick) -> None:
        change = wanted - self.velocity[::2]
        most = _ACCELERATION * dt * (1.0 if self.grounded else _AIR_CONTROL * any(wanted))
        self.velocity[::2] += change * min(most / max(math.hypot(*change), 1e-9), 1.0)
        if any(wanted):
            turn = math.remainder(math.atan2(*wanted) - self.heading, math.tau)
            self.heading += min(max(turn, -_TURN_RATE * dt), _TURN_RATE * dt)

    def _slide(self, dt: float, terrain: Terrain, gravity: float) -> None:
        self.velocity[1] -= gravity * dt
        x, y, z = (self.position + self.velocity * dt).tolist()
        for _ in range(2):  # a corner has two walls
            distance, *away = nearest_wall(terrain, x, z, y + _STEP_UP, y + _HEIGHT - _STEP_UP, _RADIUS)
            x += (_RADIUS - distance) * away[0]
            z += (_RADIUS - distance) * away[1]
            self.velocity[::2] -= min(self.velocity[::2] @ away, 0.0) * np.array(away)
        if ceiling_above(terrain, x, y + _STEP_UP, z) < y + _HEIGHT:
            self.velocity[1] = min(self.velocity[1], 0.0)
        floor, _, _ = floor_below(terrain, x, max(y, float(self.position[1])) + _STEP_UP, z)
        self.grounded = bool(self.velocity[1] <= 0 and y - floor < _STEP_UP * self.grounded)
        if self.grounded:
            y = floor
            self.velocity[1] = 0.0
        self.position = np.array([x, y, z])

    def _pose(self) -> tuple[Floats, Floats]:
        """The loop, faded into the standing pose as the capsule slows."""
        roots, local = self._loop
        frame = int(self._frame)
        part = self._frame - frame
        running = min(math.hypot(*self.velocity[::2]) / 2.0, 1.0)
        root = roots[-1] + running * (roots[frame] + part * (roots[frame + 1] - roots[frame]) - roots[-1])
        turns = rot.slerp(local[-1], rot.slerp(local[frame], local[frame + 1], part), running)
        facing = rot.yaw(self.heading)
        turns[0] = rot.multiply(facing, turns[0])
        return forward_kinematics(self._body.skeleton, self.position + rot.rotate(facing, root), turns)

    def _mark_slips(self, positions: Floats) -> None:
        for side, leg in enumerate(self._body.humanoid.legs):
            sole = positions[leg.ball] - (0, self._body.sole_depth, 0)
            if not self.grounded or sole[1] > self.position[1] + _FOOT_DOWN:
                self._slipping[side] = None
            elif (mark := self._slipping[side]) is None:
                self._slipping[side] = mark = [sole]
                self._marks.append(mark)
            elif math.dist(mark[-1], sole) > 0.01 and len(mark) < 100:
                mark.append(sole)
