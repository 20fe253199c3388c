"""Advancing characters through time.

Decisions fall on a plan's nodes or on a change of input, never on a frame, so how time is cut
into steps makes no difference. A node that ends a step is left to the next step and its input.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.body.algebra import norm, put, vec_at
from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.control.calling import inlined
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.mixing import store
from solver.control.family.track import ZERO, Track, sample, sample_rates, vec_from
from solver.control.hop.lift_off import carry, lift_off
from solver.control.hop.moves import Moves
from solver.control.hop.plans import LINK, NO_JUMP, STAND, START, STOP, Plan, Scratch, after_jump
from solver.control.hop.state import HOP, State, stance_of, wish
from solver.control.hop.steering import enter, steer
from solver.control.pose.posing import pose_body
from solver.control.pose.rig import Posture, Rig

EVENT_COLUMNS = 10  # touching down, character, time, stance x z heading, target x z heading, speed
SAME_INSTANT = 2.7e-9  # seconds: far above rounding, and no round number that two clocks might differ by


class Characters(NamedTuple):
    """
    states: (count,) of STATE. plans: a track with a leading axis (count,).
    inputs: (count, 5), as in a state. events: (room, EVENT_COLUMNS).
    """

    rig: Rig
    states: NDArray[np.void]
    plans: Track
    inputs: Floats
    events: Floats
    work: Scratch


@formula
def track_at(plans: Track, k: int) -> Track:
    return Track(plans.times[k], plans.values[k], plans.rates[k], plans.marks[k])


@formula
def _decide(moves: Moves, state: State, track: Track, work: Scratch) -> None:
    """At a plan's end, go on to the next; elsewhere on the ground, follow a new wish."""
    ended, landed = state["node"] == state["last"], state["node"] > state["grounded"]
    if landed:
        for c, value in enumerate(after_jump(stance_of(state), vec_from(state["jump"], 0))):
            state["stance"][c] = value
        store(state["previous"], 0, NO_JUMP if state["warped"] else vec_from(state["jump"], 0))
    wanting, jump = wish(moves, state)
    resting = state["move"] in (STAND, STOP)
    if not (ended or (wanting if resting else jump != vec_from(state["jump"], 0))):
        return
    segment = min(state["node"], state["last"] - 1)
    sample(track, segment, state["clock"], work.now)
    sample_rates(track, segment, state["clock"], work.rates)
    if ended:
        move = ZERO + ((LINK if wanting else STOP) if landed else STAND)
        previous, changing, node = vec_from(state["previous"], 0), True, ZERO + landed * LINK_OVERLAP
        plan = Plan(move, stance_of(state), previous, jump if move == LINK else NO_JUMP, state["warp"])
    else:
        changing, plan, node = steer(moves, state, track, work)
    if changing:
        enter(moves, state, track, work, plan, node)


@formula
def _report(state: State, track: Track, character: int, events: Floats, row: int) -> None:
    stance, landed = stance_of(state), state["node"] == state["last"]
    target = after_jump(stance, vec_from(state["jump"], 0))
    x, _, z, heading = target if landed else stance
    speed = norm(vec_at(track.rates, state["node"]))
    put(
        events,
        row,
        (1.0 * landed, 1.0 * character, state["time"], x, z, heading, target[0], target[2], target[3], speed),
    )


@formula
def _take_input(state: State, given: Floats) -> bool:
    """Whether it differs from the last."""
    state["pressed"] |= given[HOP] > state["input"][HOP]
    changed = False
    for c in range(HOP + 1):
        changed |= state["input"][c] != given[c]
        state["input"][c] = given[c]
    return changed


@inlined
def _run_on(moves: Moves, crowd: Characters, k: int, dt: float, reported: int, pose: Posture) -> int:
    """Advance one character, with `pose` as scratch; returns the number of events reported so far."""
    state, track, left = crowd.states[k], track_at(crowd.plans, k), dt
    deciding = _take_input(state, crowd.inputs[k]) and state["move"] in (STAND, STOP)
    while True:
        if deciding:
            ended = state["node"] == state["last"]
            _decide(moves, state, track, crowd.work)
            if ended and state["move"] == STAND:  # a wish that the stop could not meet is met now
                continue
        wait = track.times[state["node"] + 1] - state["clock"]
        if left <= wait + SAME_INSTANT:
            state["clock"], state["time"] = state["clock"] + left, state["time"] + left
            return reported
        node, jumping = state["node"] + 1, state["move"] in (START, LINK)
        state["node"], state["clock"] = node, track.times[node]
        state["time"], left = state["time"] + wait, left - wait
        if jumping and node in (state["grounded"], state["last"]):
            _report(state, track, k, crowd.events, reported)
            reported += 1
            if node == state["grounded"]:
                state["pressed"] = False
                lift_off(crowd.rig, state, track, crowd.work.now, pose)
        deciding = node < state["grounded"] or node == state["last"]


@lean_kernel
def advance(
    moves: Moves, crowd: Characters, dt: float, positions: Floats, world: Floats, local: Floats
) -> int:
    """Run every character on by `dt`, no longer than a flight, and pose it.

    Returns how many events it reported, or −1, having changed nothing, if an input is not finite.
    """
    for value in crowd.inputs.flat:
        if not np.isfinite(value):
            return -1
    reported = ZERO
    for k in range(len(crowd.states)):
        pose = Posture(positions[k], world[k], local[k])
        reported = _run_on(moves, crowd, k, dt, reported, pose)
        state, track = crowd.states[k], track_at(crowd.plans, k)
        sample(track, state["node"], state["clock"], crowd.work.now)
        if state["node"] >= state["grounded"]:
            carry(crowd.rig, state, track, state["clock"], crowd.work.now)
        pose_body(crowd.rig, crowd.work.now, pose)
    return reported
