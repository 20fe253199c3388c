"""Standing a character somewhere, at rest."""

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.being import Being
from solver.control.runner.floor import facing, length, outward
from solver.control.runner.limbs.animation import restyle, show
from solver.control.runner.limbs.figure import Figure
from solver.control.runner.limbs.memory import (
    DODGE,
    DODGE_RATE,
    EARLIER,
    LATER,
    NOMINAL,
    NOMINAL_RATE,
    NUDGE,
    NUDGE_RATE,
    RATE,
    VALUE,
    put_vector,
)
from solver.control.runner.moves.move_set import ATHLETE_LEG
from solver.control.runner.moves.roles import FIRST_PRESSURE, LEFT_FOOT, STAND
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.planning.leans import STANCE_WIDTH
from solver.control.runner.scheduling.phases import TOE_OUT, finish_phase
from solver.control.runner.state import LATEST, PLANNED, TICK
from solver.control.runner.surroundings.footing import find_footing
from solver.control.runner.surroundings.ground import (
    HIGHEST_BOX,
    HIGHEST_STEP,
    STANDING_HEIGHT,
    STEEPEST,
    Ground,
    floor_at,
    is_flat,
    wall_near,
)

NO_FLOOR, NO_ROOM = 1, 2  # refusals
_SUNK = 0.5  # metres by which a position may lie under its floor
_ROOM = 0.36  # from a wall


@formula
def _stand_at(
    table: MoveTable, figure: Figure, ground: Ground, being: Being, at: complex, floor: float, heading: float
) -> None:
    """`at` is under the centre of mass. The character's settings and clocks stay as they are."""
    plan = being.plan
    state = plan.state
    time = state.ticks * TICK
    state.early = 0.0
    state.phase = 0
    state.phase_count = 1
    state.print_count = PLANNED
    state.queued = 0
    state.wish = 0j
    state.planned_wish = 0j
    state.is_pressed = False
    state.is_stale = True
    state.is_spinning = False
    state.is_weighed = False
    state.paid = 0j
    state.tumble = 0j
    state.walks_up = False
    state.recoil = 0j
    state.has_fallen = False
    state.is_pressed_again = False
    state.has_collided = False
    state.wall_aways[0] = state.wall_aways[1] = 0j
    for side in range(2):
        state.tucks[side] = state.freedoms[side] = state.splays[side] = 0.0
        state.grazes[side] = 0.0
    state.is_in_the_open = True
    state.next_look = 0
    state.fidgets = 0
    state.hips = at
    state.last_floor = floor
    state.earlier_role = STAND
    put_vector(state.earlier_velocity, 0, (0.0, 0.0, 0.0))
    put_vector(state.later_velocity, 0, (0.0, 0.0, 0.0))
    put_vector(state.force, 0, (0.0, 1.0, 0.0))

    phase = plan.phases[0]
    phase.role = STAND
    phase.side = LEFT_FOOT
    phase.start = time
    phase.began = time
    phase.progress = 0.0
    phase.first_heading = heading
    phase.speed = phase.drive = phase.bank = phase.climb = phase.gentle = 0.0
    phase.wish = phase.facing_wish = phase.aim = phase.sway = phase.thrust = phase.tilt = 0j
    phase.first_lean = phase.last_lean = phase.velocity = 0j
    phase.effort = phase.firmness = 1.0
    phase.closes_step = True
    phase.is_lost = phase.is_starting = False
    phase.ascent = 0.0
    phase.stair_stride = 0j
    phase.at = at
    for k in range(len(phase.support)):
        phase.support[k] = GRAVITY
    finish_phase(table, phase, TICK, 0j, 0.0)
    phase.rise = 0.0
    for side in range(2):
        phase.prints[side] = LATEST + side
        footprint = plan.prints[LATEST + side]
        footprint.side = side
        offset = complex(-ATHLETE_LEG * FIRST_PRESSURE[STAND], 0.5 * STANCE_WIDTH * outward(side))
        footprint.at = at + facing(heading) * offset
        footprint.height = floor
        footprint.slope = 0j
        footprint.heading = heading + TOE_OUT * outward(side)
        footprint.leaving = 0j
        footprint.lifts = np.inf
        footprint.phase = -1
        footprint.has_jumped = False
        footprint.lands = time
        if not is_flat(ground):
            find_footing(ground, footprint, floor, at, footprint.at, 0.4)
    left = plan.prints[LATEST]
    right = plan.prints[LATEST + 1]
    phase.at = 0.5 * (left.at + right.at) + facing(heading) * (ATHLETE_LEG * FIRST_PRESSURE[STAND])
    phase.last_at = state.hips = phase.at
    phase.height = min(left.height, right.height) + phase.last_drop

    memory = being.memory
    for _ in range(2):  # the feet's nominal channels depend on the body's values
        restyle(table, plan, memory, time)
        for c in range(memory.shape[1]):
            memory[VALUE, c] = memory[NOMINAL, c]
            memory[RATE, c] = memory[NOMINAL_RATE, c]
            for row in (NUDGE, NUDGE_RATE, DODGE, DODGE_RATE):
                memory[row, c] = 0.0
    show(plan, figure.legs, memory, time, TICK)
    for c in range(memory.shape[1]):
        memory[EARLIER, c] = memory[LATER, c]


@formula
def stand_near(
    table: MoveTable, figure: Figure, ground: Ground, being: Being, at: complex, height: float, heading: float
) -> int:
    """On the floor at or below a point, and a little way off any wall there. Returns 0, or a refusal."""
    floor = 0.0
    if not is_flat(ground):
        floor, slope = floor_at(ground, at, height + _SUNK)
        if floor < -1e8:
            return NO_FLOOR
        gap = 0.0
        for _ in range(4):
            gap, away = wall_near(ground, at, floor + HIGHEST_BOX, floor + STANDING_HEIGHT, _ROOM)
            at += away * (_ROOM - gap)
        moved, _ = floor_at(ground, at, floor + HIGHEST_STEP)
        if gap < 0.75 * _ROOM or length(slope) > STEEPEST or abs(moved - floor) > HIGHEST_STEP:
            return NO_ROOM
        floor = moved
    _stand_at(table, figure, ground, being, at, floor, heading)
    return 0
