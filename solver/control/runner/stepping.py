"""Advancing running characters through time.

Decisions fall on ticks, never on frames, so how time is cut into steps makes no difference. A tick is
worked out as soon as the clock passes the one before, and a frame shows a moment between those two.
"""

from typing import Any, NamedTuple

import numpy as np

from solver.body.algebra import put, quat_at, scale, vec_at
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.splines import hermite_weights
from solver.control.calling import inlined
from solver.control.exact.kernel import exact_kernel
from solver.control.level.terrain import Terrain, is_endless
from solver.control.pose.rig import Posture
from solver.control.records import Records
from solver.control.runner.being import Being, Scratch
from solver.control.runner.floor import flat, limited, ramp
from solver.control.runner.limbs.figure import Figure
from solver.control.runner.limbs.memory import EARLIER, LATER
from solver.control.runner.limbs.posing import pose_runner
from solver.control.runner.moves.channels import COM
from solver.control.runner.moves.roles import CROUCH, JUMP_PUSH, LEAP_PUSH
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.placing import stand_near
from solver.control.runner.state import TICK, Happening, Phase, Plan, State
from solver.control.runner.surroundings.ground import Ground
from solver.control.runner.surroundings.route import Route
from solver.control.runner.ticking import tick

STICK_X, STICK_Z, JUMP = range(3)  # columns of the inputs
_SAME_INSTANT = 2.7e-9  # seconds: far above rounding, and no round number that two clocks might differ by
_TAP, _HOLD = 0.14, 0.34  # seconds on the button, for the lowest jump and the highest


class World(NamedTuple):
    """What characters share and never change. `size` is the body's, beside the athlete's."""

    table: MoveTable
    figure: Figure
    terrain: Terrain
    size: float


class Troupe(NamedTuple):
    """The parts of a `Being`, each with a leading axis for the characters.

    inputs: (count, 3). events: what a step reports. shown: (count, channels), as last posed.
    """

    states: Records[State]
    phases: Any
    prints: Any
    memories: Floats
    arms: Floats
    queues: Any
    inputs: Floats
    shown: Floats
    events: Records[Happening]
    routes: Records[Route]
    work: Scratch


@inlined
def being_at(troupe: Troupe, index: int) -> Being:
    plan = Plan(troupe.states[index], troupe.phases[index], troupe.prints[index], troupe.routes[0])
    return Being(plan, troupe.memories[index], troupe.arms[index], troupe.queues[index])


@formula
def _take_input(state: State, phase: Phase, given: Floats, has_edges: bool) -> None:
    state.wish = state.top_speed * limited(complex(given[STICK_Z], given[STICK_X]), 1.0)
    is_held = given[JUMP] != 0.0
    if is_held and not state.is_held:
        state.is_pressed_again = (
            state.is_pressed and phase.role in (CROUCH, JUMP_PUSH, LEAP_PUSH) and has_edges
        )
        state.is_pressed = True
        state.is_stale = True
        state.pressed_at = state.seconds
        state.pressed_tick = state.ticks
        state.power = 1.0
    elif state.is_held and not is_held and state.is_pressed:
        # Whole ticks, so that rounding in the user's clock changes nothing.
        held = TICK * np.floor((state.seconds - state.pressed_at) * state.tempo / TICK + 0.37)
        state.power = ramp(held, _TAP, _HOLD)
        state.is_stale = True
    state.is_held = is_held


@formula
def _report(world: World, troupe: Troupe, index: int, reported: int) -> int:
    """Hand over the queued events that the clock has reached."""
    state = troupe.states[index]
    queue = troupe.queues[index]
    now = state.ticks * TICK - state.early
    due = 0
    while due < state.queued and queue[due].time <= now + _SAME_INSTANT:
        if reported < len(troupe.events):
            troupe.events[reported] = queue[due]
            event = troupe.events[reported]
            event.character = index
            event.time = state.seconds - (now - event.time) / state.tempo
            event.speed *= world.size * state.tempo
            event.x, event.y, event.z = scale((event.x, event.y, event.z), world.size)
            reported += 1
        due += 1
    for later in range(due, state.queued):
        queue[later - due] = queue[later]
    state.queued -= due
    return reported


@formula
def _between_ticks(state: State, memory: Floats, row: Floats) -> None:
    share = min(max(1.0 - state.early / TICK, 0.0), 1.0)
    earlier = memory[EARLIER]
    later = memory[LATER]
    if state.early < _SAME_INSTANT:
        for c in range(len(row)):
            row[c] = later[c]
        return
    for c in range(len(row)):
        row[c] = earlier[c] + share * (later[c] - earlier[c])
    _, first_rate, last, last_rate = hermite_weights(share, TICK)
    for axis in range(3):
        curve = first_rate * state.earlier_velocity[axis] + last_rate * state.later_velocity[axis]
        row[COM + axis] = earlier[COM + axis] + last * (later[COM + axis] - earlier[COM + axis]) + curve


@formula
def _copy_pose(source: Posture, pose: Posture) -> None:
    for joint in range(len(pose.positions)):
        put(pose.positions, joint, vec_at(source.positions, joint))
        put(pose.world, joint, quat_at(source.world, joint))
        put(pose.local, joint, quat_at(source.local, joint))


@exact_kernel
def advance(
    world: World, troupe: Troupe, dt: float, positions: Floats, rotations: Floats, local: Floats
) -> int:
    """Run every character on by `dt` of the user's seconds, and pose it in the user's metres.

    Returns how many events it reported, or −1, having changed nothing, if an input is not finite.
    """
    for value in troupe.inputs.flat:
        if not np.isfinite(value):
            return -1
    reported = 0
    for index in range(len(troupe.states)):
        being = being_at(troupe, index)
        state = being.plan.state
        _take_input(
            state, being.plan.phases[state.phase], troupe.inputs[index], not is_endless(world.terrain)
        )
        state.seconds += dt
        state.early -= dt * state.tempo
        has_ticked = False
        while True:
            reported = _report(world, troupe, index, reported)
            if state.early >= -_SAME_INSTANT:
                break
            tick(world.table, world.figure, Ground(world.terrain, world.size), being, troupe.work)
            state.early += TICK
            has_ticked = True
        _between_ticks(state, being.memory, troupe.shown[index])
        pose = Posture(positions[index], rotations[index], local[index])
        if has_ticked and state.early < _SAME_INSTANT and not state.is_turned:
            _copy_pose(troupe.work.spin.pose, pose)  # the tick has just posed this very row
        else:
            pose_runner(world.figure, troupe.shown[index], pose)
        state.hips = flat(vec_at(positions[index], world.figure.rig.hips))
        if world.size != 1.0:
            for joint in range(positions.shape[1]):
                put(positions[index], joint, scale(vec_at(positions[index], joint), world.size))
    return reported


@exact_kernel
def place(world: World, troupe: Troupe, index: int, x: float, y: float, z: float, heading: float) -> int:
    """Stand one character on the floor at a point, in the user's metres. Returns 0, or why it cannot."""
    at = complex(z / world.size, x / world.size)
    being = being_at(troupe, index)
    refusal = stand_near(
        world.table, world.figure, Ground(world.terrain, world.size), being, at, y / world.size, heading
    )
    if refusal:
        return refusal
    _between_ticks(being.plan.state, being.memory, troupe.shown[index])
    return 0
