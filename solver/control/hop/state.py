"""What the controller remembers about each character, and what the player asks of it."""

from typing import Any

import numpy as np

from solver.body.algebra import Vec, rotate, yaw
from solver.body.compiled import formula
from solver.control.family.mixing import Frame
from solver.control.family.track import vec_from
from solver.control.hop.moves import Feel, Moves
from solver.control.hop.plans import Plan

State = Any  # one record of STATE
STATE = np.dtype(
    [
        ("time", float),
        ("clock", float),  # the time on the plan's track
        ("move", np.int64),
        ("node", np.int64),  # starts the segment that holds the clock
        ("grounded", np.int64),  # the plan's last node on the ground
        ("last", np.int64),
        ("stance", float, 4),
        ("previous", float, 3),
        ("jump", float, 3),
        ("input", float, 5),  # stick x and z, face x and z, hop
        ("corrections", float, (2, 8, 4)),  # by IK to the legs' quaternions, at take-off and touchdown
        *((name, float) for name in Feel._fields),
        *((name, bool) for name in ("follow", "warp", "warped", "pressed")),
    ],
    align=True,
)
HOP = 4
_WORTH_A_HOP = float(np.radians(12.0))  # a smaller turn alone does not set a character jumping


@formula
def stance_of(state: State) -> Frame:
    return state["stance"][0], state["stance"][1], state["stance"][2], state["stance"][3]


@formula
def plan_of(state: State, move: int, jump: Vec) -> Plan:
    return Plan(move, stance_of(state), vec_from(state["previous"], 0), jump, state["warped"])


@formula
def wish(moves: Moves, state: State) -> tuple[bool, Vec]:
    """Whether the input calls for a jump from the present stance, and that jump."""
    x, z, face_x, face_z = state["input"][0], state["input"][1], state["input"][2], state["input"][3]
    heading, moving, turn = state["stance"][3], x != 0.0 or z != 0.0, 0.0
    if state["follow"] and face_x == 0.0 and face_z == 0.0:
        face_x, face_z = x, z
    if face_x != 0.0 or face_z != 0.0:
        # The half turn goes left; the nudge keeps rounding from choosing its side.
        turn = np.pi + 1e-9 - (np.pi + 1e-9 + heading - np.arctan2(face_x, face_z)) % (2.0 * np.pi)
        turn = min(max(turn, -state["turn"] * moves.widest), state["turn"] * moves.widest)
    length = state["reach"] * moves.longest / max(np.hypot(x, z), 1.0)
    x, _, z = rotate(yaw(-heading), (length * x, 0.0, length * z))
    hopping = state["pressed"] or state["input"][HOP] != 0.0
    return moving or hopping or abs(turn) > _WORTH_A_HOP, (x, z, turn)
