"""Whether a foot takes off, and fitting the steps before a lip so that one does in the right place."""

import numpy as np

from solver.body.compiled import formula
from solver.control.runner.floor import along, between, clamp, length, limited, ramp, towards
from solver.control.runner.moves.roles import FEET_DOWN, LEFT_FOOT, RIGHT_FOOT
from solver.control.runner.scheduling.phases import newest_print
from solver.control.runner.state import Phase, Plan
from solver.control.runner.surroundings.route import (
    BOX,
    GAP,
    NOTHING,
    Route,
    distance_to,
    sample_at,
    stopping_speed,
    usable_wish,
)

# HOPEFUL: at a gap a runner puts a foot at the lip unasked, so that a late press still makes it.
STAYS_DOWN, PRESSED, HOPEFUL, STEPS_OFF = range(4)
NEARLY_STILL = 0.75  # m/s, under which a jump is from both feet
_WIDEST_PUSH = 0.24  # metres from a foot to where the body passes it, beyond which a leap would go astray
_BRAKING_PUSH = 0.15  # metres more that it may be ahead
_WAITS_WITHIN = 3.1  # metres from the lip, inside which a press waits for it
_BOX_PACES = 2.8, 4.8  # m/s
_HURRIED = 0.4  # share of its time that a swing can be cut by
_MOST_SOONER = 0.4  # metres
_SOONEST_NEXT_FOOT = 0.3  # seconds of travel, from the start of a step
_LAST_STEP_PACE = 1.8
_EARLY_AT_A_BOX = 0.33  # metres for each m/s above a slow leap's
_SLOW_LEAP = 0.95
_PUSH_BRAKE = 0.9  # m/s that a push can be sure to shed
_SHORTEST_JUMP = 0.6  # seconds, with its landing
_STANDING_REACH = 0.85  # metres from a box
_WALKS_UP_WITHIN = 1.85  # metres from a box
_WALKS_UP_UNDER = 2.2  # m/s
_UNSTOPPABLE = 2.6  # m/s at a box
_KNEE_ROOM = 0.24  # metres from the ball of a foot to a box
_BACKING = 0.5  # m/s
_PATIENCE = 150  # ticks after a press, from which it jumps from wherever it stands
_STAIR = 0.14  # metres
_NO_STEP = 0.45  # metres that are not worth a step before a jump
_FROM_AN_EDGE = 0.13  # metres from the ball of the last foot


@formula
def usual_stride(speed: float) -> float:
    return clamp(0.33 + 0.27 * speed, 0.4, 1.85)


@formula
def _to_take_off(plan: Plan, foot: complex, speed: float) -> float:
    """Metres on from a foot to where the last one belongs."""
    route = plan.route
    before = 0.42 + 0.22 * speed if route.obstacle == BOX else _FROM_AN_EDGE
    return route.lip - before - distance_to(route, foot)


@formula
def waits_for_lip(plan: Plan, is_due: bool) -> bool:
    """Whether the next take-off is to be at the lip. It is if a press is owed, or if one `is_due` anyway."""
    route = plan.route
    if (
        not (is_due or plan.state.owes_jump)
        or route.obstacle == NOTHING
        or along(plan.state.wish, route.way) < 0.3
    ):
        return False
    within = _WAITS_WITHIN
    if route.obstacle == BOX:  # a leap from further off would come down just before it
        within = max(within, 1.9 + 0.7 * length(plan.phases[0].velocity))
    return route.lip - max(distance_to(route, plan.phases[0].at), 0.0) < within


@formula
def _jumps_from_a_stand(plan: Plan, foot: complex, speed: float) -> bool:
    """Whether a box is too near, or the approach too slow, for a leap onto it."""
    if plan.route.obstacle != BOX or not waits_for_lip(plan, False):
        return False
    short = _to_take_off(plan, foot, speed)
    return plan.state.walks_up or short < -0.1 - 0.13 * max(speed, 1.5) or (speed < 1.15 and short < 0.6)


@formula
def choose_approach(plan: Plan) -> None:
    """A slow body that is near a box at the press walks up to it. A later change of mind would dither."""
    state = plan.state
    phase = plan.phases[0]
    room = plan.route.lip - distance_to(plan.route, phase.at)
    speed = min(length(phase.velocity), length(phase.last_velocity))
    is_late = speed < _WALKS_UP_UNDER and room < _WALKS_UP_WITHIN and state.ticks <= state.pressed_tick + 1
    state.walks_up = plan.route.obstacle == BOX and waits_for_lip(plan, False) and (state.walks_up or is_late)


@formula
def must_leap(plan: Plan, velocity: complex) -> bool:
    """Whether a take-off that is due is made from any foot, however badly it stands for that."""
    return waits_for_lip(plan, True) and (plan.route.obstacle != BOX or length(velocity) > _UNSTOPPABLE)


@formula
def is_cramped(plan: Plan, first: complex, second: complex) -> bool:
    """Whether feet that stand so are too near a box for the knees to bend. The body then steps back."""
    route = plan.route
    if (
        route.obstacle != BOX
        or not waits_for_lip(plan, False)
        or plan.state.ticks > plan.state.pressed_tick + _PATIENCE
    ):
        return False
    return route.lip - max(distance_to(route, first), distance_to(route, second)) < _KNEE_ROOM


