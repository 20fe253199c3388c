"""Which phase follows which.

stand ─→ walk: double ⇄ single ⇄ run: stance ⇄ flight
  │         │ (a press, or an edge)  │
  └→ crouch → push → flight          └→ leap: push → flight → landing
                       └→ landing → rise, or any of the above
"""

from solver.body.compiled import formula
from solver.control.runner.floor import facing, length, limited, outward, towards
from solver.control.runner.moves.roles import (
    CROUCH,
    JUMP_LANDING,
    JUMP_PUSH,
    LEAP_FLIGHT,
    LEAP_LANDING,
    LEAP_PUSH,
    RISE,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
    WALK_DOUBLE,
    WALK_SINGLE,
)
from solver.control.runner.moves.table import MoveTable, usual_duration
from solver.control.runner.planning.footholds import in_time
from solver.control.runner.planning.leans import STANCE_WIDTH
from solver.control.runner.scheduling.effort import STILL
from solver.control.runner.scheduling.jumps import (
    add_fall,
    add_jump_flight,
    add_leap_landing,
    add_leap_push,
    add_standing_landing,
    add_standing_push,
)
from solver.control.runner.scheduling.phases import (
    add_phase,
    add_print,
    finish_phase,
    last_phase,
    newest_print,
)
from solver.control.runner.scheduling.standing import (
    can_crouch,
    first_stance,
    imbalance,
    is_falling,
    is_over_its_feet,
    is_untidy,
)
from solver.control.runner.scheduling.strides import LONGEST_CONTACT, add_rest, add_stride
from solver.control.runner.scheduling.take_offs import (
    HOPEFUL,
    NEARLY_STILL,
    PRESSED,
    STAYS_DOWN,
    gathers_at_box,
    is_cramped,
    is_under,
    mark_take_off,
    must_leap,
    nearer_the_mark,
    next_wish,
    take_off_from,
)
from solver.control.runner.state import PLANNED, PROMISED, Footprint, Phase, Plan
from solver.control.runner.surroundings.route import ABYSS, BOX, GAP, NOTHING

_GATHERED_AT_A_BOX = 0.9
_SECOND_THOUGHTS = 0.8  # m/s by which a planned take-off may still be thought elsewhere
_REBOUNDING = 0.17  # metres of imbalance, from which a landing needs a step before the next jump
_WIDEST_GATHERING = 0.55  # metres between the feet
_CAUGHT = 0.05  # metres of imbalance, under which a walker with no wish stands
_UNSETTLED = 0.19  # metres of imbalance, from which a closing foot is not the last
_WALKING_LEAD = 0.25  # seconds of its travel by which a walker's take-off foot lands ahead
_MOST_GATHERINGS = 2  # steps
_CLOSING = 0.2  # seconds
_GATHERED = 0.54  # share of its speed that counts against a crouch
_QUICK_DOUBLE = 0.079  # seconds on both feet before a leap from a walk


@formula
def _from_both_feet(table: MoveTable, plan: Plan) -> None:
    phase = last_phase(plan)
    wish = next_wish(plan)
    left = plan.prints[phase.prints[0]]
    right = plan.prints[phase.prints[1]]
    take_off = take_off_from(plan, 0.5 * (left.at + right.at), 0j)
    is_resting = plan.state.phase_count == 1 and phase.role != JUMP_LANDING
    is_now = plan.state.phase_count == 1
    # A body at an edge has nowhere to step.
    must_gather = is_resting and plan.route.obstacle not in (GAP, ABYSS) and not is_over_its_feet(plan, phase)
    must_gather &= plan.state.fidgets < _MOST_GATHERINGS  # or a press could wait for ever
    must_gather |= is_cramped(plan, left.at, right.at)
    rebounds = phase.role == JUMP_LANDING and plan.route.obstacle == NOTHING
    must_gather |= rebounds and imbalance(left, right, phase.last_at, phase.last_velocity) > _REBOUNDING
    must_step = (is_now and is_falling(plan, phase)) or (is_resting and is_untidy(plan, phase))
    if take_off not in (STAYS_DOWN, HOPEFUL) and not must_gather:
        add_standing_push(table, plan, JUMP_PUSH if rebounds else CROUCH, take_off)
    elif length(wish) >= STILL or must_step or take_off == PRESSED:
        add_stride(table, plan, first_stance(plan, phase, wish), True, True)
    else:
        add_rest(table, plan, RISE if phase.role == JUMP_LANDING else STAND)


@formula
def _gathers(plan: Plan, swing: Phase, footprint: Footprint, take_off: int) -> bool:
    """Whether a walker's landing foot closes up, for a jump from both."""
    speed = length(swing.last_velocity)
    is_due = take_off not in (STAYS_DOWN, HOPEFUL) and speed < NEARLY_STILL
    if not (is_due or gathers_at_box(plan, swing.last_at, speed)):
        return False
    other = plan.prints[footprint.before]
    beside = 1j * facing(swing.last_heading) * (outward(footprint.side) * STANCE_WIDTH)
    resting = swing.last_at + _CLOSING * swing.last_velocity
    planned = footprint.at
    if not footprint.is_fixed:
        footprint.at = in_time(
            plan, footprint, other.at + beside + limited(2.0 * (resting - other.at) - beside - beside, 0.3)
        )
    counted = _GATHERED_AT_A_BOX if plan.route.obstacle == BOX else _GATHERED
    is_able = can_crouch(footprint, other, swing.last_at, counted * swing.last_velocity)
    is_able &= length(footprint.at - other.at) < _WIDEST_GATHERING
    is_able &= not is_cramped(plan, footprint.at, other.at)
    footprint.at = planned
    return is_able


