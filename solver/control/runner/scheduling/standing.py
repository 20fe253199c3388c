"""The choices of a body on both feet: whether to step, and with which foot."""

from solver.body.compiled import formula
from solver.control.runner.floor import along, clamp, facing, heading_of, length, shortest_turn
from solver.control.runner.moves.roles import LEFT_FOOT, RIGHT_FOOT
from solver.control.runner.scheduling.effort import STILL
from solver.control.runner.scheduling.phases import TOE_OUT
from solver.control.runner.state import Footprint, Phase, Plan

_FALL_TIME = 0.31  # seconds: a body comes to rest over a point this much of its velocity ahead
_MOST_FIDGETS = 2
_MID_SOLE = 0.06  # metres behind the ball
_INSET = 0.2  # share of the way between the feet
_BALANCED, _CROUCHED = 0.13, 0.12  # metres of imbalance that standing can bear, and a jump
_WIDEST_CROUCH = 0.6


@formula
def imbalance(left: Footprint, right: Footprint, at: complex, velocity: complex) -> float:
    """Metres from the line between the middles of two soles to where a body would come to rest."""
    first = left.at - _MID_SOLE * facing(left.heading)
    across = right.at - _MID_SOLE * facing(right.heading) - first
    resting = at + _FALL_TIME * velocity - first
    share = clamp(along(resting, across) / (along(across, across) + 1e-9), _INSET, 1.0 - _INSET)
    return length(resting - share * across)


@formula
def is_falling(plan: Plan, phase: Phase) -> bool:
    """Whether a body on both feet, as the phase ends, can only keep its balance by a step."""
    left = plan.prints[phase.prints[LEFT_FOOT]]
    right = plan.prints[phase.prints[RIGHT_FOOT]]
    return imbalance(left, right, phase.last_at, phase.last_velocity) > _BALANCED


@formula
def is_untidy(plan: Plan, phase: Phase) -> bool:
    """Whether a body with no wish to move stands awkwardly enough to take a step."""
    left = plan.prints[phase.prints[LEFT_FOOT]]
    right = plan.prints[phase.prints[RIGHT_FOOT]]
    forward = facing(phase.first_heading)
    apart = left.at - right.at
    is_level = 0.13 < along(apart, 1j * forward) < 0.42 and abs(along(apart, forward)) < 0.24
    is_square = abs(left.heading - right.heading - 2.0 * TOE_OUT) < 0.55
    # One that is only held back stays as it stopped, or it would step back and forth for ever.
    is_at_leisure = length(plan.state.wish) < STILL and plan.state.fidgets < _MOST_FIDGETS
    return is_at_leisure and not (is_level and is_square)


@formula
def can_crouch(left: Footprint, right: Footprint, at: complex, velocity: complex) -> bool:
    """Whether a body is balanced enough on two feet, and they are near enough, to jump from both."""
    return imbalance(left, right, at, velocity) < _CROUCHED and length(left.at - right.at) < _WIDEST_CROUCH


@formula
def is_over_its_feet(plan: Plan, phase: Phase) -> bool:
    """The same, as a phase on both feet ends."""
    left = plan.prints[phase.prints[LEFT_FOOT]]
    right = plan.prints[phase.prints[RIGHT_FOOT]]
    return can_crouch(left, right, phase.last_at, phase.last_velocity)


@formula
def first_stance(plan: Plan, phase: Phase, wish: complex) -> int:
    """The foot that stays down: the other is behind, or on the side that the body goes to."""
    left = plan.prints[phase.prints[LEFT_FOOT]]
    right = plan.prints[phase.prints[RIGHT_FOOT]]
    forward = facing(phase.last_heading)
    has_wish = length(wish) >= STILL
    falling = phase.last_at + _FALL_TIME * phase.last_velocity - 0.5 * (left.at + right.at)
    turn = shortest_turn(heading_of(wish if has_wish else falling) - phase.last_heading)
    ahead = along(left.at - right.at, forward if abs(turn) < 1.0 else -forward)
    if abs(turn) > 0.5 and (abs(turn) < 2.6 or has_wish):
        return RIGHT_FOOT if turn > 0.0 else LEFT_FOOT
    return LEFT_FOOT if ahead > 0.02 else RIGHT_FOOT
