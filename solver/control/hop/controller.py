"""One character, and what a game needs to know about it. Floor points are (x, z) in world axes."""

import copy
from typing import Any, Self

from solver.body.errors import InputError
from solver.control.events import Pose
from solver.control.family.family import MotionFamily
from solver.control.family.track import Track, part_of, track_at
from solver.control.hop.crowd import Crowd
from solver.control.hop.feel import Feel
from solver.control.hop.foresight import Foresight
from solver.control.hop.plans import STAND, STOP
from solver.control.hop.stance import after_jump
from solver.control.hop.state import State

Point = tuple[float, float]
CENTRED = (0.0, 0.0)


class Controller:
    """Set `foresight` for the paper's controller, which must know two jumps ahead and never turns."""

    def __init__(self, family: MotionFamily, position: Point = CENTRED, heading: float = 0.0) -> None:
        self.body = family.body
        self.foresight = False
        self._foresight: Foresight | None = None
        self._attach(Crowd(family, [position], heading))

    def _attach(self, crowd: Crowd) -> None:
        """`state` and the input are views of the crowd's arrays, which copying them would sever."""
        self.crowd = crowd
        self.state: State = crowd.characters.states[0]
        self._input = crowd.characters.inputs[0]

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = copy.copy(self)
        twin._attach(copy.deepcopy(self.crowd, memo))
        twin._foresight = copy.deepcopy(self._foresight, memo)
        return twin

    def step(self, dt: float, stick: Point = CENTRED, face: Point = CENTRED, hop: bool = False) -> Pose:
        """Advance by `dt` seconds, with this input held throughout."""
        try:
            x, z = stick
            face_x, face_z = face
            self._input[:] = x, z, face_x, face_z, hop
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"Give stick and face as (x, z), not {stick!r:.60} and {face!r:.60}.") from None
        positions, world, local, events = (
            self._run_with_foresight(dt) if self.foresight else self.crowd.run(dt)
        )
        return Pose(positions[0], world[0], local[0], events)

    def _run_with_foresight(self, dt: float) -> Pose:
        if self._foresight is None:
            self._foresight = Foresight(self.crowd)
        return self._foresight.run(dt)

    def reset(self, position: Point = CENTRED, heading: float = 0.0) -> None:
        """Stand at rest in a new place."""
        self.crowd.place(0, position, heading)

    @property
    def feel(self) -> Feel:
        return self.crowd.feel

    @feel.setter
    def feel(self, feel: Feel) -> None:
        self.crowd.feel = feel

    @property
    def facing(self) -> str:
        return self.crowd.facing

    @facing.setter
    def facing(self, facing: str) -> None:
        self.crowd.facing = facing

    @property
    def warp(self) -> bool:
        """From the next jump on, drag the hop on the spot to its target, as plain root warping does."""
        return bool(self.state.warp)

    @warp.setter
    def warp(self, warp: bool) -> None:
        self.state.warp = warp

    @property
    def plan(self) -> Track:
        return part_of(track_at(self.crowd.characters.plans, 0), slice(self.state.last + 1))

    @property
    def phase(self) -> str:
        if self.state.kind == STAND:
            return "standing"
        if self.state.kind == STOP:
            return "settling"
        return "pushing" if self.state.node < self.state.grounded else "flying"

    @property
    def time(self) -> float:
        return float(self.state.time)

    @property
    def position(self) -> Point:
        """The stance that the character is on, or last left."""
        stance = self.state.stance
        return float(stance.x), float(stance.z)

    @property
    def heading(self) -> float:
        return float(self.state.stance.heading)

    @property
    def target(self) -> Point:
        """Where the present jump lands; `position` when there is none."""
        landing = after_jump(self.state.stance, self.state.jump)
        return float(landing.x), float(landing.z)

    @property
    def longest_jump(self) -> float:
        """Metres, at full stick."""
        return self.feel.reach * self.crowd.chain.longest

    @property
    def _next_start(self) -> Point:
        return self.target if self.phase == "flying" else self.position

    def landing_for(self, stick: Point) -> Point:
        """Where this stick sends the first jump that has not yet left the ground."""
        x, z = self._next_start
        stick_x, stick_z = stick
        length = self.longest_jump / max(abs(complex(stick_x, stick_z)), 1.0)
        return x + length * stick_x, z + length * stick_z

    def stick_towards(self, point: Point) -> Point:
        """The inverse of `landing_for`; longer than 1 where the point is out of reach."""
        start_x, start_z = self._next_start
        x, z = point
        length = max(self.longest_jump, 1e-9)
        return (x - start_x) / length, (z - start_z) / length
