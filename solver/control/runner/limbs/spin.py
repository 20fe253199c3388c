"""Holding a flight's angular momentum constant from tick to tick, by turning the whole body a little.

As a flight starts, a coarse rehearsal finds the constant whose turns add up to nothing by touchdown.
Each tick then measures L = Σ m r(t − h) × r(t) / h, and turns by h · I⁻¹ times what L lacks.
"""

from typing import NamedTuple

from solver.body.algebra import (
    Vec,
    add,
    cross,
    dot,
    exp,
    log,
    multiply,
    put,
    quat_at,
    rotate,
    scale,
    sub,
    vec_at,
)
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.pose.rig import Posture
from solver.control.runner.floor import along, between, leaning, length, limited, ramp, towards
from solver.control.runner.limbs.animation import animate, show
from solver.control.runner.limbs.figure import Figure
from solver.control.runner.limbs.memory import (
    LATER,
    NOMINAL,
    RATE,
    VALUE,
    floor_vector_in,
    put_floor_vector,
    put_vector,
    vector_in,
)
from solver.control.runner.limbs.posing import pose_runner
from solver.control.runner.limbs.recoil import permitted_momentum, tipping_momentum
from solver.control.runner.moves.channels import COM, FOOT_TILT, POINT, SPIN, TILT, YAW, foot_at
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.planning.forces import moment_at, share_at
from solver.control.runner.state import NO_PRINT, TICK, Plan

Matrix = tuple[Vec, Vec, Vec]  # symmetric
_REHEARSAL_STEP = 0.054  # seconds
_MOST_REHEARSAL_STEPS = 14
_LIGHT = 0.7  # body weights, under which a body on the ground begins to turn as well
_UNNOTICED = 0.06  # m²/s
_GIVEN = 0.9
_FARTHEST_GIVEN = 0.25  # rad
_LEANED, _SPUN_ON = 0.8, 0.5  # shares of a tumble that become lean, and of its rate that go on
_RECOILING = 1.95  # by which a tumble grows, as the legs reach back for their prints
_MOST_IN_A_STRIDE = 0.1  # rad
_KEPT = 0.07  # m²/s that a standing jump can begin with
_SOLE = 0.13  # metres by which the weight can move
_MOST_TUMBLE = 0.2  # rad in a jump


class SpinScratch(NamedTuple):
    """memory: a copy of a character's. arms: (points, 3)."""

    pose: Posture
    memory: Floats
    arms: Floats


@formula
def _times(matrix: Matrix, vector: Vec) -> Vec:
    return dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)


@formula
def _inverted(matrix: Matrix) -> Matrix:
    x, y, z = matrix
    factor = 1.0 / dot(x, cross(y, z))
    return scale(cross(y, z), factor), scale(cross(z, x), factor), scale(cross(x, y), factor)


@formula
def sweep(figure: Figure, row: Floats, pose: Posture, arms: Floats) -> tuple[Vec, Matrix]:
    """Move `arms` to the row's `pose`. Returns Σ m r_before × r, and the inverse inertia."""
    com = vector_in(row, COM)
    swept = (0.0, 0.0, 0.0)
    xx = yy = zz = xy = xz = yz = 0.0
    for index in range(len(figure.masses)):
        point = figure.masses[index]
        arm = rotate(quat_at(pose.world, point.joint), vector_in(point.vector, 0))
        if point.is_centre:
            arm = add(arm, sub(vec_at(pose.positions, point.joint), com))
        swept = add(swept, scale(cross(vec_at(arms, index), arm), point.weight))
        put(arms, index, arm)
        x, y, z = scale(arm, point.weight)
        xx += x * arm[0]
        yy += y * arm[1]
        zz += z * arm[2]
        xy += x * arm[1]
        xz += x * arm[2]
        yz += y * arm[2]
    return swept, _inverted(((yy + zz, -xy, -xz), (-xy, xx + zz, -yz), (-xz, -yz, xx + yy)))


@formula
def begin_spin(
    table: MoveTable, figure: Figure, plan: Plan, memory: Floats, arms: Floats, work: SpinScratch, time: float
) -> None:
    """At a flight's first tick, once `arms` are those of its pose."""
    for index in range(len(arms)):
        put(work.arms, index, vec_at(arms, index))
    for row in range(len(memory)):
        for c in range(memory.shape[1]):
            work.memory[row, c] = memory[row, c]
    put_vector(work.memory[RATE], SPIN, (0.0, 0.0, 0.0))
    plan.state.is_spinning = True
    phase = plan.phases[plan.state.phase]
    left = phase.start + phase.duration - time
    steps = min(1 + int(left / _REHEARSAL_STEP), _MOST_REHEARSAL_STEPS)
    dt = left / steps
    turned = scale(vector_in(memory[VALUE], SPIN), -1.0)
    x = y = z = (0.0, 0.0, 0.0)
    for step in range(1, steps + 1):
        animate(table, plan, work.memory, time + step * dt, dt)
        show(plan, figure.legs, work.memory, time + step * dt, dt)
        pose_runner(figure, work.memory[LATER], work.pose)
        swept, yielding = sweep(figure, work.memory[LATER], work.pose, work.arms)
        turned = add(turned, _times(yielding, swept))
        x = add(x, scale(yielding[0], dt))
        y = add(y, scale(yielding[1], dt))
        z = add(z, scale(yielding[2], dt))
    ideal = _times(_inverted((x, y, z)), turned)
    # It keeps what it left the ground with, as far as that does not make it tumble.
    kept = permitted_momentum(plan.state, memory) - tipping_momentum(ideal)
    length_share = ramp(left, 0.2, 0.45)  # from a stride to a jump
    most = between(_MOST_IN_A_STRIDE, _MOST_TUMBLE, length_share)
    kept = limited(kept, most / max(x[0], z[2]))
    plan.state.tumble = kept * (between(1.0, _RECOILING, length_share) * max(x[0], z[2]))
    put_vector(plan.state.momentum, 0, add(ideal, (kept.real, 0.0, -kept.imag)))
    put_vector(memory[RATE], SPIN, (0.0, 0.0, 0.0))


