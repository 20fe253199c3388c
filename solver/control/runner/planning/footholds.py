"""Where a foot can land: within the leg's reach, clear of the other foot, and in the time that is left."""

from solver.body.compiled import formula
from solver.control.runner.floor import along, between, clamp, facing, length, limited, outward, ramp, towards
from solver.control.runner.moves.roles import FEET_DOWN, WALK_DOUBLE, WALK_SINGLE
from solver.control.runner.state import PLANNED, PROMISED, Footprint, Plan

_AHEAD, _ASIDE, _BEHIND = 0.68, 0.58, 0.54  # metres from under the centre of mass
_TANGLED = 0.08  # metres
_INSIDE, _LEANED = 0.07, 0.6  # metres across the path, and more for each radian of lean
_MADE_UP = 0.8  # share of the excess
_SPRINTING = 3.0  # m/s
_FARTHEST = 0.66  # metres, whatever else asks for more
_OUT_OF_STRIDE = 0.7  # metres from the rhythm of stairs, beyond which it is given up
_INTO_STRIDE, _INTO_STRIDE_BACK = 0.3, 0.2  # the most that a foot is moved for it
_STRAIN, _SURE = 0.034, 0.35
_LONGEST_STRIDE = 1.02  # between two feet that are both down
_SIDE_BY_SIDE = 0.15
_TO_ANKLE = 0.14  # metres back from the ball
_MOST_UNCROSSING = 0.31
_CROSSOVER = 0.33  # by which a foot that crosses passes the other
_WITH_TRAVEL = 0.6
_FOOT_ACCELERATION = 47.0  # m/s² with which a swinging foot can be sent elsewhere


@formula
def _walking_reach(plan: Plan, footprint: Footprint, effort: float) -> float:
    """A steady walker does not sink to reach further: that would speed it up, and it would limp."""
    swing = plan.phases[footprint.phase]
    descent = plan.prints[footprint.before].height - footprint.height
    height = swing.last_drop + 0.5 * descent
    reach = swing.last_reach[footprint.side] + _STRAIN
    steady = float(max(reach * reach - height * height, _SURE**2) ** 0.5)
    return between(steady, _AHEAD, max(effort, ramp(abs(descent), 0.03, 0.1)))


@formula
def _reachable(plan: Plan, footprint: Footprint, at: complex) -> complex:
    swing = plan.phases[footprint.phase]
    stance = plan.phases[min(footprint.phase + 1, plan.state.phase_count - 1)]
    bearing = stance
    if stance.role == WALK_DOUBLE:
        bearing = plan.phases[min(footprint.phase + 2, plan.state.phase_count - 1)]
    if FEET_DOWN[bearing.role] == 1:
        leaving = swing.last_at + bearing.duration * 0.5 * (bearing.velocity + bearing.last_velocity)
        if stance.role == WALK_DOUBLE:
            leaving += stance.duration * stance.velocity
        at = leaving + limited(at - leaving, _BEHIND)
    away = at - swing.last_at
    ahead = max(along(away, facing(swing.last_heading)) / length(away), 0.0)
    # A body that is higher than its goal cannot reach as far.
    height = swing.last_height - footprint.height
    reach = swing.last_reach[footprint.side] + _STRAIN
    spanned = max(reach * reach - height * height, _SURE**2) ** 0.5 if footprint.phase <= 1 else _AHEAD
    if swing.role == WALK_SINGLE:
        spanned = min(spanned, _walking_reach(plan, footprint, stance.effort))
    return swing.last_at + limited(away, min(between(_ASIDE, _AHEAD, ahead * ahead), spanned))


@formula
def crossing(step: complex, forward: complex, side: int, is_down: bool) -> float:
    """Metres by which a foot, `step` from the other, is too far to that one's side.

    It may cross the other's line only well ahead or behind, and further if the other has left the ground.
    """
    apart = abs(along(step, forward))
    least = between(_SIDE_BY_SIDE, 0.03, ramp(apart, 0.25, 0.55))
    if not is_down:
        least -= 0.3 * max(apart - 0.5, 0.0)
    return max(least - outward(side) * along(step, 1j * forward), 0.0)


