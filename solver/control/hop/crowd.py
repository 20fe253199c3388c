"""Any number of characters of one family, stepped in one call."""

import math

import numpy as np
from numpy.typing import ArrayLike

from solver.body.errors import InputError
from solver.control.calling import specialised
from solver.control.events import Event, Pose, events_of
from solver.control.family.family import LINK_OVERLAP, MotionFamily
from solver.control.family.track import STEP, empty_track
from solver.control.hop.moves import Feel, moves_of
from solver.control.hop.plans import STAND, empty_scratch, lay_out_breath
from solver.control.hop.state import HOP, STATE
from solver.control.hop.stepping import EVENT_COLUMNS, Characters, advance, track_at
from solver.control.pose.rig import rig_of

FACINGS = ("travel", "fixed")
_EVENTS_A_FLIGHT = 3  # the most that one character can report in the time of one flight


def refusal(dt: float) -> InputError:
    """For a step whose time or input is unusable."""
    if 0.0 <= dt < math.inf:
        return InputError("A stick or a face direction is not finite; give plain numbers.")
    return InputError(f"Cannot step by {dt} seconds; give a finite time of zero or more.")


class Crowd:
    """`positions` (count, 2) are floor points (x, z); `headings` broadcast to (count,)."""

    def __init__(self, family: MotionFamily, positions: ArrayLike, headings: ArrayLike = 0.0) -> None:
        places = np.array(positions, float)
        if places.ndim != 2 or places.shape[1] != 2:
            raise InputError(f"Positions of shape {places.shape} are not floor points; give (count, 2).")
        if np.shape(headings) not in ((), (1,), places.shape[:1]):
            raise InputError(f"There are {len(places)} positions; give one heading, or one for each.")
        self.family, self.body, self.moves = family, family.body, moves_of(family)
        hops, count = self.moves.hops, len(places)
        (_, take_off), (touchdown, _) = hops.spans[:, :2]
        channels, nodes = hops.rows.shape[2], self._longest_plan()
        self.characters = Characters(
            rig_of(self.body),
            np.zeros(count, STATE),
            empty_track(channels, count, nodes),
            np.zeros((count, HOP + 1)),
            np.zeros((count * _EVENTS_A_FLIGHT, EVENT_COLUMNS)),
            empty_scratch(channels, nodes),
        )
        self.longest_step = float(hops.rows[:, take_off + 1 : touchdown + 1, STEP].sum(1).min())
        self._kilograms = float(self.body.mass.masses.sum())
        self._shapes = (count, len(self.body.skeleton), 3), (count, len(self.body.skeleton), 4)
        self._advance = specialised(advance, self.moves, self.characters, 0.0, *np.empty((3, 1, 1, 1)))
        self.feel, self.facing = Feel(), FACINGS[0]
        for k, heading in enumerate(np.broadcast_to(headings, count)):
            self.place(k, places[k], heading)

    def _longest_plan(self) -> int:
        (_, take_off), (touchdown, end) = self.moves.hops.spans[:, :2]
        link = self.moves.links.spans[0, 1] + touchdown - take_off
        return int(max(touchdown, link, end - touchdown + LINK_OVERLAP) + 1)

    @property
    def feel(self) -> Feel:
        return self._feel

    @feel.setter
    def feel(self, feel: Feel) -> None:
        self._feel = Feel(*np.clip(np.nan_to_num(feel), 0.0, 1.0).tolist())
        for name, share in self._feel._asdict().items():
            self.characters.states[name] = share

    @property
    def facing(self) -> str:
        """With no direction to face: "travel" faces the stick, and "fixed" never turns."""
        return self._facing

    @facing.setter
    def facing(self, facing: str) -> None:
        if facing not in FACINGS:
            raise InputError(f"There is no facing '{facing}'; choose from {', '.join(FACINGS)}.")
        self._facing, self.characters.states["follow"] = facing, facing == FACINGS[0]

    def place(self, character: int, position: ArrayLike, heading: float) -> None:
        """Stand one character at a floor point (x, z), at rest."""
        where = np.append(np.asarray(position, float), heading)
        if where.shape != (3,) or not np.isfinite(where).all():
            raise InputError(
                f"Cannot stand at {position!r} facing {heading}; give a finite (x, z) and angle."
            )
        (x, z, heading), state = where.tolist(), self.characters.states[character]
        stance = x, float(self.moves.hops.frames[0, 0, 1]), z, heading
        state["stance"], state["move"], state["grounded"], state["last"] = stance, STAND, 2, 2
        for name in ("clock", "node", "previous", "jump", "input", "warped", "pressed"):
            state[name] = 0
        lay_out_breath(self.moves, stance, self.feel.breath, track_at(self.characters.plans, character))

    def step(self, dt: float, sticks: ArrayLike, faces: ArrayLike = 0.0, hops: ArrayLike = False) -> Pose:
        """`sticks` and `faces` broadcast to (count, 2), and `hops` to (count,)."""
        inputs = self.characters.inputs
        try:
            inputs[:, :2], inputs[:, 2:HOP], inputs[:, HOP] = sticks, faces, hops
        except (TypeError, ValueError):
            count = len(inputs)
            raise InputError(
                f"Give sticks and faces as ({count}, 2) numbers, and hops as ({count},)."
            ) from None
        return self.run(dt)

    def run(self, dt: float) -> Pose:
        """Step with the inputs as they stand."""
        if not 0.0 <= dt < math.inf:
            raise refusal(dt)
        points, turns = self._shapes
        positions, world, local = np.empty(points), np.empty(turns), np.empty(turns)
        events: tuple[Event, ...] = ()
        while True:
            part = float(dt) if dt < self.longest_step else self.longest_step
            reported = self._advance(self.moves, self.characters, part, positions, world, local)
            if reported < 0:
                raise refusal(dt)
            if reported:
                events += events_of(self.characters.events[:reported], self._kilograms)
            if (dt := dt - part) <= 0.0:
                return Pose(positions, world, local, events)
