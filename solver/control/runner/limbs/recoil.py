"""On the ground, answering the limbs' angular momentum with the centre of mass.

The plan treats the body as a point, and may ask for a little more than the soles can give. Each tick puts
the centre of pressure where it best accounts for the momentum L of legs and trunk, within the soles;
`paid` sums its torque. The rest has to come from friction: a horizontal force, a height h below the centre
of mass. So the body recoils from its planned path at (paid − L) / h. What friction cannot give either,
the trunk takes up by tipping.
"""

from solver.body.algebra import Vec
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import along, between, clamp, facing, flat, length, limited, ramp, towards
from solver.control.runner.limbs.memory import NOMINAL_RATE, RATE, VALUE, vector_in
from solver.control.runner.moves.channels import COM, SPIN
from solver.control.runner.moves.roles import FEET_DOWN
from solver.control.runner.planning.forces import Moment, moment_at, share_at
from solver.control.runner.state import LATEST, TICK, Phase, Plan, State

_HEEL, _TOES, _HALF_SOLE = 0.13, 0.02, 0.06  # metres: a sole is a capsule about the ball
_PROMPTNESS = 34.0  # 1/s, with which the weight moves within the feet
_PASSING = 0.097  # m/s
_STRAYED = 0.28
_ADOPTED = 0.6
_FASTEST = 0.65
_FASTEST_AIMED = 0.1
_TRUSTED = 0.8
_FORGIVEN = 0.04  # share of what is unpaid, each tick
_FARTHEST_TIPPED = 0.35  # rad
_GIVING_WAY = 3.0  # rad/s each tick, for each m²/s that is unpaid
_UNNOTICED = 0.067  # m²/s
_HEIGHT = 0.86  # metres
_GRIP = 1.0  # the friction that there is
_STRONGEST = 0.45  # of that, for the recoil


@formula
def tipping_momentum(momentum: Vec) -> complex:
    """Its horizontal part, as the floor vector towards which it tips the body."""
    return complex(momentum[0], -momentum[2])


@formula
def _nearest_support(plan: Plan, point: complex) -> complex:
    """The nearest place on the soles that are down, or between them."""
    phase = plan.phases[plan.state.phase]
    first = plan.prints[LATEST + (phase.side if FEET_DOWN[phase.role] == 1 else 0)]
    second = plan.prints[LATEST + (phase.side if FEET_DOWN[phase.role] == 1 else 1)]
    forward = towards(facing(first.heading) + facing(second.heading))
    across = second.at - first.at
    ahead = 0.0
    between_feet = first.at
    for _ in range(2):
        share = along(point - ahead * forward - first.at, across) / (along(across, across) + 1e-9)
        between_feet = first.at + clamp(share, 0.0, 1.0) * across
        ahead = clamp(along(point - between_feet, forward), -_HEEL, _TOES)
    axis = between_feet + ahead * forward
    return axis + limited(point - axis, _HALF_SOLE)


@formula
def _recoiling(memory: Floats) -> complex:
    return flat(vector_in(memory[RATE], COM)) - flat(vector_in(memory[NOMINAL_RATE], COM))


@formula
def permitted_momentum(state: State, memory: Floats) -> complex:
    """What the ground's forces so far account for."""
    return state.paid - _HEIGHT * _recoiling(memory)


@formula
def has_strayed(memory: Floats) -> bool:
    """Whether the recoil has grown enough to need a new plan."""
    return length(_recoiling(memory)) > _STRAYED


@formula
def adopt_recoil(state: State, memory: Floats, is_lasting: bool) -> complex:
    """The part of the recoil's velocity that a new plan takes over. A slight one passes of itself."""
    recoiling = _recoiling(memory)
    adopted = recoiling if is_lasting else _ADOPTED * (recoiling - limited(recoiling, _PASSING))
    state.paid -= _HEIGHT * adopted
    return adopted


@formula
def _floor(plan: Plan) -> float:
    phase = plan.phases[plan.state.phase]
    floor = plan.prints[LATEST + phase.side].height
    return (
        0.5 * (floor + plan.prints[LATEST + 1 - phase.side].height) if FEET_DOWN[phase.role] == 2 else floor
    )


@formula
def foresee_drift(plan: Plan, memory: Floats, time: float) -> complex:
    """By the end of a stance: the recoil so far, and what its plan asks of ground beyond the soles."""
    phase = plan.phases[plan.state.phase]
    begun = share_at(phase, time)
    drift = _recoiling(memory)
    for share in (1 / 6, 1 / 2, 5 / 6):
        then = moment_at(phase, between(begun, 1.0, share))
        line = then.at - (then.height - _floor(plan)) * then.lean
        impulse = then.load * (1.0 - begun) * phase.duration / 3
        drift += (line - _nearest_support(plan, line)) * (impulse / _HEIGHT)
    return limited(_TRUSTED * drift, _fastest(phase))


@formula
def _fastest(phase: Phase) -> float:
    """m/s of recoil. A jump that has somewhere to land would rather tumble a little than stray."""
    return _FASTEST_AIMED if phase.needs_speed else _FASTEST


@formula
def plan_recoil(plan: Plan, now: Moment, memory: Floats, momentum: complex) -> None:
    """Set the recoil's acceleration for the next tick, from the momentum of the last."""
    state = plan.state
    phase = plan.phases[state.phase]
    com = vector_in(memory[VALUE], COM)
    line = flat(com) - (com[1] - _floor(plan)) * now.lean
    pressure = _nearest_support(plan, line - (momentum - state.paid) * (_PROMPTNESS / max(now.load, GRAVITY)))
    state.paid += now.load * TICK * (line - pressure)
    owed = momentum - state.paid
    wanted = towards(owed) * (-max(length(owed) - _UNNOTICED, 0.0) / _HEIGHT)
    change = (limited(wanted, _fastest(phase)) - _recoiling(memory)) * (0.85 / TICK)
    spare = max(_GRIP - max(along(now.lean, towards(change)), 0.5 * length(now.lean)) - 0.1, 0.0)
    state.recoil = limited(change, now.load * min(spare, _STRONGEST))
    unpaid = momentum - permitted_momentum(state, memory)
    state.paid += _FORGIVEN * unpaid
    tipping = _GIVING_WAY * (unpaid - limited(unpaid, _UNNOTICED))
    tipped = -along(tipping_momentum(vector_in(memory[VALUE], SPIN)), towards(tipping))
    tipping *= ramp(tipped, _FARTHEST_TIPPED, 0.4 * _FARTHEST_TIPPED)
    memory[RATE, SPIN] -= tipping.real
    memory[RATE, SPIN + 2] += tipping.imag
