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
from solver.control.hop.baked_chain import JUMP_AXES
from solver.control.hop.controller import Controller, Point
from solver.control.hop.plans import LINK, STAND, START, STOP, Plan, lay_out, set_parameters
from solver.control.hop.stance import NO_JUMP, Jump, after_jump
from solver.control.hop.state import is_jumping, stance_of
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
    now = np.empty(len(controller.crowd.chain.breath))
    sample(controller.plan, controller.state.node, controller.state.clock, now)
    return now[COM:HEADING]


def velocity(controller: Controller) -> Floats:
    """Of the centre of mass, m/s: the linear momentum per kilogram."""
    rates = np.empty(3)
    sample_rates(controller.plan, controller.state.node, controller.state.clock, rates)
    return rates


def ground_force(controller: Controller) -> Floats:
    """(3,), in body weights; zero in flight."""
    state = controller.state
    plan = controller.plan
    if controller.phase == "flying":
        return np.zeros(3)
    nodes = slice(state.node, state.node + 2)
    change = np.diff(plan.rates[nodes, COM:HEADING], axis=0)[0] / np.diff(plan.times[nodes])[0]
    return np.asarray(change / GRAVITY + (0.0, 1.0, 0.0))


def angular_momentum(controller: Controller) -> Floats:
    """(3,), m²/s per kilogram, about the centre of mass, over the segment of the plan that is playing."""
    node = controller.state.node
    plan = controller.plan
    step = min(plan.times[node + 1] - plan.times[node], _SPIN_INTERVAL)
    start = np.clip(controller.state.clock - step / 2, plan.times[node], plan.times[node + 1] - step)
    ahead = part_of(plan, slice(node, None))
    poses = poses_at(controller.crowd.characters.rig, ahead, np.array([start, start + step]))
    return np.asarray(momentum.angular_momentum(controller.body.mass, poses.positions, poses.world, step)[0])


def arc(controller: Controller, points: int = 24) -> Floats:
    """(points, 3), the centre of mass's parabola in the present or coming flight; empty without one."""
    if controller.phase not in ("pushing", "flying"):
        return np.zeros((0, 3))
    plan = controller.plan
    take_off = controller.state.grounded
    touchdown = controller.state.last
    start, end = plan.values[[take_off, touchdown], COM:HEADING]
    flown = (plan.times[touchdown] - plan.times[take_off]) * plan.rates[take_off, COM:HEADING]
    u = np.linspace(0.0, 1.0, points)[:, None]
    return np.asarray(start + u * flown + u * u * (end - start - flown))


def _sampled_jump(parameters: Floats) -> Jump:
    across, along, degrees = parameters
    turn = float(np.radians(degrees))
    x, _, z = rot.rotate(rot.yaw(turn / 2), (across, 0.0, along)).tolist()
    return Jump(x, z, turn)


def _ghost(controller: Controller, weight: float, parameters: Floats) -> Ghost:
    state = controller.state
    crowd = controller.crowd
    work = crowd.characters.work
    plan = Plan(
        kind=int(state.kind),
        stance=stance_of(state),
        previous=NO_JUMP if state.kind == START else _sampled_jump(parameters[:JUMP_AXES]),
        jump=_sampled_jump(parameters[-JUMP_AXES:]) if is_jumping(state) else NO_JUMP,
        warped=False,
    )
    entry = 0 if plan.kind == START else LINK_OVERLAP
    extent = lay_out(crowd.chain, plan, entry, len(work.now) - 1, work.track, work)
    # Timed from take-off, since a plan may have been joined anywhere.
    time = work.track.times[extent.grounded] + state.clock - controller.plan.times[state.grounded]
    poses = poses_at(crowd.characters.rig, part_of(work.track, slice(extent.last + 1)), np.array([time]))
    landing = after_jump(plan.stance, plan.jump)
    return Ghost(
        weight=weight,
        parameters=tuple(parameters.tolist()),
        positions=poses.positions[0],
        rotations=poses.world[0],
        landing=(float(landing.x), float(landing.z)),
    )


def ghosts(controller: Controller, most: int = 8) -> list[Ghost]:
    """The heaviest of the samples being blended; none while standing."""
    state = controller.state
    chain = controller.crowd.chain
    if state.kind == STAND:
        return []
    previous, coming = np.zeros((2, JUMP_AXES))
    set_parameters(chain, state.previous, previous)
    set_parameters(chain, NO_JUMP if state.warped else state.jump, coming)
    if state.kind == LINK and controller.phase == "pushing":
        ticks = chain.links.ticks
        wanted = np.r_[previous, coming]
    else:
        ticks = chain.hops.ticks
        wanted = previous if state.kind == STOP else coming
    samples, weights = mix_at(ticks, wanted, empty_mix(len(ticks)))
    heaviest = np.argsort(-weights, kind="stable")[:most]
    cells = np.transpose(np.unravel_index(samples[heaviest], np.isfinite(ticks).sum(1)))
    corners = ticks[np.arange(len(ticks)), cells]
    return [_ghost(controller, float(w), at) for w, at in zip(weights[heaviest], corners, strict=True)]