@formula
def _uncrossed(plan: Plan, footprint: Footprint, at: complex) -> complex:
    """Balance comes first: a foot that must cross far is only moved clear of the other."""
    other = plan.prints[footprint.before]
    swing = plan.phases[footprint.phase]
    forward = facing(swing.last_heading)
    step = at - other.at
    lands_with_it = footprint.before >= PLANNED and other.phase == footprint.phase
    is_down = FEET_DOWN[swing.role] > 0 or lands_with_it
    if is_down:
        step = limited(step, _LONGEST_STRIDE)
    else:  # a runner's legs swing the way that it travels, whichever way it faces
        onward = ramp(along(swing.last_velocity, forward), 1.5, 3.0)
        forward = towards(forward + _WITH_TRAVEL * onward * (towards(swing.last_velocity) - forward))
    ankles = step - _TO_ANKLE * (facing(footprint.heading) - facing(other.heading))
    uncrossing = max(
        crossing(step, forward, footprint.side, is_down), crossing(ankles, forward, footprint.side, is_down)
    )
    if uncrossing > _MOST_UNCROSSING and not lands_with_it:
        ahead = along(step, forward)
        clear = _CROSSOVER * ramp(uncrossing, _MOST_UNCROSSING, _MOST_UNCROSSING + 0.03)
        step += forward * (max(clear - abs(ahead), 0.0) * (1.0 if ahead > -0.1 else -1.0))
        uncrossing = _MOST_UNCROSSING
    return other.at + step + 1j * forward * (outward(footprint.side) * uncrossing)


@formula
def _under_its_hip(plan: Plan, footprint: Footprint, at: complex) -> complex:
    """A sprinter's foot crosses its path only as far as the body leans, so that the other knee can pass."""
    stance = plan.phases[min(footprint.phase + 1, plan.state.phase_count - 1)]
    if FEET_DOWN[stance.role] != 1:
        return at
    out = 1j * towards(stance.velocity) * outward(footprint.side)
    most = _INSIDE + _LEANED * max(along(stance.tilt, out), 0.0)
    excess = max(along(stance.at - at, out) - most, 0.0)
    return at + out * (_MADE_UP * excess * ramp(length(stance.velocity), _SPRINTING, _SPRINTING + 1.0))


@formula
def _tangle(plan: Plan, footprint: Footprint, at: complex) -> float:
    """Metres by which a place lies between passing the other foot on its own side, ahead, and behind."""
    other = plan.prints[footprint.before]
    forward = facing(plan.phases[footprint.phase].last_heading)
    ankles = at - other.at - _TO_ANKLE * (facing(footprint.heading) - facing(other.heading))
    return min(crossing(ankles, forward, footprint.side, True), _CROSSOVER - abs(along(ankles, forward)))


@formula
def room_in_time(plan: Plan, footprint: Footprint) -> float:
    """How far from what it was promised a foot can still be sent."""
    left = max(footprint.lands - plan.phases[0].start, 0.0)
    return 0.5 * _FOOT_ACCELERATION * left * left if footprint.is_valid else 100.0


@formula
def in_time(plan: Plan, footprint: Footprint, at: complex) -> complex:
    if not footprint.is_valid:
        return at
    promised = plan.prints[PROMISED + footprint.side].at
    return promised + limited(at - promised, room_in_time(plan, footprint))


@formula
def feasible_place(plan: Plan, footprint: Footprint) -> complex:
    """The nearest to where the footprint is now."""
    at = _reachable(plan, footprint, footprint.at)
    at = _under_its_hip(plan, footprint, _uncrossed(plan, footprint, at))
    swing = plan.phases[footprint.phase]
    at = in_time(plan, footprint, swing.last_at + limited(at - swing.last_at, _FARTHEST))
    promised = plan.prints[PROMISED + footprint.side].at
    tolerated = max(_tangle(plan, footprint, promised), _TANGLED)
    if footprint.is_valid and _tangle(plan, footprint, at) > tolerated:
        return promised
    return at


@formula
def in_stride(plan: Plan, footprint: Footprint) -> complex:
    """On stairs a foot keeps the rhythm of the treads, and the step's timing brings the body to it."""
    stride = plan.phases[footprint.phase].stair_stride
    way = towards(stride)
    lack = along(plan.prints[footprint.before].at + stride - footprint.at, way)
    if footprint.is_beside or along(plan.state.wish, way) < 0.3 or abs(lack) > _OUT_OF_STRIDE:
        return footprint.at
    return in_time(plan, footprint, footprint.at + way * clamp(lack, -_INTO_STRIDE_BACK, _INTO_STRIDE))
