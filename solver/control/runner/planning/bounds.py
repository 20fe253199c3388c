"""A least squares whose real unknowns lie between bounds, by an active set.

FEASIBLE is the best answer so far that lies within them. HELD is 1 for an unknown that is held at its
upper bound, and −1 at its lower. Each pass goes downhill from FEASIBLE, so it may be cut short at any time.
"""

from solver.body.compiled import formula
from solver.control.runner.floor import clamp
from solver.control.runner.planning.least_squares import (
    FEASIBLE,
    HELD,
    LEAST,
    RIGHT_SIDE,
    SOLUTION,
    System,
    solve,
)

_TOLERANCE = 0.05
_SLIGHT_PULL = 2e-6
_MOST_PASSES = 12


@formula
def _hold_strays(system: System, count: int, most: float) -> bool:
    """Hold the unknowns that the solution has too low or, if none is, too high. True if there was one.

    A push that only offsets a pull should not be held.
    """
    is_low = False
    for k in range(count):
        is_low |= system.vectors[SOLUTION, k].real < system.rows[LEAST, k] - _TOLERANCE
    has_strays = False
    for k in range(count):
        value = system.vectors[SOLUTION, k].real
        bounded = clamp(value, system.rows[LEAST, k], most)
        system.rows[FEASIBLE, k] = bounded
        if (bounded - value if is_low else value - bounded) > _TOLERANCE:
            system.rows[HELD, k] = 1.0 if value > bounded else -1.0
            has_strays = True
    return has_strays


@formula
def _advance(system: System, count: int, most: float) -> bool:
    """Move towards the solution, and hold the first unknown that meets a bound. True if none did."""
    share = 1.0
    blocked = -1
    for k in range(count):
        value = system.vectors[SOLUTION, k].real
        bounded = clamp(value, system.rows[LEAST, k], most)
        if abs(value - bounded) > _TOLERANCE:
            room = (bounded - system.rows[FEASIBLE, k]) / (value - system.rows[FEASIBLE, k])
            if room < share:
                share = room
                blocked = k
    for k in range(count):
        moved = share * (system.vectors[SOLUTION, k].real - system.rows[FEASIBLE, k])
        system.rows[FEASIBLE, k] = clamp(system.rows[FEASIBLE, k] + moved, system.rows[LEAST, k], most)
    if blocked >= 0:
        system.rows[HELD, blocked] = 1.0 if system.vectors[SOLUTION, blocked].real > most else -1.0
    return blocked < 0


@formula
def _release(system: System, count: int) -> bool:
    """Free the unknown that the rows pull hardest away from its bound. True if there was one."""
    hardest = _SLIGHT_PULL
    freed = -1
    for held in range(count):
        if system.rows[HELD, held] != 0.0:
            upwards = system.vectors[RIGHT_SIDE, held].real
            for k in range(count):
                upwards -= system.normal[max(held, k), min(held, k)] * system.rows[FEASIBLE, k]
            if -system.rows[HELD, held] * upwards > hardest:
                hardest = -system.rows[HELD, held] * upwards
                freed = held
    if freed >= 0:
        system.rows[HELD, freed] = 0.0
    return freed >= 0


@formula
def solve_bounded(system: System, count: int, most: float, is_fresh: bool) -> None:
    """Into FEASIBLE, between LEAST and `most`. Unless it `is_fresh`, it goes on from its last answer."""
    is_feasible = not is_fresh
    for _ in range(_MOST_PASSES):
        solve(system, count)
        is_feasible = is_feasible or not _hold_strays(system, count, most)
        if is_feasible and _advance(system, count, most) and not _release(system, count):
            return
