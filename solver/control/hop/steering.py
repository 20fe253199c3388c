"""The decisions of a character on the ground: start, bend the jump, stop, start again.

Each expects the character's present channels in `work.now` and `work.rates`.
"""

import numpy as np

from solver.body.algebra import Vec, scale, sub
from solver.control.calling import inlined
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.mixing import store
from solver.control.family.track import ROTATIONS, ZERO, Track, vec_from
from solver.control.hop.joining import join, strain
from solver.control.hop.moves import Moves
from solver.control.hop.plans import LINK, STAND, START, STOP, Plan, Scratch, lay_out, lay_out_breath
from solver.control.hop.state import State, plan_of, wish

_SHORTEST_JOIN = 3  # segments
_TRIALS, _LEAST_SHARE = 3, 0.04
_IMPATIENCE = 1.5  # the strain that is worth a second sooner


@inlined
def enter(moves: Moves, state: State, track: Track, work: Scratch, plan: Plan, node: int) -> None:
    """Make `plan` the character's, from this node on."""
    if plan.move == STAND:
        lay_out_breath(moves, plan.stance, state["breath"], track)
        grounded = last = ZERO + 2
    else:
        grounded, last = lay_out(moves, plan, (node, len(work.now) - 1), track, work)
    dragged = state["warped"] and state["node"] > state["grounded"]
    join(track, (node, grounded), work, dragged)
    state["move"], state["node"], state["grounded"], state["last"] = plan.move, node, grounded, last
    state["clock"], state["warped"] = track.times[node], plan.warped
    store(state["jump"], 0, plan.jump)


@inlined
def _best_entry(moves: Moves, plan: Plan, state: State, track: Track, work: Scratch) -> tuple[float, int]:
    """The cost of the easiest and soonest node at which to join `plan`, or infinity, and that node."""
    first, channel, trial = ZERO + (plan.move != START) * LINK_OVERLAP, len(work.now) - 1, work.track
    grounded = lay_out(moves, plan, (first, channel), trial, work)[0]
    least, best, node = np.inf, first, state["node"]
    for entry in range(first, grounded - _SHORTEST_JOIN + 1):
        if trial.marks[entry, 0] == track.marks[node, 0] and trial.marks[entry, 1] == track.marks[node, 1]:
            needed = strain(trial, (entry, grounded), work, channel)
            cost = needed + (plan.move != STOP) * _IMPATIENCE * (trial.times[grounded] - trial.times[entry])
            if needed <= 1.0 and cost < least:
                least, best = cost, entry
    return least, best


@inlined
def _reachable(moves: Moves, state: State, work: Scratch, wanted: Vec) -> tuple[bool, Vec]:
    """Whether the floor can still move the jump towards `wanted`, and the jump that it allows."""
    held, node = vec_from(state["jump"], 0), state["node"]
    share, path = 1.0, ZERO + ROTATIONS - 1
    for _ in range(_TRIALS):
        jump = sub(wanted, scale(sub(wanted, held), 1.0 - share))
        lay_out(moves, plan_of(state, state["move"], jump), (node, path), work.track, work)
        needed = strain(work.track, (node, state["grounded"]), work, path)
        if needed <= state["bend"]:
            return True, jump
        share *= 0.8 * state["bend"] / needed  # strain grows about in step with the change
        if share < _LEAST_SHARE:
            break
    return False, held


@inlined
def steer(moves: Moves, state: State, track: Track, work: Scratch) -> tuple[bool, Plan, int]:
    """Whether to change plan, the plan that follows the input as far as the floor allows, and its node.

    While pushing off, the clock must be on a node.
    """
    (wanting, jump), move = wish(moves, state), state["move"]
    resting = move in (STAND, STOP)
    least, chosen, entry = np.inf, plan_of(state, move, jump), state["node"]
    restarting = resting and wanting
    # A start that can only manage the hop on the spot is still worth it: the next nodes will bend it.
    for other, share, open_to in (
        (ZERO + LINK, 1.0, restarting and move == STOP),
        (ZERO + START, 1.0, restarting),
        (ZERO + START, 0.0, restarting and move == STOP),
        (ZERO + STOP, 0.0, move == LINK and not wanting),
    ):
        if open_to and (share == 1.0 or least == np.inf):
            plan = Plan(other, chosen.stance, chosen.previous, scale(jump, share), state["warp"])
            cost, node = _best_entry(moves, plan, state, track, work)
            if cost < least or move == STAND:
                least, chosen, entry = min(cost, 1e9), plan, node
    # Letting go of the stick shortens a run of jumps, but a tap from standing is a whole jump.
    bending = not resting and (wanting or move == LINK) and entry + _SHORTEST_JOIN <= state["grounded"]
    if least == np.inf and bending:
        possible, limited = _reachable(moves, state, work, jump)
        least, chosen = 0.0 if possible else np.inf, plan_of(state, move, limited)
    return least < np.inf, chosen, entry
