"""Fitting a plan's jumps to the level: the push to a landing, and the flight to where it does land."""

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import along, facing, length, ramp, towards
from solver.control.runner.moves.roles import CROUCH, FALL, LEAP_FLIGHT, LEAP_PUSH, VAULT_FLIGHT
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.scheduling.effort import STILL, launch_speed
from solver.control.runner.scheduling.jumps import guess_push, set_aim, time_crouch
from solver.control.runner.scheduling.phases import finish_phase, last_phase, newest_print
from solver.control.runner.scheduling.strides import is_committed
from solver.control.runner.scheduling.take_offs import PRESSED
from solver.control.runner.state import Plan
from solver.control.runner.surroundings.ground import Ground
from solver.control.runner.surroundings.headroom import clear_launch
from solver.control.runner.surroundings.landings import TAKE_OFF_HEIGHT, Choices, Jump, aim_jump, find_landing
from solver.control.runner.surroundings.route import BOX, GAP, distance_to

_FASTEST_STANDING_JUMP = 2.7  # m/s, with a long lean into it
_SLOWER, _FASTER = 1.9, 1.0  # m/s by which a leap's push can change its speed
_HARD_IMPACT = 4.7  # m/s, which both feet take if the body is not too fast
_FASTEST_ON_BOTH_FEET = 3.3
_FASTER_IF_HARD = 0.8  # m/s more of that, for each m/s more of impact
_AIMED = 1.8  # the firmness of a push that has somewhere to land
_ONTO_A_BOX = 0.9  # m/s, from standing
_NARROW = 1.0  # metres of landing
_FALLING = 0.45  # seconds of a fall that are planned at once


@formula
def aim_push(table: MoveTable, ground: Ground, plan: Plan) -> None:
    """Of the plan's last phase: a push, or the crouch before one."""
    push = last_phase(plan)
    state = plan.state
    route = plan.route
    is_leap = push.role == LEAP_PUSH
    foot = plan.prints[push.prints[push.side]]
    is_meant = push.take_off == PRESSED
    help = state.landing_help * is_meant
    way = towards(push.aim) if length(push.aim) > STILL else facing(push.first_heading)
    if route.obstacle == GAP and route.lip - distance_to(route, foot.at) < 1.3 and length(push.aim) > STILL:
        to_target = towards(route.target - push.at)
        if along(to_target, way) > 0.85:
            way = towards(way + help * (to_target - way))
    speed = length(push.aim)
    slowest = 0.0
    fastest = _FASTEST_STANDING_JUMP if speed > STILL else 0.0
    start = push.at + 0.25 * push.aim
    leaving = push.last_velocity + (state.drift if state.phase_count == 1 else 0j)
    if route.obstacle == BOX and not is_leap:
        speed = min(speed, _ONTO_A_BOX)
    if is_leap:
        entering = along(push.velocity, way)
        slowest = entering - _SLOWER
        fastest = max(entering + _FASTER, 2.2)
        start = push.last_at
        if is_committed(plan, push.prints[push.side]):
            speed = along(leaving, way)
            slowest = speed - 0.3
            fastest = speed + 0.25
    elif state.phase_count == 1 and push.role != CROUCH:
        speed = along(leaving, way)
        slowest = speed - 0.3
        fastest = speed + 0.2
        start = push.last_at
    is_narrow = route.obstacle == GAP and route.target_length < _NARROW
    push.lands_on_both |= is_narrow and speed < _FASTEST_ON_BOTH_FEET
    highest = launch_speed(1.0, max(state.jump_height, 1.0), not is_leap)
    choices = Choices(
        Jump(speed, push.launch), slowest, fastest, highest if help > 0.0 else 1.0, help, push.lands_on_both
    )
    jump = aim_jump(ground, route, start, way, foot.height, choices)
    push.launch = jump.launch
    if route.obstacle not in (GAP, BOX):
        is_settled = state.phase_count == 1 or (is_leap and is_committed(plan, push.prints[push.side]))
        if push.role == CROUCH or not is_settled:
            leaving = jump.speed * way
        push.launch = clear_launch(ground, start, leaving, foot.height, jump.launch)
    push.gentle = ramp(push.launch, highest, 0.6 * highest)
    push.needs_speed = is_meant and route.obstacle in (GAP, BOX)
    if push.needs_speed or length(jump.speed * way - push.aim) > 0.1:
        push.firmness = _AIMED
    set_aim(push, jump.speed * way, push.duration + 0.3)
    if push.role == CROUCH:
        time_crouch(table, push)
    elif state.phase_count > 1 and not (is_leap and is_committed(plan, push.prints[push.side])):
        finish_phase(table, push, push.duration, push.aim, push.last_heading - push.first_heading)
        guess_push(plan, push)


@formula
def aim_flight(table: MoveTable, ground: Ground, plan: Plan) -> None:
    """Of the plan's last phase."""
    flight = last_phase(plan)
    state = plan.state
    floor = plan.prints[newest_print(plan, flight.side)].height
    earlier = plan.phases[max(state.phase_count - 2, 0)]
    is_known = state.phase_count == 1 or (state.phase_count == 2 and earlier.duration <= 0.0)
    height = floor + TAKE_OFF_HEIGHT
    if is_known:
        height = plan.phases[0].height
        flight.launch = plan.phases[0].rise
    elif earlier.is_lost:
        height = earlier.last_height
        flight.launch = earlier.last_rise
    on_both_feet = flight.role != LEAP_FLIGHT
    is_meant = flight.take_off == PRESSED
    landing = find_landing(
        ground, flight.at, flight.velocity, height, flight.launch, floor, on_both_feet, is_meant
    )
    seconds = landing.seconds
    flight.is_lost = seconds < 0.0 or (flight.role == FALL and seconds > _FALLING + 0.2)
    if flight.is_lost:
        seconds = _FALLING + max(flight.launch, 0.0) / GRAVITY
    elif flight.role == FALL:
        flight.role = VAULT_FLIGHT
        flight.progress = 0.45
    impact = GRAVITY * seconds - flight.launch
    needs_both = impact > _HARD_IMPACT or (length(state.wish) < STILL and not state.is_pressed)
    fastest = _FASTEST_ON_BOTH_FEET + _FASTER_IF_HARD * max(impact - _HARD_IMPACT, 0.0)
    if flight.role == LEAP_FLIGHT and needs_both and length(flight.velocity) < fastest:
        flight.role = VAULT_FLIGHT
    flight.climb = ramp(landing.floor - floor, 0.1, 0.55)
    flight.closes_step = flight.is_lost
    finish_phase(table, flight, seconds, flight.velocity, flight.last_heading - flight.first_heading)
    flight.last_height = height + seconds * (flight.launch - 0.5 * GRAVITY * seconds)
    flight.last_rise = -impact
    flight.floor = landing.floor
    flight.landing = landing.at
    if landing.drop < flight.last_drop:
        flight.last_drop = landing.drop
    else:
        flight.last_drop = min(landing.drop, flight.last_drop + 0.12)
