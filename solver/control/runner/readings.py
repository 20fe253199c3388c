"""What a game can read of a character, in the user's metres and seconds."""

from typing import NamedTuple

from solver.body.algebra import add, put, scale, sub
from solver.body.arrays import Floats
from solver.body.splines import hermite_rates
from solver.control.exact.kernel import exact_kernel
from solver.control.level.queries import NO_FLOOR, floor_below
from solver.control.runner.floor import raised, shortest_turn
from solver.control.runner.limbs.memory import EARLIER, LATER, vector_in
from solver.control.runner.moves.channels import COM, HEADING
from solver.control.runner.moves.roles import FEET_DOWN, IS_AIRBORNE
from solver.control.runner.planning.forces import moment_at, share_at
from solver.control.runner.state import PLANNED, TICK
from solver.control.runner.stepping import Troupe, World, being_at

Point = tuple[float, float, float]


class Reading(NamedTuple):
    position: Point
    centre_of_mass: Point
    velocity: Point
    ground_force: Point
    heading: float
    is_grounded: bool
    is_jumping: bool


@exact_kernel
def read(world: World, troupe: Troupe, index: int) -> Reading:
    plan, memory, _, _ = being_at(troupe, index)
    state = plan.state
    now = state.ticks * TICK - state.early
    phase = plan.phases[state.phase]
    role = phase.role if now >= phase.began else state.earlier_role
    com = scale(vector_in(troupe.shown[index], COM), world.size)
    x, _, z = scale(raised(state.hips, 0.0), world.size)
    floor = floor_below(world.terrain, x, com[1], z)[0]
    if floor == NO_FLOOR:
        floor = min(state.last_floor * world.size, com[1] - world.size)
    slope, first_rate, last_rate = hermite_rates(1.0 - state.early / TICK, TICK)
    velocity = scale(sub(vector_in(memory[LATER], COM), vector_in(memory[EARLIER], COM)), slope)
    velocity = add(velocity, scale(vector_in(state.earlier_velocity, 0), first_rate))
    velocity = add(velocity, scale(vector_in(state.later_velocity, 0), last_rate))
    is_grounded = FEET_DOWN[role] > 0
    return Reading(
        (x, floor, z),
        com,
        scale(velocity, world.size * state.tempo),
        scale(vector_in(state.force, 0), 1.0 * is_grounded),
        shortest_turn(troupe.shown[index, HEADING]),
        is_grounded,
        IS_AIRBORNE[role],
    )


@exact_kernel
def fill_footprints(world: World, troupe: Troupe, index: int, rows: Floats) -> int:
    """Rows of (x, y, z, heading) for the footfalls ahead; returns how many."""
    plan = being_at(troupe, index).plan
    count = 0
    for planned in range(PLANNED, plan.state.print_count):
        footprint = plan.prints[planned]
        if footprint.phase >= plan.state.phase and count < len(rows):
            x, y, z = scale(raised(footprint.at, footprint.height), world.size)
            put(rows, count, (x, y, z, footprint.heading))
            count += 1
    return count


@exact_kernel
def fill_arc(world: World, troupe: Troupe, index: int, points: Floats) -> None:
    """The centre of mass (points, 3), evenly in time from the latest tick to the plan's end."""
    plan = being_at(troupe, index).plan
    last = plan.phases[plan.state.phase_count - 1]
    start = plan.state.ticks * TICK
    span = max(last.start + last.duration - start, 0.0)
    current = plan.state.phase
    for k in range(len(points)):
        time = start + span * k / max(len(points) - 1, 1)
        while current + 1 < plan.state.phase_count and plan.phases[current + 1].start <= time:
            current += 1
        then = moment_at(plan.phases[current], share_at(plan.phases[current], time))
        put(points, k, scale(raised(then.at, then.height), world.size))
