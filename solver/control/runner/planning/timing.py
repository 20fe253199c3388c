"""Changing how long a solved plan's phases last, where moving a foot cannot give what they need."""

from solver.body.compiled import formula
from solver.control.runner.floor import along, between, clamp, length, ramp, towards
from solver.control.runner.moves.roles import (
    CROUCH,
    FEET_DOWN,
    RISE,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
    WALK_DOUBLE,
    WALK_SINGLE,
)
from solver.control.runner.scheduling.effort import shortest_flight
from solver.control.runner.state import PLANNED, Footprint, Phase, Plan

_FARTHEST_BEHIND = 0.62  # metres from under the centre of mass to a foot that still bears
_FARTHEST_IN_A_WALK = 0.56
_STRETCH = 0.05  # metres by which a leg can outreach its pose
_SHORTEST_STANCE = 0.125  # seconds
_SHORTEST_SWING = 0.24
_LONGEST_FLIGHT, _LONGEST_SWING = 0.21, 0.55
_MOST_HURRY = 0.7  # share of those
_TIMED_PRINTS = 3
_NEAR_ENOUGH = 0.025  # metres
_MADE_UP = 0.75  # share of a foothold's detour that timing takes up
_MADE_UP_ON_STAIRS = 0.5
_TOO_LATE = 0.13  # seconds before a landing
_LEANING = 0.2  # seconds more of a crouch, for each m/s that its jump lacks
_LONGEST_DELAY = 0.35
_SLIGHT = 0.003  # seconds


@formula
def _trailing(phase: Phase) -> int:
    return 1 - phase.side if phase.role == WALK_DOUBLE else phase.side


@formula
def _overstretch(plan: Plan, phase: Phase) -> float:
    """Metres by which the foot that lifts is out of its leg's reach, as the phase ends."""
    footprint = plan.prints[phase.prints[_trailing(phase)]]
    span = length(complex(length(phase.last_at - footprint.at), phase.last_height - footprint.height))
    return float(span - phase.last_reach[_trailing(phase)] - _STRETCH)


@formula
def _overreach(plan: Plan, phase: Phase, overstretch: float) -> float:
    """Seconds by which a foot stays down after the body has passed out of its reach."""
    side = _trailing(phase)
    away = phase.last_at - plan.prints[phase.prints[side]].at
    speed = along(phase.last_velocity, towards(away))
    farthest = _FARTHEST_IN_A_WALK if phase.role == WALK_SINGLE else _FARTHEST_BEHIND
    late = (length(away) - farthest) / speed if speed > 0.5 else 0.0
    height = phase.last_height - plan.prints[phase.prints[side]].height
    stretching = (speed * length(away) + phase.last_rise * height) / length(complex(length(away), height))
    return max(late, overstretch / stretching) if stretching > 0.4 else late


@formula
def _shortest(phase: Phase) -> float:
    """Seconds. The other foot needs time to swing."""
    if phase.role == WALK_DOUBLE:
        return 0.03
    return _SHORTEST_SWING if phase.role == WALK_SINGLE else max(_SHORTEST_STANCE, 0.22 - 0.02 * phase.speed)


@formula
def _change(phase: Phase, by: float, least: float, most: float) -> float:
    """Returns the seconds by which it did change. A phase that is already outside its limits may stay."""
    made = clamp(by, min(least - phase.duration, 0.0), max(most - phase.duration, 0.0))
    phase.duration += made
    return made


@formula
def _meet_foothold(plan: Plan, footprint: Footprint) -> float:
    """Bring the body to a foot that the level has placed, sooner or later. Returns the seconds changed."""
    swing = plan.phases[footprint.phase]
    place = swing.mark if swing.is_marked else footprint.at
    detour = along(place - footprint.wanted, towards(swing.last_velocity))
    is_late = footprint.lands - plan.phases[0].start < _TOO_LATE
    if footprint.is_fixed or is_late or abs(detour) < _NEAR_ENOUGH or length(swing.last_velocity) < 0.4:
        return 0.0
    made_up = _MADE_UP if swing.stair_stride == 0j else _MADE_UP_ON_STAIRS
    late = made_up * detour / max(length(swing.last_velocity), 0.9)
    rest = 1.0 - swing.progress
    if swing.role == WALK_SINGLE:
        return abs(
            _change(
                swing, late, max(1.15 * _SHORTEST_SWING * rest, 0.7 * swing.duration), _LONGEST_SWING * rest
            )
        )
    if swing.role != RUN_FLIGHT or footprint.phase == 0:
        return 0.0
    stance = plan.phases[footprint.phase - 1]
    longest = _LONGEST_FLIGHT if swing.is_marked else swing.duration + 0.03
    made = _change(swing, late if swing.is_marked else 0.6 * late, shortest_flight(swing.speed), longest)
    stance.flight_time = swing.duration
    if stance.role == RUN_STANCE and stance.duration > 0.06:
        least = max(_shortest(stance) * (1.0 - stance.progress), 0.75 * stance.duration)
        made += _change(stance, late - made, least, 1.08 * stance.duration)
    return abs(made)


@formula
def _lean_into_jump(crouch: Phase, push: Phase) -> float:
    """A body gains speed only by falling forwards over its feet. Returns the seconds added to do so."""
    lacking = along(push.aim - push.last_velocity, towards(push.aim))
    if lacking < 0.12 or not push.needs_speed:
        return 0.0
    added = clamp(_LEANING * lacking, 0.0, _LONGEST_DELAY - crouch.delay)
    crouch.delay += added
    crouch.duration += added
    return added


@formula
def retime(plan: Plan) -> bool:
    """True if any phase changed."""
    changed = 0.0
    for index in range(PLANNED, min(plan.state.print_count, PLANNED + _TIMED_PRINTS)):
        changed = max(changed, _meet_foothold(plan, plan.prints[index]))
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        duration = phase.duration
        if duration <= 0.0:
            continue
        if phase.role == CROUCH and index + 1 < plan.state.phase_count:
            changed = max(changed, _lean_into_jump(phase, plan.phases[index + 1]))
        elif FEET_DOWN[phase.role] and phase.role not in (STAND, RISE, CROUCH):
            overstretch = _overstretch(plan, phase)
            excess = _overreach(plan, phase, overstretch)
            # A foot that would be dragged off the ground lifts even sooner than the other would like.
            hurry = between(1.0, _MOST_HURRY, ramp(overstretch, 0.02, 0.08))
            shortest = max(hurry * _shortest(phase) * (1.0 - phase.progress), 0.6 * duration)
            if excess > _SLIGHT:
                changed = max(changed, -_change(phase, -excess, shortest, duration))
    return changed > _SLIGHT
