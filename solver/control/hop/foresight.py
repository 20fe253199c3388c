"""The paper's controller, for comparison: it plays two-jump samples, so it must know two jumps ahead.

The stick at one touchdown decides the jump after next. Each flight fades from the second flight of
the sample (previous, this) into the first flight of the sample (this, next).
"""

import copy
from typing import Any, Self

import numpy as np

from solver.body.arrays import Floats
from solver.body.splines import smoothstep
from solver.control.events import Event, Pose
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.mixing import fly, mix_frame, mix_nodes, place
from solver.control.family.table import FALL, bake, empty_mix, mix_at
from solver.control.family.track import (
    ROTATIONS,
    Span,
    Track,
    empty_track,
    sample,
    sample_rates,
    segment_at,
    set_rates,
    track_at,
)
from solver.control.hop.baked_chain import standing_row
from solver.control.hop.crowd import Crowd, check_time, refusal
from solver.control.hop.joining import join
from solver.control.hop.plans import LINK
from solver.control.hop.stance import Jump, after_jump, frame_of
from solver.control.hop.state import FACE_X, HOP, INPUT_COLUMNS, State, is_jumping
from solver.control.hop.steering import SHORTEST_JOIN, wish_of
from solver.control.hop.stepping import SAME_INSTANT

_JUST_AFTER = 4 * SAME_INSTANT
_FIRST_FLIGHT, _SECOND_FLIGHT = range(2)


class Foresight:
    """Drives a crowd of one, and rewrites each jump's plan from the family's two-jump grid."""

    def __init__(self, crowd: Crowd) -> None:
        self._table = bake(crowd.family.grid, standing_row(crowd.chain.hops)[ROTATIONS:].reshape(-1, 4))
        nodes, channels = self._table.rows.shape[1:]
        crowd.lengthen_plans(nodes)  # these samples' stances and flights may be the longer ones
        self._attach(crowd)
        self._other = empty_track(channels, nodes + LINK_OVERLAP)
        self._present = np.zeros(INPUT_COLUMNS)
        self._queued = np.zeros(INPUT_COLUMNS)
        self._rewritten = b""

    def _attach(self, crowd: Crowd) -> None:
        self._crowd = crowd
        self._state: State = crowd.characters.states[0]
        self._given = crowd.characters.inputs[0]
        self._plan = track_at(crowd.characters.plans, 0)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = copy.copy(self)
        twin._attach(copy.deepcopy(self._crowd, memo))
        twin._other = copy.deepcopy(self._other)
        twin._present = self._present.copy()
        twin._queued = self._queued.copy()
        return twin

    def run(self, dt: float) -> Pose:
        """Like `Crowd.run`, with the input held back by one jump."""
        state = self._state
        check_time(dt)
        if not np.isfinite(self._given).all():
            raise refusal()
        live = self._given.copy()
        live[FACE_X:HOP] = 0.0
        events: list[Event] = []
        follow = state.follow
        state.follow = False
        try:
            while True:
                part = self._hold_back(live, dt)
                pose = self._crowd.run(part)
                events += pose.events
                if is_jumping(state) and self._plan_key() != self._rewritten:
                    self._rewrite(live, landed=bool(pose.events) and pose.events[-1].kind == "touchdown")
                if (dt := dt - part) <= 0.0:
                    return pose._replace(events=tuple(events))
        finally:
            state.follow = follow

    def _plan_key(self) -> bytes:
        return bytes(self._plan.values[self._state.last].tobytes())

    def _hold_back(self, live: Floats, dt: float) -> float:
        """Feed the input that is due, and return how much of `dt` it holds for."""
        state = self._state
        if not is_jumping(state):
            self._given[:] = live
            return min(dt, self._crowd.longest_step / 4)
        if self._plan_key() != self._rewritten:  # switched on in mid-jump
            self._present[:] = self._queued[:] = live
        flying = state.node >= state.grounded
        self._given[:] = self._queued if flying else self._present
        edge = self._plan.times[state.last if flying else state.grounded]
        return min(dt, float(edge - state.clock) + _JUST_AFTER)

    def _rewrite(self, live: Floats, landed: bool) -> None:
        state = self._state
        self._present[:] = self._given
        self._queued[:] = live
        asking: State = self._crowd.characters.states.copy()[0]
        asking.input = live
        following = wish_of(self._crowd.chain, asking)
        if not state.warped and state.jump.turn == 0.0:
            if landed and state.kind == LINK and state.previous.turn == 0.0:
                self._replace_stance()
            if following.wanting and state.node + SHORTEST_JOIN <= state.grounded:
                self._fade_flight(following.jump)
        self._rewritten = self._plan_key()

    def _blend(self, one: Jump, two: Jump, flight: int, first: int, track: Track) -> tuple[Span, float]:
        """Fill `track` from the grid's node `first` to the end of a flight; returns its nodes and gravity."""
        table = self._table
        stance = self._state.stance
        last_channel = track.values.shape[1] - 1
        take_off = int(table.stages[flight].last) - first
        middle = int(table.stages[flight].last_held) - first
        touchdown = int(table.stages[flight + 1].first) - first
        mix = mix_at(table.ticks, np.array([one.x, one.z, two.x, two.z]), empty_mix(len(table.ticks)))
        mix_nodes(table, mix, Span(first, first + touchdown), Span(0, last_channel), track, -first)
        place(track, Span(0, middle), frame_of(stance))
        place(track, Span(middle + 1, touchdown), frame_of(after_jump(stance, self._state.jump)))
        set_rates(track, Span(0, touchdown), last_channel)
        return Span(take_off, touchdown), mix_frame(table, mix, flight, FALL)

    def _replace_stance(self) -> None:
        state = self._state
        plan = self._plan
        work = self._crowd.characters.work
        sample(plan, state.node, state.clock, work.now)
        sample_rates(plan, state.node, state.clock, work.rates)
        first = int(self._table.stages[_SECOND_FLIGHT].first) - LINK_OVERLAP
        flight, gravity = self._blend(state.previous, state.jump, _SECOND_FLIGHT, first, plan)
        fly(plan, flight, Span(LINK_OVERLAP, flight.last), gravity, work.gap)
        join(plan, Span(LINK_OVERLAP, flight.first), work, False)
        state.grounded, state.last = flight
        state.clock = plan.times[LINK_OVERLAP]

    def _fade_flight(self, following: Jump) -> None:
        state = self._state
        plan = self._plan
        other = self._other
        work = self._crowd.characters.work
        first = int(self._table.stages[_FIRST_FLIGHT].last)
        other_flight, gravity = self._blend(state.jump, following, _FIRST_FLIGHT, first, other)
        other_times = other.times[: other_flight.last + 1]
        flight = Span(int(state.grounded), int(state.last))
        duration = plan.times[flight.last] - plan.times[flight.first]
        for node in range(flight.first + 1, flight.last + 1):
            share = (plan.times[node] - plan.times[flight.first]) / duration
            time = other_times[0] + share * (other_times[-1] - other_times[0])
            sample(other, segment_at(other_times, time), time, work.now)
            plan.values[node] += smoothstep(share) * (work.now - plan.values[node])
        fly(plan, flight, Span(int(state.node) + 1, flight.last), gravity, work.gap)
        set_rates(plan, flight, len(work.now) - 1)
