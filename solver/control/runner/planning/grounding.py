"""Putting a plan's prints on the level, and keeping its path clear of what bars the way."""

from solver.body.compiled import formula
from solver.control.runner.floor import along, length
from solver.control.runner.moves.roles import FEET_DOWN, IS_JUMP, JUMP_PUSH, LEAP_PUSH, RUN_FLIGHT
from solver.control.runner.planning.footholds import room_in_time
from solver.control.runner.planning.least_squares import PHASE_ENDS, ROW, System, add_row
from solver.control.runner.state import LATEST, PLANNED, PROMISED, Footprint, Phase, Plan
from solver.control.runner.surroundings.footing import NO_FOOTING, find_footing
from solver.control.runner.surroundings.ground import Ground, floor_at, is_in_sight, wall_near
from solver.control.runner.surroundings.humps import measure_hump

_GIVE = 0.14  # metres of a barrier's margin that may be lost
_LEAST_MARGIN = 0.31  # from a wall
_FIRMNESS = 25.0


@formula
def ground_print(ground: Ground, plan: Plan, footprint: Footprint) -> bool:
    """Move a planned print to the nearest foothold. False if there is none, and it stays in the air."""
    swing = plan.phases[footprint.phase]
    other = plan.prints[footprint.before]
    is_landing = IS_JUMP[swing.role]
    floor = swing.floor if is_landing else other.height
    promised = plan.prints[PROMISED + footprint.side]
    centre = promised.at if footprint.is_valid else footprint.at
    if (
        find_footing(ground, footprint, floor, swing.last_at, centre, room_in_time(plan, footprint))
        < NO_FOOTING
    ):
        return True
    if footprint.is_valid and promised.has_footing:
        footprint.at = promised.at
    elif is_landing:
        footprint.at = swing.landing
    elif swing.role != RUN_FLIGHT and footprint.phase <= 2:
        footprint.at = plan.prints[LATEST + footprint.side].at
    if find_footing(ground, footprint, floor, footprint.at, footprint.at, 0.3) < NO_FOOTING:
        return True
    footprint.height = floor
    footprint.slope = 0j
    return False


@formula
def ground_guesses(ground: Ground, plan: Plan) -> None:
    for index in range(PLANNED, plan.state.print_count):
        footprint = plan.prints[index]
        if not footprint.is_fixed:
            footprint.has_footing = ground_print(ground, plan, footprint)


@formula
def _is_too_near(ground: Ground, phase: Phase, margin: float, away: complex) -> bool:
    """A barrier is endless, but the wall or the edge that it stands for may not be."""
    height = phase.last_height
    gap, _ = wall_near(ground, phase.last_at, height - 0.5, height + 0.7, margin)
    floor, _ = floor_at(ground, phase.last_at - margin * away, height)
    return (
        gap < margin - 0.01
        or floor < height - 1.5
        or not is_in_sight(ground, phase.at, phase.height, phase.last_at, height)
    )


@formula
def keep_clear(ground: Ground, plan: Plan, system: System, count: int) -> bool:
    """Ask that the first phase that ends too near a barrier end further off. True if there was one."""
    route = plan.route
    elapsed = 0.0
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        elapsed += phase.duration
        if phase.duration <= 0.0 or phase.is_held_back or (index == 0 and not FEET_DOWN[phase.role]):
            continue
        for barrier in range(route.barrier_count):
            is_lip = route.are_lips[barrier]
            if not route.firsts[barrier] <= index <= route.lasts[barrier] or IS_JUMP[phase.role]:
                continue
            if is_lip and phase.role in (LEAP_PUSH, JUMP_PUSH):
                continue
            away = route.aways[barrier]
            margin = max(route.margins[barrier] - _GIVE, min(_LEAST_MARGIN, route.margins[barrier] - 0.05))
            present = along(plan.phases[0].at - route.points[barrier], away)
            lack = min(margin, present + 0.3 * elapsed) - along(phase.last_at - route.points[barrier], away)
            if lack > 0.01 and present > 0.0 and _is_too_near(ground, phase, margin, away):
                for k in range(count):
                    system.rows[ROW, k] = system.rows[PHASE_ENDS + index, k]
                drifted = plan.phases[0].at + elapsed * plan.phases[0].velocity
                add_row(system, count, phase.last_at + lack * away - drifted, _FIRMNESS)
                phase.is_held_back = True
                return True
    return False


@formula
def measure_humps(ground: Ground, plan: Plan) -> None:
    """For each foot's next swing, and the one after for a foot that is landing now."""
    for side in range(2):
        start = plan.prints[LATEST + side]
        left = 0
        swings = 0
        for index in range(PLANNED, plan.state.print_count):
            end = plan.prints[index]
            if end.side == side and swings < 2:
                is_jump = start.has_jumped
                for phase in range(left, end.phase + 1):
                    is_jump |= IS_JUMP[plan.phases[phase].role]
                if length(end.at - start.at) < 8.0:
                    measure_hump(ground, start, end, is_jump)
                swings += 1 if end.lands - plan.phases[0].start < 0.05 else 2
                start = end
                left = end.phase + 1
