"""One character, and what a game needs to know about it. Floor points are (x, z) in world axes."""

from functools import cached_property

from solver.body.errors import InputError
from solver.control.events import Pose
from solver.control.family.family import MotionFamily
from solver.control.family.track import Track, part_of
from solver.control.hop.crowd import Crowd
from solver.control.hop.foresight import Foresight
from solver.control.hop.moves import Feel
from solver.control.hop.plans import STAND, STOP, after_jump
from solver.control.hop.state import State, stance_of
from solver.control.hop.stepping import track_at

Point = tuple[float, float]
CENTRED = (0.0, 0.0)


class Controller:
    """Set `foresight` for the paper's controller, which must know two jumps ahead and never turns."""

    def __init__(self, family: MotionFamily, position: Point = CENTRED, heading: float = 0.0) -> None:
        self.crowd = Crowd(family, [position], heading)
        self.body, self.foresight = family.body, False
        self.state: State = self.crowd.characters.states[0]
        self._input = self.crowd.characters.inputs[0]

    def step(self, dt: float, stick: Point = CENTRED, face: Point = CENTRED, hop: bool = False) -> Pose:
        """Advance by `dt` seconds, with this input held throughout."""
        try:
            (x, z), (face_x, face_z) = stick, face
            self._input[:] = x, z, face_x, face_z, hop
        except (TypeError, ValueError):
            raise InputError(f"Give stick and face as (x, z), not {stick!r} and {face!r}.") from None
        positions, world, local, events = self._foresight.run(dt) if self.foresight else self.crowd.run(dt)
        return Pose(positions[0], world[0], local[0], events)

    @cached_property
    def _foresight(self) -> Foresight:
        return Foresight(self.crowd)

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
        return bool(self.state["warp"])

    @warp.setter
    def warp(self, warp: bool) -> None:
        self.state["warp"] = warp

    @property
    def plan(self) -> Track:
        return part_of(track_at(self.crowd.characters.plans, 0), slice(self.state["last"] + 1))

    @property
    def phase(self) -> str:
        if self.state["move"] in (STAND, STOP):
            return "standing" if self.state["move"] == STAND else "settling"
        return "pushing" if self.state["node"] < self.state["grounded"] else "flying"

    @property
    def time(self) -> float:
        return float(self.state["time"])

    @property
    def position(self) -> Point:
        """The stance that the character is on, or last left."""
        return float(self.state["stance"][0]), float(self.state["stance"][2])

    @property
    def heading(self) -> float:
        return float(self.state["stance"][3])

    @property
    def target(self) -> Point:
        """Where the present jump lands; `position` when there is none."""
        x, _, z, _ = after_jump(stance_of(self.state), self.state["jump"])
        return float(x), float(z)

    @property
    def longest_jump(self) -> float:
        """Metres, at full stick."""
        return self.feel.reach * self.crowd.moves.longest

    @property
    def _next_start(self) -> Point:
        return self.target if self.phase == "flying" else self.position

    def landing_for(self, stick: Point) -> Point:
        """Where this stick sends the first jump that has not yet left the ground."""
        (x, z), length = self._next_start, self.longest_jump / max(abs(complex(*stick)), 1.0)
        return x + length * stick[0], z + length * stick[1]

    def stick_towards(self, point: Point) -> Point:
        """The inverse of `landing_for`; longer than 1 where the point is out of reach."""
        (x, z), length = self._next_start, max(self.longest_jump, 1e-9)
        return (point[0] - x) / length, (point[1] - z) / length
