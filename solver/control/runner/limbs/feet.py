"""The feet: still on their prints, and in between on the move set's path, bent to reach the next print."""

import numpy as np

from solver.body.algebra import Quat, Vec, add, multiply, rotate, scale, sub, yaw
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import along, between, clamp, facing, flat, leaning, limited, raised, ramp
from solver.control.runner.limbs.memory import (
    NOMINAL,
    NOMINAL_RATE,
    RATE,
    VALUE,
    add_nominal,
    fade,
    floor_vector_in,
    put_floor_vector,
    put_vector,
    steer,
    vector_in,
)
from solver.control.runner.limbs.stairs import Motion, step_over
from solver.control.runner.moves.channels import (
    COM,
    FOOT_CHANNELS,
    FOOT_TILT,
    HEADING,
    PITCH,
    POINT,
    SPANS,
    SPIN,
    TILT,
    YAW,
    foot_at,
)
from solver.control.runner.moves.roles import IS_JUMP, JUMP_PUSH, LEAP_PUSH
from solver.control.runner.moves.table import MoveTable, blend_of, channel_at, foot_point
from solver.control.runner.planning.forces import share_at
from solver.control.runner.state import LATEST, NO_PRINT, PLANNED, Footprint, Plan

_PITCH_STIFFNESS = 32.0
_ANKLE_BEND = 0.56  # rad by which the shin may lean over a flat foot
_LIFT_OFF_SPEED = 0.7  # share of its path's own speed with which a foot leaves the ground
_STEP_UP_SPEED, _STEP_UP = 0.8, 0.1  # share of the body's rise, and m/s more, with which it leaves a stair
_LANDING_SPEED = 0.75
_FASTEST_LANDING = 3.0  # m/s along the ground
_SETTLING = 0.15  # seconds before a landing, in which the feet allow for how the body really lies
_HOMING = 0.07  # seconds
_APPROACH = 0.35  # seconds before a landing from which a foot leaves a jump's poses for its print
_JUMP_STIFFNESS = 17.0
_FORESIGHT = 0.065  # seconds for which the body's lean is taken to go on changing


@formula
def next_print(plan: Plan, side: int) -> int:
    for index in range(PLANNED, plan.state.print_count):
        if plan.prints[index].side == side and plan.prints[index].phase >= plan.state.phase:
            return index
    return NO_PRINT


@formula
def _resting_pitch(
    footprint: Footprint, at: complex, height: float, pitch: float, posed_ahead: float
) -> float:
    """The poses' pitch, made to suit where the foot really is from the centre of mass (`at`, `height`)."""
    forward = facing(footprint.heading)
    ahead = along(footprint.at - at, forward)
    if pitch < 0.0:
        pitch *= ramp(ahead, 0.05, 0.25)
    else:
        pitch *= 1.0 - 0.8 * ramp(ahead - posed_ahead, 0.05, 0.4)
    # From the hip to the ankle of a flat foot.
    behind = 0.125 - ahead
    above = max(height - footprint.height - 0.16, 0.2)
    half_knee = np.arccos(min(np.sqrt(behind * behind + above * above) / 0.86, 1.0))
    bend = np.arctan2(behind, above) + half_knee + along(footprint.slope, forward)
    return float(max(pitch, min(0.8 * (bend - _ANKLE_BEND), 1.1)) if bend > _ANKLE_BEND else pitch)


@formula
def place_nominal(plan: Plan, memory: Floats, side: int, turn: Quat) -> None:
    """Carry a foot's nominal channels from the body's axes into the world, or onto its print."""
    foot = foot_at(side)
    body = memory[VALUE]
    nominal = memory[NOMINAL]
    rates = memory[NOMINAL_RATE]
    com = vector_in(body, COM)
    point = rotate(turn, vector_in(nominal, foot + POINT))
    if plan.phases[plan.state.phase].prints[side] == NO_PRINT:
        moving = rotate(turn, vector_in(rates, foot + POINT))
        put_vector(nominal, foot + POINT, add(com, point))
        put_vector(rates, foot + POINT, add(vector_in(memory[RATE], COM), moving))
        nominal[foot + YAW] += body[HEADING] + body[SPIN + 1]
        spun = complex(body[SPIN], -body[SPIN + 2])
        put_floor_vector(nominal, foot + FOOT_TILT, floor_vector_in(body, TILT) + spun)
        return
    footprint = plan.prints[LATEST + side]
    # A push needs the whole foot, wherever it stands.
    is_pushing = plan.phases[plan.state.phase].role in (LEAP_PUSH, JUMP_PUSH)
    posed_ahead = 1.0 if is_pushing else nominal[foot + POINT + 2]
    pitch = _resting_pitch(footprint, flat(com), com[1], nominal[foot + PITCH], posed_ahead)
    pitch_rate = rates[foot + PITCH] if pitch == nominal[foot + PITCH] else 0.0
    for c in range(foot, foot + FOOT_CHANNELS):
        rates[c] = 0.0
    put_vector(nominal, foot + POINT, raised(footprint.at, footprint.height))
    nominal[foot + YAW] = footprint.heading
    nominal[foot + PITCH] = pitch
    rates[foot + PITCH] = pitch_rate
    put_floor_vector(nominal, foot + FOOT_TILT, -footprint.slope)


