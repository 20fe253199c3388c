"""The athlete: plays a chosen jump from the mark at the origin, then hops back to it."""

import math

import numpy as np

from game.input.controls import CENTRED, Stick
from game.modes.base import Figure
from game.modes.strike.reach import Jump, Reach
from game.modes.venue import Venue, bundled_family
from solver.body import rotations as rot
from solver.body.kinematics import forward_kinematics
from solver.body.splines import smoothstep
from solver.control.events import Pose
from solver.control.hop.controller import Controller
from solver.control.pose.rig import Posture

_FADE = 0.35  # s over which the small difference between two families' standing poses goes
_ON_THE_SPOT = 0.005  # of a full stick


def stick_to(controller: Controller, point: tuple[float, float]) -> Stick:
    """Towards a floor point in equal hops, and centred once the last is under way."""
    x, z = controller.stick_towards(point)
    length = math.hypot(x, z)
    return (x / math.ceil(length), z / math.ceil(length)) if length > _ON_THE_SPOT else CENTRED


def _posture(pose: Pose) -> Posture:
    return Posture(pose.positions, pose.rotations, pose.local_rotations)


class Striker:
    """`clock` is the time since the jump, or the way back, began."""

    def __init__(self, reach: Reach, venue: Venue) -> None:
        self._reach, self._venue = reach, venue
        self._hopper = Controller(bundled_family("hop"))
        self._hopper.facing = "fixed"
        self._pose = _posture(self._hopper.step(0.0))
        self.jump: Jump | None = None
        self.clock = 0.0
        self._hand_over(self._pose)

    @property
    def ready(self) -> bool:
        at_rest = self._hopper.phase == "standing" and stick_to(self._hopper, (0, 0)) == CENTRED
        return self.jump is None and at_rest and self.clock >= _FADE

    @property
    def figure(self) -> Figure:
        airborne = self._hopper.phase == "flying"
        if self.jump:
            takeoff, touchdown = self.jump.track.times[self.jump.trajectory.flights[0]]
            airborne = bool(takeoff < self.clock < touchdown)
        return Figure(self._reach.body, self._pose.positions, self._pose.world, airborne)

    def begin(self, jump: Jump) -> None:
        self.jump = jump
        self._hand_over(self._reach.pose(jump, 0.0))

    def step(self, dt: float) -> None:
        if self.jump:
            dt = self._play(self.jump, dt)
        if not self.jump:
            self._hop_back(dt)

    def _play(self, jump: Jump, dt: float) -> float:
        """Returns what is left of `dt` after the jump's end."""
        path, start = jump.trajectory, self.clock
        self.clock += dt
        self._show(self._reach.pose(jump, self.clock))
        takeoff, touchdown = path.flights[0]
        if start < path.times[takeoff] <= self.clock:
            self._venue.sound("jump")
        if start < path.times[touchdown] <= self.clock:
            impulse = self._reach.body.mass.masses.sum() * np.linalg.norm(path.com_velocity[touchdown])
            self._venue.landing(path.anchors[1], float(impulse))
        if (left := self.clock - float(path.times[-1])) >= 0:
            self.jump = None
            self._hopper.reset((path.anchors[1, 0], path.anchors[1, 2]))
            self._hand_over(_posture(self._hopper.step(0.0)))
        return left

    def _hop_back(self, dt: float) -> None:
        self.clock += dt
        pose = self._hopper.step(dt, stick_to(self._hopper, (0, 0)))
        self._show(_posture(pose))
        for event in pose.events:
            if event.kind == "touchdown":
                self._venue.landing((event.position[0], 0.0, event.position[1]), event.impulse)

    def _hand_over(self, first: Posture) -> None:
        """Remember how the pose on show differs from the `first` of the next motion."""
        self.clock = 0.0
        self._shift = self._pose.positions[0] - first.positions[0]
        self._turns = rot.log(rot.multiply(self._pose.local, rot.inverse(first.local)))

    def _show(self, pose: Posture) -> None:
        if self.clock < _FADE:
            share = 1 - smoothstep(self.clock / _FADE)
            local = rot.multiply(rot.exp(share * self._turns), pose.local)
            root = pose.positions[0] + share * self._shift
            pose = Posture(*forward_kinematics(self._reach.body.skeleton, root, local), local)
        self._pose = pose
