"""Everything that a running character remembers, apart from its limbs.

Inside, the body has the athlete's size and falls at 9.81 m/s²: `Runner` scales lengths and times at
the door. Complex numbers are floor vectors, in world axes.
"""

from typing import Any, NamedTuple

from solver.body.arrays import Floats, Ints
from solver.control.records import Records, array_field
from solver.control.runner.surroundings.route import Route

TICK = 1 / 60  # seconds between decisions
MOST_PHASES = 14
MOST_PRINTS = 10
# A plan's prints start with each foot's latest. Then, while a foot swings, what it was promised before.
LATEST, PROMISED, PLANNED = 0, 2, 4
NO_PRINT = -1
FOOTFALL, TAKE_OFF, TOUCHDOWN, FELL = range(4)
BOTH_FEET = 2


class Footprint:
    """at, height: the foot's point. slope: the ground's gradient. lands, lifts: times on the plan's clock."""

    side: int
    at: complex
    height: float
    heading: float
    slope: complex
    lands: float
    lifts: float
    phase: int  # the one that ends as it lands
    before: int  # the other foot's print at that moment
    wanted: complex  # where balance alone would put it
    leaving: complex  # the planned velocity at the end of its step
    leaving_role: int  # of the stance that it was planned for
    # What the foot must clear on its way here: from and to how many metres along, and how high.
    hump: float  # above the line between the prints
    hump_start: float
    hump_end: float
    hump_top: float
    is_jumped: bool  # the swing to it holds a jump
    has_jumped: bool  # the swing from it has
    is_stepped: bool  # the swing goes up, across and down, as on stairs
    has_footing: bool
    is_valid: bool  # a promised print: there is one. A planned print: it has one
    is_fixed: bool  # it may not move any more
    is_pinned: bool  # in the solve under way
    is_beside: bool  # it belongs next to the other foot, to stand


class Phase:
    """A stretch of time with one set of feet down, from `start`, when it is `progress` through its poses."""

    role: int
    side: int
    began: float
    start: float
    duration: float
    progress: float
    prints: Ints = array_field(2, int)  # under each foot, or NO_PRINT
    first_heading: float
    last_heading: float

    # Its style, which blends the move set. All but the speed are shares of a variation.
    speed: float
    drive: float  # or brake, if negative
    bank: float  # inside, or outside
    climb: float  # or descend
    gentle: float

    # What its step is to achieve. A step runs from one footfall to the next.
    opens_step: bool
    closes_step: bool
    is_starting: bool  # from a stand, on a foot that was not placed for it
    is_settling: bool
    is_retimed: bool
    is_held_back: bool  # by a barrier, in this solve
    flight_time: float  # of a run's step
    wish: complex
    facing_wish: complex  # the same, before any easing
    most_thrust: float
    aim: complex  # the velocity at the step's end
    sway: complex  # what that has besides, towards the other foot
    effort: float  # 0 for steady going, 1 for a manoeuvre
    firmness: float  # of the aim
    thrust: complex  # mean acceleration over gravity
    tilt: complex  # the lean that the body takes on
    torque_shift: complex  # of the line of force from the centre of pressure, which turns the body
    stair_stride: complex  # from its foot to the next one, or 0 off stairs
    ascent: float  # m/s upwards that the ground asks of the step

    # Of a jump.
    take_off: int  # why it is made: see `take_offs`
    launch: float  # m/s upwards, at the end of its push
    lands_on_both: bool
    needs_speed: bool  # its landing cannot be reached more slowly
    is_marked: bool  # of a swing: its foot is to take off from `mark`
    mark: complex
    delay: float  # seconds that a crouch lasts beyond its usual time, to lean into a long jump
    reviews: int  # how often the push has been planned again as it went
    is_lost: bool  # the flight has no landing in sight
    landing: complex
    floor: float

    # What its poses can span: the centre of mass over, and away from, the feet.
    middle_drop: float
    middle_reach: float
    last_drop: float
    last_reach: Floats = array_field(2)
    middle_goal: float
    last_goal: float
    ceiling: float  # the highest that it can end
    headroom: float  # scratch of `goals` and `heights`

    # Its motion: see `forces`.
    support: Floats = array_field(5)
    first_lean: complex
    last_lean: complex
    at: complex
    velocity: complex
    height: float
    rise: float
    middle_at: complex
    last_at: complex
    last_velocity: complex
    last_height: float
    last_rise: float


class Happening:
    """An event. foot: a side, or BOTH_FEET."""

    kind: int
    character: int
    time: float
    foot: int
    x: float
    y: float
    z: float
    speed: float


class State:
    seconds: float  # the user's clock
    tempo: float  # of the plan's clock, beside the user's
    top_speed: float
    jump_height: float
    landing_help: float

    # The plan's clock stands `early` before the latest tick.
    ticks: int
    early: float
    phase: int
    phase_count: int
    print_count: int
    queued: int  # events that the latest tick holds

    wish: complex  # the velocity that the stick asks for
    planned_wish: complex
    planned_at: float
    is_held: bool
    is_pressed: bool  # a jump is owed
    is_pressed_again: bool  # and another, after it
    owes_jump: bool  # as far as a plan has got
    has_no_footing: bool  # the next step is off an edge
    has_collided: bool
    is_stale: bool  # the button has changed since the plan
    pressed_at: float
    pressed_tick: int
    walks_up: bool  # to a box, for a jump from both feet
    power: float  # of the jump that is owed, from 0 for a tap to 1
    fidgets: int  # steps taken only to stand more tidily

    is_weighed: bool  # the mass points are those of the latest tick
    legs: Floats = array_field(18)  # see `posed_joint`
    leg_steps: Floats = array_field(18)
    freedoms: Floats = array_field(2)  # from 0 for a foot on the ground, to 1 for one well clear of it
    splays: Floats = array_field(2)  # radians that each knee is to turn out
    paid: complex  # see `recoil`
    recoil: complex  # m/s²
    drift: complex  # m/s that the recoil is likely to add to the push under way
    is_turned: bool  # the latest tick turned the body after posing it
    is_spinning: bool  # `momentum` holds for this flight
    tumble: complex  # rad by which it will have tipped as it lands
    momentum: Floats = array_field(3)
    tucks: Floats = array_field(2)  # how far each arm is to be drawn in from a wall
    grazes: Floats = array_field(2)  # 1 for a hand that is held at the chest, since it came near something
    grazed_at: Any = array_field(2, complex)
    is_in_the_open: bool  # nothing but the floor is within a limb's reach
    next_look: int  # the tick at which that is checked again
    wall_points: Any = array_field(2, complex)  # beside each swinging foot
    wall_aways: Any = array_field(2, complex)
    has_fallen: bool
    last_floor: float

    # For the time between the last two ticks.
    earlier_velocity: Floats = array_field(3)
    later_velocity: Floats = array_field(3)
    earlier_role: int
    hips: complex  # as last posed
    force: Floats = array_field(3)


class Plan(NamedTuple):
    state: State
    phases: Records[Phase]
    prints: Records[Footprint]
    route: Route
