"""Adding phases and footprints to the end of a plan, with a first guess at their motion."""

import numpy as np

from solver.body.algebra import norm
from solver.body.compiled import formula
from solver.control.runner.floor import facing, outward, ramp
from solver.control.runner.moves.channels import SPANS
from solver.control.runner.moves.roles import (
    FEET_DOWN,
    LEAP_FLIGHT,
    LEAP_LANDING,
    LEAP_PUSH,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
)
from solver.control.runner.moves.table import MoveTable, blend_of, foot_point
from solver.control.runner.planning.footholds import in_time
from solver.control.runner.state import LATEST, NO_PRINT, PLANNED, PROMISED, Footprint, Phase, Plan

TOE_OUT = 0.1  # rad
_WEIGHED_AT = 0.52  # share of a stance by which half its push is given
_SURE_REACH = 0.96  # metres from the centre of mass that any leg can span
_PUSH_MARGIN = 0.062  # metres: a slow leap's arms and knee may not be as high as its poses have them
_TOO_LATE = 0.032  # seconds before a footfall, from which its place is settled
_SAME_LANDING = 0.04  # seconds
_FOOT_TURN = 8.2  # rad/s at which a swinging foot can be re-aimed


@formula
def last_phase(plan: Plan) -> Phase:
    return plan.phases[plan.state.phase_count - 1]


@formula
def newest_print(plan: Plan, side: int) -> int:
    for index in range(plan.state.print_count - 1, PLANNED - 1, -1):
        if plan.prints[index].side == side:
            return index
    return LATEST + side


@formula
def add_phase(plan: Plan, role: int, side: int) -> None:
    """It starts where the last one ends, in the same style and step, and on the newest prints."""
    earlier = last_phase(plan)
    plan.phases[plan.state.phase_count] = earlier
    plan.state.phase_count += 1
    phase = last_phase(plan)
    phase.role = role
    phase.side = side
    phase.start = earlier.start + earlier.duration
    phase.began = phase.start
    phase.progress = 0.0
    phase.at = earlier.last_at
    phase.velocity = earlier.last_velocity
    phase.first_heading = earlier.last_heading
    phase.opens_step = False
    phase.is_retimed = False
    phase.reviews = 0
    phase.is_marked = False
    phase.is_lost = False
    phase.needs_speed = False
    phase.delay = 0.0
    phase.closes_step = False
    phase.first_lean = 0j
    phase.last_lean = 0j
    for foot in range(2):
        bears = FEET_DOWN[role] == 2 or (FEET_DOWN[role] == 1 and foot == side)
        phase.prints[foot] = newest_print(plan, foot) if bears else NO_PRINT


@formula
def _touches_at_end(phase: Phase, side: int) -> bool:
    if phase.role in (RUN_STANCE, LEAP_PUSH, LEAP_LANDING):
        return side == phase.side
    return side != phase.side or phase.role not in (RUN_FLIGHT, LEAP_FLIGHT)


@formula
def measure_poses(table: MoveTable, phase: Phase) -> None:
    """Read how high the phase's poses hold the body, and how far its legs reach."""
    blend = blend_of(table, phase)
    middle = foot_point(table, phase, blend, SPANS // 2, phase.side)
    phase.middle_drop = -middle[1]
    phase.middle_reach = max(norm(middle), 0.93)
    margin = _PUSH_MARGIN * (ramp(phase.speed, 3.5, 1.5) - 0.4) if phase.role == LEAP_PUSH else 0.0
    drops = 0.0
    feet = 0
    for side in range(2):
        last = foot_point(table, phase, blend, SPANS, side)
        phase.last_reach[side] = max(norm(last), _SURE_REACH) - margin
        if _touches_at_end(phase, side):
            drops -= last[1]
            feet += 1
    phase.last_drop = drops / feet


@formula
def finish_phase(table: MoveTable, phase: Phase, duration: float, velocity: complex, turn: float) -> None:
    """Give it its length, and guess that it ends at `velocity`."""
    phase.duration = duration
    phase.last_velocity = velocity
    phase.last_at = phase.at + 0.5 * duration * (phase.velocity + velocity)
    phase.middle_at = phase.at + max(0.5 - phase.progress, 0.0) * (phase.last_at - phase.at)
    phase.last_heading = phase.first_heading + turn
    measure_poses(table, phase)


@formula
def add_print(plan: Plan, side: int, is_beside: bool) -> None:
    """For a foot that lands as the last phase ends."""
    swing = last_phase(plan)
    latest = newest_print(plan, side)
    other = newest_print(plan, 1 - side)
    promised = plan.prints[PROMISED + side]
    is_promised = latest < PLANNED and promised.is_valid
    index = plan.state.print_count
    plan.state.print_count += 1
    plan.prints[index] = promised if is_promised else plan.prints[other]
    footprint = plan.prints[index]
    footprint.side = side
    footprint.lands = swing.start + swing.duration
    if is_promised:
        # A foot that lands at another time is promised another place.
        late = footprint.lands - promised.lands
        promised.at += swing.last_velocity * (late - min(max(late, -_SAME_LANDING), _SAME_LANDING))
        promised.has_footing &= abs(late) <= _SAME_LANDING
        footprint.at = promised.at
        promised.lands = footprint.lands
    footprint.lifts = np.inf
    footprint.phase = plan.state.phase_count - 1
    footprint.before = other
    footprint.is_valid = is_promised
    footprint.is_fixed = (
        is_promised and promised.has_footing and footprint.lands - plan.phases[0].start < _TOO_LATE
    )
    footprint.is_beside = is_beside
    footprint.hump = 0.0
    footprint.is_stepped = footprint.is_jumped = footprint.has_jumped = False
    if not is_promised:
        footprint.has_footing = True
        footprint.leaving_role = STAND
        footprint.at = swing.last_at + 0.1j * outward(side) * facing(swing.last_heading)
    aim_print(plan, footprint, swing.last_heading)


@formula
def guess_print(plan: Plan, stance: Phase, thrust: complex) -> None:
    """Put the stance's free prints about where this thrust needs them, for its heights to start from."""
    for side in range(2):
        if stance.prints[side] >= PLANNED and not plan.prints[stance.prints[side]].is_fixed:
            footprint = plan.prints[stance.prints[side]]
            under = stance.at + _WEIGHED_AT * (stance.last_at - stance.at) - 0.88 * thrust
            aside = outward(side) * (0.1 if FEET_DOWN[stance.role] == 2 else 0.03)
            footprint.at = in_time(plan, footprint, under + facing(footprint.heading) * complex(0.02, aside))


@formula
def aim_print(plan: Plan, footprint: Footprint, heading: float) -> None:
    """Point a planned foot for a body with this heading, as far as there is time to."""
    wanted = heading + TOE_OUT * outward(footprint.side)
    if footprint.is_valid:
        promised = plan.prints[PROMISED + footprint.side].heading
        most = _FOOT_TURN * max(footprint.lands - plan.phases[0].start, 0.0)
        wanted = min(max(wanted, promised - most), promised + most)
    footprint.heading = wanted
