"""Keeping a leg short of its full stretch, where the slightest change of length would snap the knee.

The heel rises first, so a runner lands on the forefoot and the ankle takes the blow. A foot in the air
is then drawn in for the rest.
"""

import numpy as np

from solver.body.algebra import add, dot, norm, scale, sub
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import along, between, facing, flat, raised, ramp
from solver.control.runner.limbs.figure import Leg
from solver.control.runner.limbs.memory import LATER, RATE, follow, put_vector, vector_in
from solver.control.runner.limbs.parting import HIP, posed_joint
from solver.control.runner.moves.channels import COM, PITCH, POINT, YAW, foot_at
from solver.control.runner.moves.roles import RISE, STAND, WALK_DOUBLE, WALK_SINGLE
from solver.control.runner.state import Plan

# Metres short of the full stretch, walking and running.
_SHORTEST = 0.007, 0.024
_EASED_OVER = 0.012, 0.04
_SPRING_STIFFNESS = 20.0  # 1/s, from walking to running
_MOST_FOLDED = 0.22  # metres from the hip to the ankle: any nearer, and the knee would whip round
_FOLD_EASED_OVER = 0.06
_BRAKING = 900.0  # m/s²
_ROOM_STIFFNESS = 50.0
_SPRINGINESS, _ROOM = PITCH, YAW  # a foot's angles are never nudged, so two springs use their slots
_MOST_PITCH = 0.45  # rad


@formula
def soft_excess(excess: float, width: float) -> float:
    """max(excess, 0), with its corner rounded over `width` either side."""
    if excess >= width:
        return excess
    return (excess + width) ** 2 / (4.0 * width) if excess > -width else 0.0


@formula
def ease_reach(plan: Plan, leg: Leg, memory: Floats, side: int, dt: float) -> None:
    """Change the shown foot."""
    freedom = plan.state.freedoms[side]
    foot = foot_at(side)
    shown = memory[LATER]
    is_walking = plan.phases[plan.state.phase].role in (STAND, RISE, WALK_DOUBLE, WALK_SINGLE)
    springiness = follow(memory, foot + _SPRINGINESS, 0.0 if is_walking else 1.0, _SPRING_STIFFNESS, dt)
    if not plan.state.is_weighed:
        return
    forward = facing(shown[foot + YAW])
    hip = add(vector_in(shown, COM), posed_joint(plan.state, side, HIP))
    point = vector_in(shown, foot + POINT)
    sine = np.sin(shown[foot + PITCH])
    cosine = np.cos(shown[foot + PITCH])
    ahead = leg.arch * sine - leg.instep * cosine
    above = leg.arch * cosine + leg.instep * sine
    rocked = -leg.heel * min(sine, 0.0)
    to_hip = sub(hip, add(point, raised(ahead * forward, leg.sole + above + rocked)))
    way = scale(to_hip, 1.0 / norm(to_hip))
    longest = leg.length - between(_SHORTEST[0], _SHORTEST[1], springiness)
    excess = soft_excess(norm(to_hip) - longest, between(_EASED_OVER[0], _EASED_OVER[1], springiness))
    # A quick foot needs room to slow down in.
    swinging = sub(vector_in(memory[RATE], foot + POINT), vector_in(memory[RATE], COM))
    room = follow(memory, foot + _ROOM, dot(swinging, swinging) / _BRAKING, _ROOM_STIFFNESS, dt)
    width = between(_EASED_OVER[0], _EASED_OVER[1], springiness) + max(room, 0.0)
    drawn_in = soft_excess(norm(to_hip) - longest, width)
    lever = max(dot(way, raised(above * forward, -ahead)), 0.0)
    # A walker's leading foot keeps its heel down.
    willing = max(springiness, ramp(along(flat(to_hip), forward), 0.05, 0.25))
    pitch = willing * (1.0 - 0.7 * freedom) * excess * lever / (lever * lever + 0.002)
    pitch /= np.sqrt(1.0 + (pitch / _MOST_PITCH) ** 2)
    shown[foot + PITCH] += pitch
    unfolded = soft_excess(_MOST_FOLDED - norm(to_hip), _FOLD_EASED_OVER)
    put_vector(shown, foot + POINT, add(point, scale(way, freedom * (drawn_in - pitch * lever - unfolded))))
