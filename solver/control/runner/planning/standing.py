"""The choices of a body on both feet: whether to step, and with which foot."""

from solver.body.compiled import formula
from solver.control.runner.floor import along, facing, heading_of, length, shortest_turn
from solver.control.runner.moves.roles import LEFT_FOOT, RIGHT_FOOT
from solver.control.runner.planning.effort import STILL
from solver.control.runner.planning.phases import TOE_OUT
from solver.control.runner.state import Phase, Plan

_FALL_TIME = 0.31  # seconds: a body comes to rest over a point this much of its velocity ahead
_MOST_FIDGETS = 2


@formula
def must_step(plan: Plan, phase: Phase) -> bool:
    """Whether a body with no wish to move is falling, or stands awkwardly."""
    left = plan.prints[phase.prints[LEFT_FOOT]]
    right = plan.prints[phase.prints[RIGHT_FOOT]]
    forward = facing(phase.first_heading)
    apart = left.at - right.at
    middle = 0.5 * (left.at + right.at) - 0.06 * forward
    if length(phase.at + _FALL_TIME * phase.velocity - middle) > 0.13 + 0.15 * length(apart):
        return True
    is_level = 0.13 < along(apart, 1j * forward) < 0.42 and abs(along(apart, forward)) < 0.24
    is_square = abs(left.heading - right.heading - 2.0 * TOE_OUT) < 0.55
    return not (is_level and is_square) and plan.state.fidgets < _MOST_FIDGETS


@formula
def is_over_its_feet(plan: Plan, phase: Phase) -> bool:
    """Whether a body on both feet is balanced enough, as the phase ends, to jump from them."""
    middle = 0.5 * (plan.prints[phase.prints[LEFT_FOOT]].at + plan.prints[phase.prints[RIGHT_FOOT]].at)
    return (
        length(phase.last_at + _FALL_TIME * phase.last_velocity - middle + 0.05 * facing(phase.last_heading))
        < 0.21
    )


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
