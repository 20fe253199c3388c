"""What the controller remembers about each character."""

from typing import Any, Protocol

from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.hop.feel import Feel
from solver.control.hop.plans import LINK, START, Plan
from solver.control.hop.stance import Jump, Stance
from solver.control.records import array_field, record_type

STICK_X, STICK_Z, FACE_X, FACE_Z, HOP = range(5)  # the columns of an input
INPUT_COLUMNS = 5
AT_TAKE_OFF, AT_TOUCHDOWN = range(2)  # the rows of `corrections`


class State(Protocol):
    """One record of an array of `STATE`. Its stance and jumps are views: `stance_of` and `jump_of` copy."""

    time: float
    clock: float  # the time on the plan's track
    kind: int  # of the plan
    node: int  # starts the segment that holds the clock
    grounded: int  # the plan's last node on the ground
    last: int
    stance: Stance
    previous: Jump
    jump: Jump
    input: Floats = array_field(INPUT_COLUMNS)
    corrections: Floats = array_field((2, 8, 4))  # by IK, to the quaternions of both legs' joints
    feel: Feel
    follow: bool  # face the stick when there is no other direction to face
    warp: bool  # warp the jumps to come
    warped: bool  # the present jump is warped
    pressed: bool  # the hop button went down since the last take-off


STATE = record_type(State)


@formula
def stance_of(state: State) -> Stance:
    kept = state.stance
    return Stance(kept.x, kept.height, kept.z, kept.heading, kept.left_bears, kept.right_bears)


@formula
def jump_of(kept: Jump) -> Jump:
    return Jump(kept.x, kept.z, kept.turn)


@formula
def keep_stance(kept: Any, stance: Stance) -> None:
    """Kernels cannot assign a tuple to a record."""
    kept.x, kept.height, kept.z, kept.heading, kept.left_bears, kept.right_bears = stance


@formula
def keep_jump(kept: Any, jump: Jump) -> None:
    kept.x, kept.z, kept.turn = jump


@formula
def is_jumping(state: State) -> bool:
    """Pushing off or flying, as against standing or settling."""
    return state.kind == START or state.kind == LINK


@formula
def plan_of(state: State, kind: int, jump: Jump, warped: bool) -> Plan:
    return Plan(kind, stance_of(state), jump_of(state.previous), jump, warped)
