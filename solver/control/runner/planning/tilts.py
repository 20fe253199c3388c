"""The body's lean into its thrust, and the ground's torque that it takes to change that lean."""

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import along, facing, limited
from solver.control.runner.moves.roles import FEET_DOWN, RUN_FLIGHT
from solver.control.runner.state import Plan

TILT_STIFFNESS = 6.7  # 1/s, of the critically damped spring with which the body follows a phase's `tilt`
_DRIVING, _BRAKING, _BANKING = 0.47, 0.57, 0.59  # shares of the thrust that the body leans by
_INERTIA = 0.19  # m² per kilogram, about the centre of mass
_LARGEST_SHIFT = 0.12  # metres


@formula
def _set_tilt(plan: Plan, index: int) -> None:
    """In a run's flight the body gets ready for the next step."""
    phase = plan.phases[index]
    thrust = phase.thrust
    if phase.role == RUN_FLIGHT:
        thrust = plan.phases[min(index + 1, plan.state.phase_count - 1)].thrust
    forward = facing(0.5 * (phase.first_heading + phase.last_heading))
    ahead = along(thrust, forward)
    aside = along(thrust, 1j * forward)
    phase.tilt = forward * complex(ahead * (_DRIVING if ahead > 0.0 else _BRAKING), aside * _BANKING)


@formula
def plan_tilts(plan: Plan, tilt: complex, rate: complex) -> None:
    """Fill each phase's `tilt` and `torque_shift`, from the body's present lean and its rate.

    A flight keeps its mean rate throughout, so the stances either side make up the difference.
    """
    entering = rate
    stance = -1
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        _set_tilt(plan, index)
        phase.torque_shift = 0j
        if phase.duration <= 0.0:
            continue
        decay = np.exp(-TILT_STIFFNESS * phase.duration)
        drift = (rate + TILT_STIFFNESS * (tilt - phase.tilt)) * phase.duration
        ended = phase.tilt + decay * (tilt - phase.tilt + drift)
        starting = rate if FEET_DOWN[phase.role] else (ended - tilt) * (1.0 / phase.duration)
        if stance >= 0:
            pushing = plan.phases[stance]
            seconds = pushing.duration + (0.0 if FEET_DOWN[phase.role] else phase.duration)
            shift = (starting - entering) * (_INERTIA / (GRAVITY * max(seconds, 0.2)))
            pushing.torque_shift = limited(shift, _LARGEST_SHIFT)
        if stance >= 0 or not FEET_DOWN[phase.role]:
            entering = starting
        stance = index if FEET_DOWN[phase.role] else -1
        rate = decay * (rate - TILT_STIFFNESS * drift)
        tilt = ended
