"""A look inside a controller: the physics of its motion, and the samples that it blends."""

from typing import NamedTuple

import numpy as np

from solver.body import momentum
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.momentum import GRAVITY
from solver.control.family.family import LINK_OVERLAP
from solver.control.family.table import empty_mix, mix_at
from solver.control.family.track import COM, HEADING, part_of, sample, sample_rates
from solver.control.hop.controller import Controller, Point
from solver.control.hop.plans import LINK, NO_JUMP, STAND, START, Plan, after_jump, lay_out, set_parameters
from solver.control.hop.state import stance_of
from solver.control.pose.playback import poses_at

_SPIN_INTERVAL = 1 / 30  # seconds


class Ghost(NamedTuple):
    """One sample, posed as the character is: its grid `parameters`, and where it would land."""

    weight: float
    parameters: tuple[float, ...]
    positions: Floats
    rotations: Floats
    landing: Point


def centre_of_mass(controller: Controller) -> Floats:
    now = np.empty(len(controller.crowd.moves.breath))
    sample(controller.plan, controller.state["node"], controller.state["clock"], now)
    return now[COM:HEADING]


def velocity(controller: Controller) -> Floats:
    """Of the centre of mass, m/s: the linear momentum per kilogram."""
    rates = np.empty(3)
    sample_rates(controller.plan, controller.state["node"], controller.state["clock"], rates)
    return rates


def ground_force(controller: Controller) -> Floats:
    """(3,), in body weights; zero in flight."""
    state, plan = controller.state, controller.plan
    if controller.phase == "flying":
        return np.zeros(3)
    nodes = slice(state["node"], state["node"] + 2)
    change = np.diff(plan.rates[nodes, COM:HEADING], axis=0)[0] / np.diff(plan.times[nodes])[0]
    return np.asarray(change / GRAVITY + (0.0, 1.0, 0.0))


def angular_momentum(controller: Controller) -> Floats:
    """(3,), m²/s per kilogram, about the centre of mass, over the segment of the plan that is playing."""
    node, plan = controller.state["node"], controller.plan
    step = min(plan.times[node + 1] - plan.times[node], _SPIN_INTERVAL)
    start = np.clip(controller.state["clock"] - step / 2, plan.times[node], plan.times[node + 1] - step)
    ahead = part_of(plan, slice(node, None))
    poses = poses_at(controller.crowd.characters.rig, ahead, np.array([start, start + step]))
    return np.asarray(momentum.angular_momentum(controller.body.mass, poses.positions, poses.world, step)[0])


def arc(controller: Controller, points: int = 24) -> Floats:
    """(points, 3), the centre of mass's parabola in the present or coming flight; empty without one."""
    if controller.phase not in ("pushing", "flying"):
        return np.zeros((0, 3))
    plan, ends = controller.plan, [controller.state["grounded"], controller.state["last"]]
    (start, end), duration = plan.values[ends, COM:HEADING], np.ptp(plan.times[ends])
    flown, u = duration * plan.rates[ends[0], COM:HEADING], np.linspace(0.0, 1.0, points)[:, None]
    return np.asarray(start + u * flown + u * u * (end - start - flown))


def _jump_of(parameters: Floats) -> tuple[float, float, float]:
    turn = float(np.radians(parameters[2]))
    x, _, z = rot.rotate(rot.yaw(turn / 2), (parameters[0], 0.0, parameters[1])).tolist()
    return x, z, turn


def _ghost(controller: Controller, weight: float, parameters: Floats) -> Ghost:
    state, crowd = controller.state, controller.crowd
    move, work, stance = int(state["move"]), crowd.characters.work, stance_of(state)
    previous = NO_JUMP if move == START else _jump_of(parameters[:3])
    jump = _jump_of(parameters[-3:]) if move in (START, LINK) else NO_JUMP
    first, trial = 0 if move == START else LINK_OVERLAP, work.track
    plan = Plan(move, stance, previous, jump, False)
    grounded, last = lay_out(crowd.moves, plan, (first, len(work.now) - 1), trial, work)
    # Timed from take-off, since a plan may have been joined anywhere.
    mine = controller.plan.times
    time = trial.times[grounded] + state["clock"] - mine[state["grounded"]]
    laid = part_of(trial, slice(last + 1))
    poses = poses_at(crowd.characters.rig, laid, np.array([time]))
    x, _, z, _ = after_jump(stance, jump)
    return Ghost(weight, tuple(parameters.tolist()), poses.positions[0], poses.world[0], (float(x), float(z)))


def ghosts(controller: Controller, most: int = 8) -> list[Ghost]:
    """The heaviest of the samples being blended; none while standing."""
    state, moves, parameters = controller.state, controller.crowd.moves, np.zeros(6)
    if state["move"] == STAND:
        return []
    set_parameters(moves.hops.ticks[2], state["previous"], parameters[:3])
    set_parameters(moves.hops.ticks[2], NO_JUMP if state["warped"] else state["jump"], parameters[3:])
    if state["move"] == LINK and controller.phase == "pushing":
        ticks, wanted = moves.links.ticks, parameters
    else:
        ticks, wanted = moves.hops.ticks, parameters[:3] if controller.phase == "settling" else parameters[3:]
    samples, weights = mix_at(ticks, wanted, empty_mix(len(ticks)))
    heaviest = np.argsort(-weights, kind="stable")[:most]
    cells = np.transpose(np.unravel_index(samples[heaviest], np.isfinite(ticks).sum(1)))
    corners = ticks[np.arange(len(ticks)), cells]
    return [_ghost(controller, float(w), at) for w, at in zip(weights[heaviest], corners, strict=True)]
