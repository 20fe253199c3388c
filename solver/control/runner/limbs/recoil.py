"""On the ground, answering the limbs' angular momentum with the centre of mass.

The plan treats the body as a point. When legs and trunk change their momentum L faster than a shift of
weight within the feet can pay for, the rest has to come from friction: a horizontal force, a height h
below the centre of mass. So the body recoils from its planned path at (paid − L) / h.
"""

from solver.body.algebra import Vec
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import along, flat, length, limited, towards
from solver.control.runner.limbs.memory import NOMINAL_RATE, RATE, vector_in
from solver.control.runner.moves.channels import COM
from solver.control.runner.planning.forces import Moment
from solver.control.runner.state import TICK, Phase, State

_ROOM = 0.075  # metres by which the weight can move within the feet
_UNNOTICED = 0.05  # m²/s
_HEIGHT = 0.9  # metres
_GRIP = 1.0  # the friction that there is
_STRONGEST = 0.45  # of that, for the recoil


@formula
def tipping_momentum(momentum: Vec) -> complex:
    """Its horizontal part, as the floor vector towards which it tips the body."""
    return complex(momentum[0], -momentum[2])


@formula
def plan_recoil(state: State, phase: Phase, now: Moment, memory: Floats, momentum: complex) -> None:
    """Set the recoil's acceleration for the next tick, from the momentum of the last."""
    state.paid += now.load * TICK * (phase.torque_shift + limited((momentum - state.paid) * 8.0, _ROOM))
    owed = momentum - state.paid
    wanted = towards(owed) * (-max(length(owed) - _UNNOTICED, 0.0) / _HEIGHT)
    recoiling = flat(vector_in(memory[RATE], COM)) - flat(vector_in(memory[NOMINAL_RATE], COM))
    change = (wanted - recoiling) * (0.7 / TICK)
    spare = max(_GRIP - max(along(now.lean, towards(change)), 0.5 * length(now.lean)) - 0.1, 0.0)
    state.recoil = limited(change, now.load * min(spare, _STRONGEST))