@formula
def gathers_at_box(plan: Plan, foot: complex, speed: float) -> bool:
    """Whether a walker's next foot closes up for a jump onto a box."""
    is_near = plan.route.lip - distance_to(plan.route, foot) < _STANDING_REACH
    return is_near and speed < 1.0 and _jumps_from_a_stand(plan, foot, speed)


@formula
def next_wish(plan: Plan) -> complex:
    """What the level leaves of the stick's wish, for a step that starts as the plan's last phase ends."""
    state = plan.state
    last = plan.phases[state.phase_count - 1]
    speed = length(last.last_velocity)
    jumps = waits_for_lip(plan, False) and not _jumps_from_a_stand(
        plan, last.last_at + _SOONEST_NEXT_FOOT * last.last_velocity, speed
    )
    wish = state.wish
    feet = plan.prints[newest_print(plan, LEFT_FOOT)].at, plan.prints[newest_print(plan, RIGHT_FOOT)].at
    if speed < NEARLY_STILL and FEET_DOWN[last.role] and is_cramped(plan, feet[0], feet[1]):
        return -_BACKING * plan.route.way
    if jumps and plan.route.obstacle == BOX:  # strides that still lengthen would miss the take-off
        room = _to_take_off(plan, last.last_at, speed)
        least = between(_LAST_STEP_PACE, _BOX_PACES[0], ramp(room, 1.3, 2.6))
        wish = limited(wish, clamp(speed, least, _BOX_PACES[1]))
    return usable_wish(plan.route, wish, state.landing_help, last.last_at, last.last_velocity, jumps)


@formula
def is_under(foot: complex, at: complex, velocity: complex, seconds: float) -> bool:
    """Whether a push of about `seconds` from this foot would go mostly upwards."""
    away = at + 0.5 * seconds * velocity - foot
    away += towards(velocity) * clamp(-along(away, towards(velocity)), 0.0, _BRAKING_PUSH)
    return length(away) < _WIDEST_PUSH + 0.012 * length(velocity)


@formula
def _would_crash(route: Route, foot: complex, velocity: complex) -> bool:
    """Whether even the shortest leap would end in a wall. The press then waits until the body has slowed."""
    crashes = False
    for barrier in range(route.barrier_start, route.barrier_count):
        away = route.aways[barrier]
        approach = -along(velocity, away) - _PUSH_BRAKE
        room = along(foot - route.points[barrier], away) - route.margins[barrier] - _SHORTEST_JUMP * approach
        crashes |= route.are_walls[barrier] and approach > 0.0 and approach > stopping_speed(room)
    return crashes


@formula
def take_off_from(plan: Plan, foot: complex, velocity: complex) -> int:
    """What a stance on this foot becomes. For a body that stands on both, `velocity` is 0."""
    route = plan.route
    speed = length(velocity)
    near_enough = max(0.5 * usual_stride(speed), _NO_STEP)
    if route.obstacle == BOX and velocity != 0j:  # a slow leap that starts early falls short
        near_enough = max(_EARLY_AT_A_BOX * (speed - _SLOW_LEAP), 0.05)
    is_last = route.obstacle != NOTHING and _to_take_off(plan, foot, speed) < near_enough
    if (
        is_last and route.obstacle != BOX and velocity != 0j
    ):  # the foot would be dragged through the stair ahead
        is_last = route.lip_floor < route.floors[sample_at(route, distance_to(route, foot))] + _STAIR
    if plan.state.owes_jump:
        if velocity != 0j and (_jumps_from_a_stand(plan, foot, speed) or _would_crash(route, foot, velocity)):
            return STAYS_DOWN
        return PRESSED if is_last or not waits_for_lip(plan, False) else STAYS_DOWN
    if not is_last or route.is_barred:
        return STAYS_DOWN
    return HOPEFUL if route.obstacle == GAP and route.is_deep else STEPS_OFF


@formula
def nearer_the_mark(plan: Plan, foot: complex, speed: float, notice: float) -> complex:
    """Where a foot that would land too near a box can still be put down, with `notice` seconds to do so."""
    if plan.route.obstacle != BOX:
        return foot
    sooner = min(_HURRIED * speed * notice, _MOST_SOONER)
    return foot + plan.route.way * clamp(_to_take_off(plan, foot, speed), -sooner, 0.0)


@formula
def mark_take_off(plan: Plan, swing: Phase, foot: complex) -> None:
    """Note where the foot that ends this swing belongs, if it takes off at the lip."""
    route = plan.route
    if route.obstacle != NOTHING:
        short = _to_take_off(plan, foot, length(swing.last_velocity))
        swing.is_marked = abs(short) < 1.2
        swing.mark = foot + short * route.way


@formula
def fitted_stride(plan: Plan, foot: complex, speed: float, seconds: float) -> float:
    """The length that a step from this foot must have, or 0 if it is free. `seconds` is its usual time."""
    route = plan.route
    if route.stairs_start < distance_to(route, foot) + 0.5 * speed * seconds < route.stairs_end:
        return route.stair_stride
    if (
        route.obstacle == NOTHING
        or plan.state.walks_up
        or (route.is_barred and not waits_for_lip(plan, False))
    ):
        return 0.0
    left = _to_take_off(plan, foot, speed)
    steps = max(np.floor(left / max(speed * seconds, 0.35) + 0.55), 1.0)
    return left / steps if steps < 5.0 and left > 0.2 else 0.0
