"""The decisions of a character on the ground: start, bend the jump, stop, start again.

Those that change plan expect the character's present channels in `work.now` and `work.rates`.
"""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import rotate, yaw
from solver.body.compiled import formula
from solver.control.calling import inlined
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.track import LAST_PATH_CHANNEL, LEFT_FOOT, RIGHT_FOOT, ZERO, Span, Track
from solver.control.hop.baked_chain import BakedChain
from solver.control.hop.joining import join, strain
from solver.control.hop.plans import LINK, STAND, START, STOP, Plan, Scratch, lay_out, lay_out_breath
from solver.control.hop.stance import NO_JUMP, Jump, part_way
from solver.control.hop.state import (
    FACE_X,
    FACE_Z,
    HOP,
    STICK_X,
    STICK_Z,
    State,
    is_jumping,
    jump_of,
    keep_jump,
    plan_of,
)

SHORTEST_JOIN = 3  # segments
_TRIALS = 3
_LEAST_SHARE = 0.04
_IMPATIENCE = 1.5  # the strain that is worth a second sooner
_WORTH_A_HOP = float(np.radians(12.0))  # a smaller turn alone does not set a character jumping


class Wish(NamedTuple):
    """Whether the input calls for a jump from the present stance, and that jump."""

    wanting: bool
    jump: Jump


class Decision(NamedTuple):
    """Whether to change plan, the new plan, and the node at which to enter it."""

    changing: bool
    plan: Plan
    entry: int


@formula
def wish_of(chain: BakedChain, state: State) -> Wish:
    stick_x = state.input[STICK_X]
    stick_z = state.input[STICK_Z]
    face_x = state.input[FACE_X]
    face_z = state.input[FACE_Z]
    if state.follow and face_x == 0.0 and face_z == 0.0:
        face_x = stick_x
        face_z = stick_z
    heading = state.stance.heading
    turn = 0.0
    if face_x != 0.0 or face_z != 0.0:
        # The half turn goes left; the nudge keeps rounding from choosing its side.
        turn = np.pi + 1e-9 - (np.pi + 1e-9 + heading - np.arctan2(face_x, face_z)) % (2.0 * np.pi)
        widest = state.feel.turn * chain.widest
        turn = min(max(turn, -widest), widest)
    length = state.feel.reach * chain.longest / max(np.hypot(stick_x, stick_z), 1.0)
    x, _, z = rotate(yaw(-heading), (length * stick_x, 0.0, length * stick_z))
    moving = stick_x != 0.0 or stick_z != 0.0
    hopping = state.pressed or state.input[HOP] != 0.0
    return Wish(moving or hopping or abs(turn) > _WORTH_A_HOP, Jump(x, z, turn))


@inlined
def enter(chain: BakedChain, state: State, track: Track, work: Scratch, plan: Plan, node: int) -> None:
    """Make `plan` the character's, from this node on."""
    if plan.kind == STAND:
        extent = lay_out_breath(chain, plan.stance, state.feel.breath, track)
    else:
        extent = lay_out(chain, plan, node, len(work.now) - 1, track, work)
    dragged = state.warped and state.node > state.grounded
    join(track, Span(node, extent.grounded), work, dragged)
    state.kind = plan.kind
    state.node = node
    state.grounded = extent.grounded
    state.last = extent.last
    state.clock = track.times[node]
    state.warped = plan.warped
    keep_jump(state.jump, plan.jump)


@formula
def _same_feet_down(track: Track, node: int, other: Track, other_node: int) -> bool:
    left = track.marks[node, LEFT_FOOT] == other.marks[other_node, LEFT_FOOT]
    right = track.marks[node, RIGHT_FOOT] == other.marks[other_node, RIGHT_FOOT]
    return bool(left and right)


@inlined
def _best_entry(
    chain: BakedChain, plan: Plan, state: State, track: Track, work: Scratch
) -> tuple[float, int]:
    """The cost of the easiest and soonest node at which to join `plan`, or infinity, and that node."""
    first = ZERO + (0 if plan.kind == START else LINK_OVERLAP)
    impatience = 0.0 if plan.kind == STOP else _IMPATIENCE
    last_channel = len(work.now) - 1
    trial = work.track
    grounded = lay_out(chain, plan, first, last_channel, trial, work).grounded
    least = np.inf
    best = first
    for entry in range(first, grounded - SHORTEST_JOIN + 1):
        if _same_feet_down(trial, entry, track, state.node):
            needed = strain(trial, Span(entry, grounded), work, last_channel)
            cost = needed + impatience * (trial.times[grounded] - trial.times[entry])
            if needed <= 1.0 and cost < least:
                least = cost
                best = entry
    return least, best


@inlined
def _bend(chain: BakedChain, state: State, work: Scratch, wanted: Jump) -> Decision:
    """Move the jump towards `wanted`, as far as the floor still allows."""
    held = jump_of(state.jump)
    last_channel = ZERO + LAST_PATH_CHANNEL
    share = 1.0
    for _ in range(_TRIALS):
        plan = plan_of(state, state.kind, part_way(held, wanted, share), state.warped)
        lay_out(chain, plan, state.node, last_channel, work.track, work)
        needed = strain(work.track, Span(state.node, state.grounded), work, last_channel)
        if needed <= state.feel.bend:
            return Decision(True, plan, state.node)
        share *= 0.8 * state.feel.bend / needed  # strain grows about in step with the change
        if share < _LEAST_SHARE:
            break
    return Decision(False, plan, state.node)


@inlined
def steer(chain: BakedChain, state: State, track: Track, work: Scratch, wish: Wish) -> Decision:
    """Follow the wish as far as the floor allows. While pushing off, the clock must be on a node."""
    jumping = is_jumping(state)
    restarting = wish.wanting and not jumping
    decision = Decision(False, plan_of(state, state.kind, wish.jump, state.warped), state.node)
    least = np.inf
    # A start that can only manage the hop on the spot is still worth it: the next nodes will bend it.
    for kind, whole, open_to in (
        (ZERO + LINK, True, restarting and state.kind == STOP),
        (ZERO + START, True, restarting),
        (ZERO + START, False, restarting and state.kind == STOP),
        (ZERO + STOP, False, state.kind == LINK and not wish.wanting),
    ):
        if open_to and (whole or not decision.changing):
            plan = plan_of(state, kind, wish.jump if whole else NO_JUMP, state.warp)
            cost, entry = _best_entry(chain, plan, state, track, work)
            if cost < least or state.kind == STAND:
                least = cost
                decision = Decision(True, plan, entry)
    # Letting go of the stick shortens a run of jumps, but a tap from standing is a whole jump.
    bending = jumping and (wish.wanting or state.kind == LINK)
    if bending and not decision.changing and state.node + SHORTEST_JOIN <= state.grounded:
        decision = _bend(chain, state, work, wish.jump)
    return decision
