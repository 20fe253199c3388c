"""Any number of characters of one family, stepped in one call."""

import copy
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.body.errors import InputError
from solver.control.calling import specialised
from solver.control.events import Event, Pose
from solver.control.family.family import MotionFamily
from solver.control.family.track import STEP, empty_track, track_at
from solver.control.hop.baked_chain import baked_chain, standing_at
from solver.control.hop.feel import Feel
from solver.control.hop.plans import STAND, empty_scratch, lay_out_breath, most_nodes
from solver.control.hop.reports import Report, events_of
from solver.control.hop.stance import NO_JUMP
from solver.control.hop.state import FACE_X, HOP, INPUT_COLUMNS, STATE, STICK_X, State
from solver.control.hop.stepping import REFUSED, Characters, advance
from solver.control.pose.rig import rig_of

FACINGS = ("travel", "fixed")
_LONGEST_TIME = 3600.0  # seconds; each jump in a step is played out and reported
_FARTHEST = 1e12  # metres or radians, beyond which rounding swamps a jump
_EVENTS_A_FLIGHT = 3  # the most that one character can report in the time of one flight


def check_time(dt: float) -> None:
    try:
        if 0.0 <= dt <= _LONGEST_TIME:
            return
    except (TypeError, ValueError):
        pass
    raise InputError(f"Cannot step by {dt!s:.40} seconds; give a finite time from 0 to {_LONGEST_TIME:g}.")


def refusal() -> InputError:
    return InputError("A stick or a face direction is not finite; give plain numbers.")


class Crowd:
    """`positions` (count, 2) are floor points (x, z); `headings` broadcast to (count,)."""

    def __init__(self, family: MotionFamily, positions: ArrayLike, headings: ArrayLike = 0.0) -> None:
        places = np.array(positions, float)
        if places.ndim != 2 or places.shape[1] != 2:
            raise InputError(f"Positions of shape {places.shape} are not floor points; give (count, 2).")
        if np.shape(headings) not in ((), (1,), places.shape[:1]):
            raise InputError(f"There are {len(places)} positions; give one heading, or one for each.")
        self.family = family
        self.body = family.body
        self.chain = baked_chain(family)
        count = len(places)
        channels = len(self.chain.breath)
        nodes = most_nodes(self.chain)
        self.characters = Characters(
            rig=rig_of(self.body),
            states=np.zeros(count, STATE),
            plans=empty_track(channels, count, nodes),
            inputs=np.zeros((count, INPUT_COLUMNS)),
            reports=np.zeros((count * _EVENTS_A_FLIGHT, len(Report._fields))),
            work=empty_scratch(channels, nodes),
        )
        in_flight = slice(self.chain.nodes.take_off + 1, self.chain.nodes.touchdown + 1)
        self.longest_step = float(self.chain.hops.rows[:, in_flight, STEP].sum(1).min())
        self._kilograms = float(self.body.mass.masses.sum())
        self._points_shape = count, len(self.body.skeleton), 3
        self._turns_shape = count, len(self.body.skeleton), 4
        self._advance = specialised(advance, self.chain, self.characters, 0.0, *np.empty((3, 1, 1, 1)))
        self.feel = Feel()
        self.facing = "travel"
        for character, heading in enumerate(np.broadcast_to(headings, count)):
            self.place(character, places[character], heading)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """The family and its tables never change, so copies share them."""
        twin = copy.copy(self)
        twin.characters = copy.deepcopy(self.characters)
        return twin

    def lengthen_plans(self, nodes: int) -> None:
        """Make room for so many more nodes in each character's plan."""
        plans = self.characters.plans
        count, held, channels = plans.values.shape
        longer = empty_track(channels, count, held + nodes)
        for old, new in zip(plans, longer, strict=True):
            new[:, :held] = old
        self.characters = self.characters._replace(plans=longer)

    @property
    def feel(self) -> Feel:
        return self._feel

    @feel.setter
    def feel(self, feel: Feel) -> None:
        self._feel = Feel(*np.clip(np.nan_to_num(feel), 0.0, 1.0).tolist())
        self.characters.states["feel"] = self._feel

    @property
    def facing(self) -> str:
        """With no direction to face: "travel" faces the stick, and "fixed" never turns."""
        return self._facing

    @facing.setter
    def facing(self, facing: str) -> None:
        if not isinstance(facing, str) or facing not in FACINGS:
            raise InputError(f"There is no facing {facing!r:.60}; choose from {', '.join(FACINGS)}.")
        self._facing = facing
        self.characters.states["follow"] = facing == "travel"

    def place(self, character: int, position: ArrayLike, heading: float) -> None:
        """Stand one character at a floor point (x, z), at rest."""
        where = np.append(np.asarray(position, float), heading)
        if where.shape != (3,) or not (np.abs(where) <= _FARTHEST).all():
            raise InputError(
                f"Cannot stand at {position!r} facing {heading}; give a finite (x, z) and angle below 1e12."
            )
        stance = standing_at(self.chain, *where.tolist())
        track = track_at(self.characters.plans, character)
        state: State = self.characters.states[character]
        state.grounded, state.last = lay_out_breath(self.chain, stance, self.feel.breath, track)
        state.stance = stance
        state.kind = STAND
        state.node = 0
        state.clock = 0.0
        state.previous = state.jump = NO_JUMP
        state.warped = state.pressed = False
        state.input[:] = 0.0

    def step(self, dt: float, sticks: ArrayLike, faces: ArrayLike = 0.0, hops: ArrayLike = False) -> Pose:
        """`sticks` and `faces` broadcast to (count, 2), and `hops` to (count,)."""
        inputs = self.characters.inputs
        try:
            inputs[:, STICK_X:FACE_X] = sticks
            inputs[:, FACE_X:HOP] = faces
            inputs[:, HOP] = hops
        except (TypeError, ValueError, OverflowError):
            count = len(inputs)
            raise InputError(
                f"Give sticks and faces as ({count}, 2) numbers, and hops as ({count},)."
            ) from None
        return self.run(dt)

    def run(self, dt: float) -> Pose:
        """Step with the inputs as they stand."""
        check_time(dt)
        positions = np.empty(self._points_shape)
        world = np.empty(self._turns_shape)
        local = np.empty(self._turns_shape)
        events: list[Event] = []
        while True:
            part = float(dt) if dt < self.longest_step else self.longest_step
            reported = self._advance(self.chain, self.characters, part, positions, world, local)
            if reported == REFUSED:
                raise refusal()
            if reported:
                events += events_of(self.characters.reports[:reported], self._kilograms)
            if (dt := dt - part) <= 0.0:
                return Pose(positions, world, local, tuple(events))