@formula
def hold_spin(plan: Plan, memory: Floats, arms: Floats, swept: Vec, yielding: Matrix) -> None:
    """At each of its ticks, with what `sweep` gave for the shown row."""
    _turn_body(
        plan, memory, arms, _times(yielding, sub(scale(vector_in(plan.state.momentum, 0), TICK), swept))
    )


@formula
def give_way(plan: Plan, memory: Floats, arms: Floats, swept: Vec, yielding: Matrix, load: float) -> None:
    """A body that hardly bears on its feet is nearly in flight, and turns for what they cannot pay."""
    unpaid = tipping_momentum(swept) * (1.0 / TICK) - permitted_momentum(plan.state, memory)
    excess = (unpaid - limited(unpaid, _UNNOTICED)) * (_GIVEN * ramp(load, _LIGHT * GRAVITY, 0.2 * GRAVITY))
    tipped = -along(tipping_momentum(vector_in(memory[VALUE], SPIN)), towards(excess))
    excess *= TICK * ramp(tipped, _FARTHEST_GIVEN, 0.4 * _FARTHEST_GIVEN)
    if length(excess) > 1e-9:
        _turn_body(plan, memory, arms, _times(yielding, (-excess.real, 0.0, excess.imag)))


@formula
def ready_for_flight(plan: Plan, memory: Floats, arms: Floats, swept: Vec, yielding: Matrix) -> Vec:
    """Late in a push, turn against the momentum that the soles will have no time to take out again.

    Returns what is left of `swept`.
    """
    phase = plan.phases[plan.state.phase]
    time = plan.state.ticks * TICK
    left = phase.start + phase.duration - time
    impulse = phase.last_rise - moment_at(phase, share_at(phase, time)).rise + GRAVITY * left
    momentum = tipping_momentum(swept) * (1.0 / TICK)
    excess = TICK * (momentum - limited(momentum, _KEPT + _SOLE * impulse))
    if length(excess) < 1e-9:
        return swept
    undone = (-excess.real, 0.0, excess.imag)
    _turn_body(plan, memory, arms, _times(yielding, undone))
    return add(swept, undone)


@formula
def lean_for_spin(memory: Floats) -> None:
    """As a flight ends, its tumble becomes part of the body's lean, which the next plan rights gently."""
    row = memory[VALUE]
    before = multiply(exp(vector_in(row, SPIN)), leaning(floor_vector_in(row, TILT)))
    tumble = tipping_momentum(vector_in(row, SPIN))
    tilt = floor_vector_in(row, TILT) + _LEANED * tumble
    put_floor_vector(row, TILT, tilt)
    put_vector(row, SPIN, log(multiply(before, leaning(-tilt))))
    for axis in (0, 2):
        memory[RATE, SPIN + axis] *= _SPUN_ON


@formula
def _turn_body(plan: Plan, memory: Floats, arms: Floats, extra: Vec) -> None:
    """By a rotation vector, about the centre of mass. A planted foot stays."""
    plan.state.is_turned = True
    turn = exp(extra)
    for index in range(len(arms)):
        put(arms, index, rotate(turn, vec_at(arms, index)))
    spin = log(multiply(turn, exp(vector_in(memory[VALUE], SPIN))))
    put_vector(memory[VALUE], SPIN, spin)
    put_vector(memory[LATER], SPIN, spin)
    put_vector(memory[RATE], SPIN, add(vector_in(memory[RATE], SPIN), scale(extra, 0.5 / TICK)))
    com = vector_in(memory[VALUE], COM)
    for carried in (VALUE, NOMINAL, LATER):
        row = memory[carried]
        for side in range(2):
            if plan.phases[plan.state.phase].prints[side] != NO_PRINT:
                continue
            foot = foot_at(side)
            put_vector(row, foot + POINT, add(com, rotate(turn, sub(vector_in(row, foot + POINT), com))))
            row[foot + YAW] += extra[1]
            row[foot + FOOT_TILT] += extra[0]
            row[foot + FOOT_TILT + 1] -= extra[2]
