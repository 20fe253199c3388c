"""The paper's controller, for comparison: it plays two-jump samples, so it must know two jumps ahead.

The stick at one touchdown decides the jump after next. Each flight fades from the second flight of
the sample (previous, this) into the first flight of the sample (this, next).
"""

import numpy as np

from solver.body.algebra import Vec
from solver.body.arrays import Floats
from solver.body.splines import smoothstep
from solver.control.events import Event, Pose
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.mixing import fly, mix_frame, mix_nodes, place
from solver.control.family.table import bake, empty_mix, mix_at
from solver.control.family.track import (
    ROTATIONS,
    Track,
    empty_track,
    sample,
    sample_rates,
    segment_at,
    set_rates,
)
from solver.control.hop.crowd import Crowd, refusal
from solver.control.hop.joining import join
from solver.control.hop.plans import LINK, STAND, STOP, after_jump
from solver.control.hop.state import HOP, STATE, State, stance_of, wish
from solver.control.hop.stepping import SAME_INSTANT, track_at

_JUST_AFTER = 4 * SAME_INSTANT


class Foresight:
    """Drives a crowd of one, and rewrites each jump's plan from the family's two-jump grid."""

    def __init__(self, crowd: Crowd) -> None:
        self._crowd, self._state = crowd, crowd.characters.states[0]
        self._table = bake(crowd.family.grid, crowd.moves.hops.rows[0, 0, ROTATIONS:].reshape(-1, 4))
        nodes, channels = self._table.rows.shape[1:]
        self._other = empty_track(channels, nodes + LINK_OVERLAP)
        extra = (0, 0), (0, nodes)  # these samples' stances and flights may be the longer ones
        plans = [np.pad(field, (*extra, *[(0, 0)] * (field.ndim - 2))) for field in crowd.characters.plans]
        crowd.characters = crowd.characters._replace(plans=Track._make(plans))
        self._plan = track_at(crowd.characters.plans, 0)
        self._present, self._queued = np.zeros((2, HOP + 1))
        self._rewritten = b""

    def run(self, dt: float) -> Pose:
        """Like `Crowd.run`, with the input held back by one jump."""
        crowd, state, given = self._crowd, self._state, self._crowd.characters.inputs[0]
        if not (dt >= 0.0 and np.isfinite([dt, *given]).all()):
            raise refusal(dt)
        live, follow = given * (1, 1, 0, 0, 1), state["follow"]
        events: tuple[Event, ...] = ()
        state["follow"] = False
        try:
            while True:
                part = self._hold_back(live, dt)
                pose = crowd.run(part)
                events += pose.events
                if state["move"] not in (STAND, STOP) and self._plan_key() != self._rewritten:
                    self._rewrite(live, landed=bool(pose.events) and pose.events[-1].kind == "touchdown")
                if (dt := dt - part) <= 0.0:
                    return pose._replace(events=events)
        finally:
            state["follow"] = follow

    def _plan_key(self) -> bytes:
        return bytes(self._plan.values[self._state["last"]].tobytes())

    def _hold_back(self, live: Floats, dt: float) -> float:
        """Feed the input that is due, and return how much of `dt` it holds for."""
        state, given = self._state, self._crowd.characters.inputs[0]
        if state["move"] in (STAND, STOP):
            given[:] = live
            return min(dt, self._crowd.longest_step / 4)
        if self._plan_key() != self._rewritten:  # switched on in mid-jump
            self._present[:] = self._queued[:] = live
        flying = state["node"] >= state["grounded"]
        given[:] = self._queued if flying else self._present
        edge = self._plan.times[state["last" if flying else "grounded"]]
        return min(dt, float(edge - state["clock"]) + _JUST_AFTER)

    def _rewrite(self, live: Floats, landed: bool) -> None:
        state = self._state
        self._present[:], self._queued[:] = self._crowd.characters.inputs[0], live
        asking: State = np.array([state], STATE)[0]
        asking["input"] = live
        wanting, following = wish(self._crowd.moves, asking)
        if not state["warped"] and state["jump"][2] == 0.0:
            if landed and state["move"] == LINK and state["previous"][2] == 0.0:
                self._replace_stance()
            if wanting and state["node"] + 3 <= state["grounded"]:
                self._fade_flight(following)
        self._rewritten = self._plan_key()

    def _blend(self, jumps: tuple[Vec, Vec], flight: int, first: int, track: Track) -> tuple[int, int, float]:
        """Fill `track` from the grid's node `first` to the end of a flight; returns its nodes and gravity."""
        table, stance, channels = self._table, stance_of(self._state), (0, track.values.shape[1] - 1)
        mix = mix_at(table.ticks, np.r_[jumps[0][:2], jumps[1][:2]], empty_mix(4))
        take_off, middle = (int(node) - first for node in table.spans[flight, [1, 3]])
        touchdown = int(table.spans[flight + 1, 0]) - first
        mix_nodes(table, mix, (first, first + touchdown), channels, track, -first)
        place(track, (0, middle), stance)
        place(track, (middle + 1, touchdown), after_jump(stance, self._state["jump"]))
        set_rates(track, (0, touchdown), channels[1])
        return take_off, touchdown, mix_frame(table, mix, flight)[1]

    def _replace_stance(self) -> None:
        state, plan, work = self._state, self._plan, self._crowd.characters.work
        sample(plan, state["node"], state["clock"], work.now)
        sample_rates(plan, state["node"], state["clock"], work.rates)
        first = int(self._table.spans[1, 0]) - LINK_OVERLAP
        take_off, touchdown, gravity = self._blend((state["previous"], state["jump"]), 1, first, plan)
        fly(plan, (take_off, touchdown), (LINK_OVERLAP, touchdown), gravity, work.gap)
        join(plan, (LINK_OVERLAP, take_off), work, False)
        state["grounded"], state["last"], state["clock"] = take_off, touchdown, plan.times[LINK_OVERLAP]

    def _fade_flight(self, following: Vec) -> None:
        state, plan, other, work = self._state, self._plan, self._other, self._crowd.characters.work
        _, end, gravity = self._blend((state["jump"], following), 0, int(self._table.spans[0, 1]), other)
        take_off, touchdown = int(state["grounded"]), int(state["last"])
        for node in range(take_off + 1, touchdown + 1):
            phase = (plan.times[node] - plan.times[take_off]) / (plan.times[touchdown] - plan.times[take_off])
            time = other.times[0] + phase * (other.times[end] - other.times[0])
            sample(other, segment_at(other.times[: end + 1], time), time, work.now)
            plan.values[node] += smoothstep(phase) * (work.now - plan.values[node])
        fly(plan, (take_off, touchdown), (int(state["node"]) + 1, touchdown), gravity, work.gap)
        set_rates(plan, (take_off, touchdown), len(work.now) - 1)
