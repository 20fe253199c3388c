"""Advancing characters through time.

Decisions fall on a plan's nodes or on a change of input, never on a frame, so how time is cut
into steps makes no difference. A node that ends a step is left to the next step and its input.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.control.calling import inlined
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.track import ZERO, Track, sample, sample_rates, track_at
from solver.control.hop.baked_chain import BakedChain
from solver.control.hop.lift_off import carry, lift_off
from solver.control.hop.plans import LINK, STAND, STOP, Scratch
from solver.control.hop.reports import report
from solver.control.hop.stance import NO_JUMP, after_jump
from solver.control.hop.state import (
    HOP,
    INPUT_COLUMNS,
    State,
    is_jumping,
    jump_of,
    keep_jump,
    keep_stance,
    plan_of,
    stance_of,
)
from solver.control.hop.steering import Decision, Wish, enter, steer, wish_of
from solver.control.pose.posing import pose_body
from solver.control.pose.rig import Posture, Rig

SAME_INSTANT = 2.7e-9  # seconds: far above rounding, and no round number that two clocks might differ by
REFUSED = -1


class Characters(NamedTuple):
    """
    states: (count,), records of `State`. plans: a track with a leading axis (count,).
    inputs: (count, INPUT_COLUMNS). reports: rows of `Report`.
    """

    rig: Rig
    states: NDArray[Any]
    plans: Track
    inputs: Floats
    reports: Floats
    work: Scratch


@formula
def _land(state: State) -> None:
    jump = jump_of(state.jump)
    keep_stance(state.stance, after_jump(stance_of(state), jump))
    keep_jump(state.previous, NO_JUMP if state.warped else jump)


@formula
def _sequel(state: State, wish: Wish, landed: bool) -> Decision:
    """What follows a plan that has ended."""
    linking = landed and wish.wanting
    kind = ZERO + (LINK if linking else STOP if landed else STAND)
    plan = plan_of(state, kind, wish.jump if linking else NO_JUMP, state.warp)
    return Decision(True, plan, LINK_OVERLAP if landed else 0)


@formula
def _decide(chain: BakedChain, state: State, track: Track, work: Scratch) -> None:
    """At a plan's end, go on to the next; elsewhere on the ground, follow a new wish."""
    ended = state.node == state.last
    landed = state.node > state.grounded
    if landed:
        _land(state)
    wish = wish_of(chain, state)
    unmet = wish.jump != jump_of(state.jump) if is_jumping(state) else wish.wanting
    if not (ended or unmet):
        return
    segment = min(state.node, state.last - 1)
    sample(track, segment, state.clock, work.now)
    sample_rates(track, segment, state.clock, work.rates)
    decision = _sequel(state, wish, landed) if ended else steer(chain, state, track, work, wish)
    if decision.changing:
        enter(chain, state, track, work, decision.plan, decision.entry)


@formula
def _take_input(state: State, given: Floats) -> bool:
    """Whether it differs from the last."""
    state.pressed |= given[HOP] > state.input[HOP]
    changed = False
    for column in range(INPUT_COLUMNS):
        changed |= state.input[column] != given[column]
        state.input[column] = given[column]
    return changed


@inlined
def _run_on(chain: BakedChain, crowd: Characters, index: int, dt: float, reported: int, pose: Posture) -> int:
    """Advance one character, with `pose` as scratch; returns the number of events reported so far."""
    state: State = crowd.states[index]
    track = track_at(crowd.plans, index)
    left = dt
    deciding = _take_input(state, crowd.inputs[index]) and not is_jumping(state)
    while True:
        if deciding:
            ended = state.node == state.last
            _decide(chain, state, track, crowd.work)
            if ended and state.kind == STAND:  # a wish that the stop could not meet is met now
                continue
        wait = track.times[state.node + 1] - state.clock
        if left <= wait + SAME_INSTANT:
            state.clock += left
            state.time += left
            return reported
        state.node += 1
        state.clock = track.times[state.node]
        state.time += wait
        left -= wait
        if is_jumping(state) and state.node in (state.grounded, state.last):
            report(state, track, index, crowd.reports, reported)
            reported += 1
            if state.node == state.grounded:
                state.pressed = False
                lift_off(crowd.rig, state, track, crowd.work.now, pose)
        deciding = state.node < state.grounded or state.node == state.last


@lean_kernel
def advance(
    chain: BakedChain, crowd: Characters, dt: float, positions: Floats, world: Floats, local: Floats
) -> int:
    """Run every character on by `dt`, no longer than a flight, and pose it.

    Returns how many events it reported, or `REFUSED`, having changed nothing, if an input is not finite.
    """
    for value in crowd.inputs.flat:
        if not np.isfinite(value):
            return REFUSED
    reported = ZERO
    for index in range(len(crowd.states)):
        pose = Posture(positions[index], world[index], local[index])
        reported = _run_on(chain, crowd, index, dt, reported, pose)
        state: State = crowd.states[index]
        track = track_at(crowd.plans, index)
        sample(track, state.node, state.clock, crowd.work.now)
        if state.node >= state.grounded:
            carry(crowd.rig, state, track, state.clock, crowd.work.now)
        pose_body(crowd.rig, crowd.work.now, pose)
    return reported
