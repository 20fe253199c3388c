"""A short swing over an edge, as on stairs: up, across and down, in the world and not after the poses."""

from solver.body.algebra import Vec
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import between, length, raised, ramp
from solver.control.runner.limbs.memory import RATE, VALUE, add_nominal, put_vector, steer
from solver.control.runner.moves.channels import POINT, foot_at
from solver.control.runner.state import Footprint

Motion = tuple[Vec, Vec]  # a point and its velocity
_CLEARANCE = 0.07  # metres over the highest edge
_UPWARD = 1  # the axis


@formula
def step_over(memory: Floats, start: Footprint, end: Footprint, was: Motion, time: float, dt: float) -> None:
    """Leave the foot's point as an offset, like any other channel."""
    point = foot_at(end.side) + POINT
    put_vector(memory[VALUE], point, was[0])
    put_vector(memory[RATE], point, was[1])
    span = length(end.at - start.at)
    whole = end.lands - start.lifts
    top = max(end.hump_top, start.height, end.height) + _CLEARANCE
    # The nearer an edge is to a print, the longer the foot waits to cross it.
    waits = ramp(end.hump_top - start.height, 0.02, 0.2) * ramp(end.hump_start / span, 0.45, 0.05)
    hurries = ramp(end.hump_top - end.height, 0.02, 0.2) * ramp(end.hump_end / span, 0.55, 0.95)
    leaves = start.lifts + 0.2 * waits * whole
    arrives = end.lands - 0.26 * hurries * whole
    share = ramp(end.height - start.height, -0.3, 0.3)
    tops = start.lifts + between(0.25, 0.55, share) * whole
    descends = start.lifts + between(0.4, 0.75, share) * whole

    before = time - dt
    across = raised(end.at, 0.0)
    due = max(arrives, min(before + 0.05, end.lands))
    for axis in range(3):
        if axis != _UPWARD and before >= leaves:
            steer(memory, point + axis, across[axis], 0.0, due - before, dt)
    if before < descends:
        steer(memory, point + _UPWARD, top, 0.0, max(tops - before, 0.08), dt)
    else:
        steer(memory, point + _UPWARD, end.height, -0.3, end.lands - before, dt)
    add_nominal(memory, point, point + 3, -1.0)