@formula
def _from_a_footfall(table: MoveTable, plan: Plan) -> None:
    swing = last_phase(plan)
    side = 1 - swing.side
    velocity = swing.last_velocity
    is_walking = swing.role == WALK_SINGLE
    settles = swing.is_settling and length(next_wish(plan)) < STILL
    seconds = min(0.28, LONGEST_CONTACT / length(velocity))
    under = swing.last_at + 0.42 * seconds * velocity + 0.03 * towards(velocity)
    foot = swing.last_at + _WALKING_LEAD * velocity if is_walking else under
    notice = swing.start + swing.duration - plan.phases[0].start
    soonest = nearer_the_mark(plan, foot, length(velocity), notice)
    promised = plan.prints[PROMISED + side]
    if newest_print(plan, side) < PLANNED and promised.is_valid and promised.leaving_role == LEAP_PUSH:
        soonest = promised.at + limited(soonest - promised.at, _SECOND_THOUGHTS * notice)
    take_off = take_off_from(plan, soonest, velocity)
    if take_off != STAYS_DOWN and swing.role != LEAP_FLIGHT:
        mark_take_off(plan, swing, foot)
    add_print(plan, side, settles)
    footprint = plan.prints[newest_print(plan, side)]
    other = plan.prints[footprint.before]
    nearest = in_time(plan, footprint, under)
    is_from_both = is_walking and _gathers(plan, swing, footprint, take_off)
    if settles and footprint.is_fixed:
        settles = imbalance(footprint, other, swing.last_at, velocity) < _UNSETTLED
    if is_walking and footprint.is_fixed and length(next_wish(plan)) < STILL:
        # However wide its stance, or it would rock from foot to foot.
        settles |= imbalance(footprint, other, swing.last_at, velocity) < _CAUGHT
    footprint.is_beside |= is_from_both
    if not (is_under(nearest, swing.last_at, velocity, seconds) or must_leap(plan, velocity)):
        take_off = STAYS_DOWN
    if is_from_both:
        add_standing_push(table, plan, CROUCH, PRESSED if plan.state.owes_jump else take_off)
    elif take_off != STAYS_DOWN and is_walking:
        add_phase(plan, WALK_DOUBLE, side)
        double = last_phase(plan)
        double.opens_step = True
        double.is_starting = False
        finish_phase(table, double, min(usual_duration(table, double), _QUICK_DOUBLE), velocity, 0.0)
        add_leap_push(table, plan, side, 0.15, 1.0, take_off)
    elif take_off != STAYS_DOWN:
        add_leap_push(table, plan, side, 0.0, 1.0, take_off)
    elif settles:
        add_rest(table, plan, STAND)
    elif swing.role == LEAP_FLIGHT:
        add_leap_landing(table, plan, side)
    else:
        add_stride(table, plan, side, is_walking, False)


@formula
def _from_double_support(table: MoveTable, plan: Plan) -> None:
    phase = last_phase(plan)
    foot = plan.prints[phase.prints[phase.side]].at
    velocity = phase.last_velocity
    other = plan.prints[phase.prints[1 - phase.side]].at
    take_off = take_off_from(plan, foot, velocity)
    is_slow = length(velocity) < NEARLY_STILL and is_over_its_feet(plan, phase)
    if is_slow and plan.route.obstacle == BOX:
        take_off = take_off_from(plan, 0.5 * (foot + other), 0j)
    if is_slow and is_cramped(plan, foot, other):
        take_off = STAYS_DOWN
    if take_off not in (STAYS_DOWN, HOPEFUL) and is_slow:
        add_standing_push(table, plan, CROUCH, take_off)
    elif take_off != STAYS_DOWN and (
        is_under(foot, phase.last_at, velocity, 0.28) or must_leap(plan, velocity)
    ):
        add_leap_push(table, plan, phase.side, 0.15, 1.0, take_off)
    else:
        add_stride(table, plan, phase.side, False, phase.is_starting)


@formula
def _from_a_running_stance(table: MoveTable, plan: Plan) -> None:
    """Only the stance under way is ever without its flight."""
    stance = last_phase(plan)
    if plan.state.has_no_footing:
        add_jump_flight(table, plan)
        return
    add_phase(plan, RUN_FLIGHT, stance.side)
    flight = last_phase(plan)
    flight.closes_step = True
    flight.climb = 0.0 if stance.role == LEAP_LANDING else stance.climb
    turn = (stance.last_heading - stance.first_heading) * stance.flight_time / max(stance.duration, 1e-9)
    finish_phase(table, flight, stance.flight_time, flight.velocity, turn)


@formula
def follow(table: MoveTable, plan: Plan) -> None:
    """Add what comes after the plan's last phase."""
    phase = last_phase(plan)
    role = phase.role
    if phase.is_lost:
        add_fall(table, plan)
    elif role in (STAND, RISE, JUMP_LANDING):
        _from_both_feet(table, plan)
    elif role in (WALK_SINGLE, RUN_FLIGHT, LEAP_FLIGHT):
        _from_a_footfall(table, plan)
    elif role == WALK_DOUBLE:
        _from_double_support(table, plan)
    elif role in (RUN_STANCE, LEAP_LANDING):
        _from_a_running_stance(table, plan)
    elif role == CROUCH:
        add_standing_push(table, plan, JUMP_PUSH, phase.take_off)
    elif role in (LEAP_PUSH, JUMP_PUSH):
        add_jump_flight(table, plan)
    else:
        add_standing_landing(table, plan)