@formula
def lift_off(plan: Plan, memory: Floats, side: int) -> None:
    """A foot that started from rest would fall far behind its path, and the leg could not reach it."""
    target = next_print(plan, side)
    share = 0.0 if target != NO_PRINT and plan.prints[target].is_stepped else _LIFT_OFF_SPEED
    for c in range(foot_at(side) + POINT, foot_at(side) + POINT + 3):
        memory[RATE, c] = share * memory[NOMINAL_RATE, c]
    if share == 0.0:
        memory[RATE, foot_at(side) + POINT + 1] = _STEP_UP_SPEED * max(memory[RATE, COM + 1], 0.0) + _STEP_UP


@formula
def _jumps_before(plan: Plan, landing: int) -> bool:
    jumps = False
    for index in range(plan.state.phase, landing + 1):
        jumps |= IS_JUMP[plan.phases[index].role]
    return jumps


@formula
def _home(memory: Floats, footprint: Footprint, was: Motion, arriving: Vec, left: float, dt: float) -> None:
    """The last of a swing is steered in the world, so that nothing the body does can make it miss."""
    point = foot_at(footprint.side) + POINT
    put_vector(memory[VALUE], point, was[0])
    put_vector(memory[RATE], point, was[1])
    goal = raised(footprint.at, footprint.height)
    speed = raised(limited(_LANDING_SPEED * flat(arriving), _FASTEST_LANDING), min(arriving[1], -0.2))
    for axis in range(3):
        steer(memory, point + axis, goal[axis], speed[axis], left + dt, dt)
    add_nominal(memory, point, point + 3, -1.0)


@formula
def move_foot(
    table: MoveTable, plan: Plan, memory: Floats, side: int, time: float, dt: float, was: Motion
) -> None:
    """Take a foot's offsets on by `dt` to `time`. The body's channels hold their values then.

    was: the foot's point and its velocity in the world, `dt` ago.
    """
    foot = foot_at(side)
    phase = plan.phases[plan.state.phase]
    if phase.prints[side] != NO_PRINT:
        fade(memory, foot + YAW, foot + FOOT_CHANNELS, _PITCH_STIFFNESS, dt)
        put_vector(memory[VALUE], foot + POINT, (0.0, 0.0, 0.0))
        put_vector(memory[RATE], foot + POINT, (0.0, 0.0, 0.0))
        return
    target = next_print(plan, side)
    if target == NO_PRINT:
        fade(memory, foot, foot + FOOT_CHANNELS, 10.0, dt)
        return
    footprint = plan.prints[target]
    swing = plan.phases[footprint.phase]
    left = footprint.lands - time
    if left > _APPROACH and _jumps_before(plan, footprint.phase):
        fade(memory, foot, foot + FOOT_CHANNELS, _JUMP_STIFFNESS, dt)
        return
    body = memory[VALUE]
    planned_heading = between(phase.first_heading, phase.last_heading, share_at(phase, time))
    fading = 1.0 - ramp(left, 0.0, _SETTLING)  # what the body has now beside its plan will be gone by then
    heading = swing.last_heading + fading * (body[HEADING] - planned_heading + body[SPIN + 1])
    tilt = floor_vector_in(body, TILT) + min(left, _FORESIGHT) * floor_vector_in(memory[RATE], TILT)
    tilt += fading * complex(body[SPIN], -body[SPIN + 2])
    if footprint.phase == plan.state.phase:
        tilt += (1.0 - fading) * plan.state.tumble
    turn = multiply(leaning(tilt), yaw(heading))

    blend = blend_of(table, swing)
    last = foot_point(table, swing, blend, SPANS, side)
    pace = SPANS * (1.0 - swing.progress) / max(swing.duration, 1e-3)
    arriving = scale(sub(last, foot_point(table, swing, blend, SPANS - 1, side)), pace)
    arriving = add(raised(swing.last_velocity, swing.last_rise), rotate(turn, arriving))
    recoil = flat(sub(vector_in(body, COM), vector_in(memory[NOMINAL], COM)))
    recoil += min(left, _FORESIGHT) * flat(
        sub(vector_in(memory[RATE], COM), vector_in(memory[NOMINAL_RATE], COM))
    )
    posed = add(raised(swing.last_at + recoil, swing.last_height), rotate(turn, last))
    offset = sub(raised(footprint.at, footprint.height), posed)
    if footprint.is_stepped:
        step_over(memory, plan.prints[LATEST + side], footprint, was, time, dt)
    elif left < _HOMING:
        _home(memory, footprint, was, arriving, left, dt)
    else:
        for axis in range(3):
            slowing = clamp((_LANDING_SPEED - 1.0) * arriving[axis], -2.5, 2.5) if axis != 1 else 0.0
            steer(memory, foot + POINT + axis, offset[axis], slowing, left + dt, dt)
    posed_yaw = heading + channel_at(table, swing, blend, SPANS, foot + YAW)
    steer(memory, foot + YAW, footprint.heading - posed_yaw, 0.0, left + dt, dt)
    posed_pitch = channel_at(table, swing, blend, SPANS, foot + PITCH)
    pitch = _resting_pitch(footprint, swing.last_at, swing.last_height, posed_pitch, last[2])
    steer(memory, foot + PITCH, pitch - posed_pitch, 0.0, left + dt, dt)
    level = -footprint.slope - tilt
    steer(memory, foot + FOOT_TILT, level.real, 0.0, left + dt, dt)
    steer(memory, foot + FOOT_TILT + 1, level.imag, 0.0, left + dt, dt)
