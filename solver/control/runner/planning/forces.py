"""How a phase's ground force moves the centre of mass, in closed form.

Over the phase, u from 0 to 1, the upward force per kilogram is a quartic f(u) with the Bernstein
coefficients `support`. The horizontal force is f(u) · s(u), where the lean s runs straight from
`first_lean` to `last_lean`. So the ground never pulls if no coefficient is negative, the friction
needed is the length of the lean, and a flight, whose coefficients are zero, is an exact parabola.
"""

from typing import NamedTuple

from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.state import Phase

Quartic = tuple[float, float, float, float, float]


class Integrals(NamedTuple):
    """Of f, once and twice up to u; and `late`, the parts of those that u · f makes up."""

    force: float
    once: float
    twice: float
    late_once: float
    late_twice: float


class Moment(NamedTuple):
    """The centre of mass at an instant, and the ground force on it: upward `load` and horizontal `lean`."""

    at: complex
    velocity: complex
    height: float
    rise: float
    load: float
    lean: complex


@formula
def powers_of(b: Quartic | Floats) -> Quartic:
    """The coefficients of 1, u, u², u³ and u⁴, from Bernstein's."""
    return (
        b[0],
        4.0 * (b[1] - b[0]),
        6.0 * (b[2] - 2.0 * b[1] + b[0]),
        4.0 * (b[3] - 3.0 * b[2] + 3.0 * b[1] - b[0]),
        b[4] - 4.0 * b[3] + 6.0 * b[2] - 4.0 * b[1] + b[0],
    )


@formula
def integrate(a: Quartic, u: float) -> Integrals:
    return Integrals(
        a[0] + u * (a[1] + u * (a[2] + u * (a[3] + u * a[4]))),
        u * (a[0] + u * (a[1] / 2 + u * (a[2] / 3 + u * (a[3] / 4 + u * a[4] / 5)))),
        u * u * (a[0] / 2 + u * (a[1] / 6 + u * (a[2] / 12 + u * (a[3] / 20 + u * a[4] / 30)))),
        u * u * (a[0] / 2 + u * (a[1] / 3 + u * (a[2] / 4 + u * (a[3] / 5 + u * a[4] / 6)))),
        u * u * u * (a[0] / 6 + u * (a[1] / 12 + u * (a[2] / 20 + u * (a[3] / 30 + u * a[4] / 42)))),
    )


@formula
def moment_at(phase: Phase, u: float) -> Moment:
    sums = integrate(powers_of(phase.support), u)
    duration = phase.duration
    time = u * duration
    turn = phase.last_lean - phase.first_lean
    pushed = phase.first_lean * sums.once + turn * sums.late_once
    carried = phase.first_lean * sums.twice + turn * sums.late_twice
    return Moment(
        phase.at + time * phase.velocity + duration * duration * carried,
        phase.velocity + duration * pushed,
        phase.height + time * (phase.rise - 0.5 * GRAVITY * time) + duration * duration * sums.twice,
        phase.rise - GRAVITY * time + duration * sums.once,
        sums.force,
        phase.first_lean + u * turn,
    )


@formula
def share_at(phase: Phase, time: float) -> float:
    """The u of a time on the plan's clock."""
    return min(max((time - phase.start) / max(phase.duration, 1e-9), 0.0), 1.0)


@formula
def fall_time(rise: float, drop: float) -> float:
    """Until a body that leaves at `rise` m/s is `drop` lower; or until its top, if that is lower."""
    return float((rise + max(rise * rise + 2.0 * GRAVITY * drop, 0.0) ** 0.5) / GRAVITY)
