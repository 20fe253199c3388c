"""Taking a character's limbs through time, inside one phase."""

import numpy as np

from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.records import Records
from solver.control.runner.floor import (
    between,
    clamp,
    flat,
    heading_of,
    length,
    raised,
    ramp,
    shortest_turn,
)
from solver.control.runner.limbs.clearance import clear_foot
from solver.control.runner.limbs.feet import move_foot, place_nominal
from solver.control.runner.limbs.figure import Leg
from solver.control.runner.limbs.memory import (
    LATER,
    NOMINAL,
    NOMINAL_RATE,
    RATE,
    VALUE,
    add_nominal,
    body_turn,
    fade,
    follow,
    put_floor_vector,
    put_vector,
    vector_in,
)
from solver.control.runner.limbs.stairs import Motion
from solver.control.runner.moves.channels import (
    COM,
    ELBOWS,
    FEET,
    FOOT_CHANNELS,
    GAZE,
    HEADING,
    POINT,
    ROTATIONS,
    SPIN,
    TILT,
    TUCK,
    foot_at,
)
from solver.control.runner.moves.roles import FALL, FEET_DOWN, RISE, STAND, WALK_DOUBLE, WALK_SINGLE
from solver.control.runner.moves.table import MoveTable, sample_poses, usual_duration
from solver.control.runner.planning.forces import moment_at, share_at
from solver.control.runner.planning.tilts import TILT_STIFFNESS
from solver.control.runner.scheduling.effort import STILL
from solver.control.runner.state import Plan

# Of springs, in 1/s.
_HEADING_STIFFNESS = 20.0
_SPIN_STIFFNESS = 18.0
_GAZE_STIFFNESS = 14.0
_TUCK_STIFFNESS = 22.0
_ELBOW_STIFFNESS = 16.0
_POSE_STIFFNESS = 22.0
_RESTING_STIFFNESS = 9.0
_KINK = 0.75  # share of a jump in a foot's nominal speed that is taken at once
_WIDEST_GAZE = 1.0  # rad


@formula
def _evaluate(table: MoveTable, plan: Plan, memory: Floats, time: float) -> None:
    """The nominal channels at `time`, with the feet still in the body's axes."""
    phase = plan.phases[plan.state.phase]
    nominal = memory[NOMINAL]
    rates = memory[NOMINAL_RATE]
    u = share_at(phase, time)
    per_second = 1.0 / max(phase.duration, 1e-3)
    if phase.role in (STAND, FALL):
        pace = 1.0 / usual_duration(table, phase)
        sample_poses(table, phase, time * pace - np.floor(time * pace), pace, nominal, rates)
    else:
        pace = (1.0 - phase.progress) * per_second
        sample_poses(table, phase, between(phase.progress, 1.0, u), pace, nominal, rates)
    now = moment_at(phase, u)
    put_vector(nominal, COM, raised(now.at, now.height))
    put_vector(rates, COM, raised(now.velocity, now.rise))
    nominal[HEADING] = between(phase.first_heading, phase.last_heading, u)
    rates[HEADING] = (phase.last_heading - phase.first_heading) * per_second
    put_floor_vector(nominal, TILT, phase.tilt)
    for side in range(2):
        nominal[TUCK + side] = max(plan.state.tucks[side], plan.state.grazes[side])
    wish = plan.state.wish
    gaze = shortest_turn(heading_of(wish) - nominal[HEADING]) if length(wish) >= STILL else 0.0
    nominal[GAZE] = clamp(gaze, -_WIDEST_GAZE, _WIDEST_GAZE) * ramp(abs(gaze), np.pi, 2.6)


@formula
def _place_feet(plan: Plan, memory: Floats) -> None:
    turn = body_turn(memory[VALUE])
    for side in range(2):
        place_nominal(plan, memory, side, turn)


@formula
def _carry_foot_speeds(memory: Floats, share: float) -> None:
    for side in range(2):
        for c in range(foot_at(side), foot_at(side) + FOOT_CHANNELS):
            memory[RATE, c] += share * memory[NOMINAL_RATE, c]


@formula
def restyle(table: MoveTable, plan: Plan, memory: Floats, time: float) -> None:
    """After a change of plan or of phase. A foot's path may kink, or it would overshoot for a whole swing."""
    _carry_foot_speeds(memory, -_KINK)
    _evaluate(table, plan, memory, time)
    _place_feet(plan, memory)
    _carry_foot_speeds(memory, _KINK)


@formula
def _recoil(memory: Floats, acceleration: complex, dt: float) -> None:
    velocity = flat(vector_in(memory[RATE], COM))
    shift = flat(vector_in(memory[VALUE], COM)) + dt * (velocity + 0.5 * dt * acceleration)
    put_vector(memory[VALUE], COM, raised(shift, 0.0))
    put_vector(memory[RATE], COM, raised(velocity + dt * acceleration, 0.0))


@formula
def _foot_motion(memory: Floats, side: int) -> Motion:
    point = foot_at(side) + POINT
    return vector_in(memory[VALUE], point), vector_in(memory[RATE], point)


@formula
def animate(table: MoveTable, plan: Plan, memory: Floats, time: float, dt: float) -> None:
    """On by `dt` to `time`."""
    channels = memory.shape[1]
    role = plan.phases[plan.state.phase].role
    were = _foot_motion(memory, 0), _foot_motion(memory, 1)
    add_nominal(memory, 0, TILT, -1.0)
    add_nominal(memory, FEET, channels, -1.0)
    _evaluate(table, plan, memory, time)
    add_nominal(memory, TILT, FEET, -1.0)  # these chase a goal that may jump at any time
    _recoil(memory, plan.state.recoil if FEET_DOWN[role] else 0j, dt)
    fade(memory, HEADING, TILT, _HEADING_STIFFNESS, dt)
    fade(memory, TILT, SPIN, TILT_STIFFNESS, dt)
    if plan.state.is_spinning and not FEET_DOWN[role]:
        for c in range(SPIN, GAZE):
            memory[VALUE, c] += dt * memory[RATE, c]
    else:
        fade(memory, SPIN, GAZE, _SPIN_STIFFNESS, dt)
    fade(memory, GAZE, TUCK, _GAZE_STIFFNESS, dt)
    fade(memory, TUCK, FEET, _TUCK_STIFFNESS, dt)
    fade(memory, ROTATIONS, channels, _RESTING_STIFFNESS if role == STAND else _POSE_STIFFNESS, dt)
    add_nominal(memory, 0, FEET, 1.0)
    _place_feet(plan, memory)
    for side in range(2):
        move_foot(table, plan, memory, side, time, dt, were[side])
    add_nominal(memory, FEET, channels, 1.0)


@formula
def show(plan: Plan, legs: Records[Leg], memory: Floats, time: float, dt: float) -> None:
    """Fill the LATER row, `dt` after it was last filled."""
    shown = memory[LATER]
    value = memory[VALUE]
    for c in range(len(shown)):
        shown[c] = value[c]
    is_at_ease = plan.phases[plan.state.phase].role in (STAND, RISE, WALK_DOUBLE, WALK_SINGLE)
    is_at_ease &= plan.state.grazes[0] + plan.state.grazes[1] == 0.0
    shown[ELBOWS] = follow(memory, ELBOWS, 0.0 if is_at_ease else 1.0, _ELBOW_STIFFNESS, dt)
    for side in range(2):
        clear_foot(plan, legs[side], memory, side, time, dt)
