"""Seeds made of a cycle: with a start from standing and a stop, or just the stance between two flights."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, runs
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics, local_rotations
from solver.body.splines import hermite_weights, smoothstep
from solver.body.t_pose import FORWARD, LEFT, UP
from solver.spacetime.clip.curves import on_ground
from solver.spacetime.clip.footprints import Footprints
from solver.spacetime.clip.freedoms import flexion
from solver.spacetime.clip.seed import Nodes, Seed, facing, place, seed_from_nodes
from solver.spacetime.families.cycle import Cycle, Stretch, even_times
from solver.spacetime.families.made_up import LegAngles, made_up_pose, with_legs

_CROUCH, _RECOVERY = 0.33, 0.53  # s from standing to the deepest point, and back
_CROUCH_LEAN = np.radians(25)  # the least that real hops show
_TUCKED = LegAngles(hip=15, knee=85, ankle=-15)
_CLEARANCE = 0.12  # leg lengths under a free foot
_BEHIND_BALLS = 0.055  # leg lengths: the centre of mass is over the middle of the soles


def standing_pose(seed: Seed) -> Floats:
    """(joints, 4), facing +Z: the clip's first or last pose if it stands at ease there, else one made up."""
    body, nodes, hips = seed.body, seed.nodes, seed.body.humanoid.hips
    positions, world = place(body, nodes)
    bends = np.max(list(flexion(body, positions, world).values())[:2], axis=0)
    trunk = rot.unit(positions[:, body.humanoid.head] - positions[:, hips])
    arms = rot.unit(
        np.stack([positions[:, arm.elbow] - positions[:, arm.shoulder] for arm in body.humanoid.arms])
    )
    for end in (0, -1):
        upright = bends[end] < np.radians(28) and trunk[end, 1] > 0.97 and arms[:, end, 1].max() < -0.85
        if upright and nodes.contacts[end].all() and np.linalg.norm(seed.momentum[end, :3]) < 0.15:
            pose: Floats = nodes.rotations[end].copy()
            pose[hips] = rot.multiply(rot.yaw(-facing(body, pose)), pose[hips])
            return pose
    pose = made_up_pose(body)
    hands = [joint for arm in body.humanoid.arms for joint in body.skeleton.subtree(arm.wrist)]
    pose[hands] = nodes.rotations[0, hands]
    return pose


def _on_one_foot(body: Body, standing: Floats, cycle: Cycle) -> Floats:
    """With the free leg held as the hop lands, or at least well off the floor."""
    free = 1 - cycle.feet[0]
    joints = body.skeleton.subtree(body.humanoid.legs[free].hip)
    for source in (cycle.stance.rotations[0], with_legs(body, standing, (_TUCKED, _TUCKED))):
        pose = standing.copy()
        pose[joints] = source[joints]
        balls = forward_kinematics(body.skeleton, np.zeros(3), pose)[0][
            [leg.ball for leg in body.humanoid.legs]
        ]
        if balls[free, 1] - balls[1 - free, 1] > _CLEARANCE * body.leg_length:
            break
    return pose


class _Piece(NamedTuple):
    """depth: (nodes,), from 0 upright to 1 at the deepest crouch; None in the air."""

    poses: Stretch
    depth: Floats | None


def hop_seed(body: Body, cycle: Cycle, standing: Floats, jumps: int, gravity: float) -> Seed:
    """Stand, so many jumps on the spot, stand."""
    if len(cycle.feet) == 1:
        standing = _on_one_foot(body, standing, cycle)
    down, up = _part(cycle.stance, slice(cycle.deepest + 1)), _part(cycle.stance, slice(cycle.deepest, None))
    crouch, stop = _settling(cycle, standing, _CROUCH, -1), _settling(cycle, standing, _RECOVERY, 1)
    start = Stretch(crouch.times, crouch.rotations[::-1], crouch.rise[::-1])
    jump = [
        _Piece(up, np.cos(np.pi / 2 * up.times / up.times[-1])),
        _Piece(cycle.flight, None),
        _Piece(down, np.sin(np.pi / 2 * down.times / down.times[-1])),
    ]
    first, last = (
        _Piece(start, smoothstep(start.times / _CROUCH)),
        _Piece(stop, smoothstep(1 - stop.times / _RECOVERY)),
    )
    return _joined(body, cycle, [first, *jump * jumps, last], gravity)


def link_seed(two_jumps: Seed) -> tuple[Seed, slice]:
    """The middle stance with one step of flight on each side, and which nodes of `two_jumps` those are."""
    touchdown, takeoff = two_jumps.stages[1]
    span = slice(touchdown - 1, takeoff + 2)
    nodes = Nodes._make(field[span] for field in two_jumps.nodes)
    feet = Footprints(*(field[span] for field in two_jumps.feet))
    stages = np.array([[1, takeoff - touchdown + 1]])
    nodes = nodes._replace(times=nodes.times - nodes.times[0])
    return seed_from_nodes(two_jumps.body, nodes, stages, two_jumps.gravity[0], feet), span


def _part(stretch: Stretch, nodes: slice) -> Stretch:
    return Stretch(
        stretch.times[nodes] - stretch.times[nodes][0], stretch.rotations[nodes], stretch.rise[nodes]
    )


def _settling(cycle: Cycle, standing: Floats, duration: float, direction: int) -> Stretch:
    """From the stance's deepest point to rest, forwards or backwards in time.

    The limbs keep their speed at first. Run backwards, that follow-through is the arms' backswing.
    """
    times, stance, k = even_times(duration), cycle.stance, cycle.deepest
    poses = rot.continuous(stance.rotations)
    rate = direction * (poses[k + 1] - poses[k - 1]) / (2 * stance.times[1])
    u = (times / duration)[:, None, None]
    here, moving, there, _ = hermite_weights(u, duration)
    rest = rot.continuous(np.stack([poses[k], standing]))[1]
    rise = here[:, 0] * stance.rise[k] + there[:, 0] * cycle.flat_rise
    return Stretch(times, rot.normalise(here * poses[k] + moving * (1 - u) * rate + there * rest), rise)


def _joined(body: Body, cycle: Cycle, pieces: Sequence[_Piece], gravity: float) -> Seed:
    """Neighbouring pieces share a node."""
    steps = np.concatenate([np.diff(piece.times) for piece, _ in pieces])
    times, first = np.r_[0, np.cumsum(steps)], pieces[0][0]
    rotations = np.concatenate([first.rotations[:1], *(piece.rotations[1:] for piece, _ in pieces)])
    rise = np.concatenate([first.rise[:1], *(piece.rise[1:] for piece, _ in pieces)])
    stepping = np.concatenate([[depth is not None] * (len(piece.times) - 1) for piece, depth in pieces])
    depth = np.concatenate(
        [[0.0], *(0 * piece.times[1:] if depth is None else depth[1:] for piece, depth in pieces)]
    )
    grounded = np.r_[stepping, False] | np.r_[False, stepping]
    nodes = Nodes(
        times,
        np.zeros((len(times), 3)),
        0 * times,
        rotations,
        np.outer(grounded, np.isin([0, 1], cycle.feet)),
    )
    sideways = np.array([0.5, -0.5]) * cycle.width
    each = np.ones((len(times), 1, 1))
    feet = Footprints(
        balls=each * [[x, body.sole_depth, 0] for x in sideways - sideways[list(cycle.feet)].mean()],
        sides=each * rot.rotate(rot.yaw([cycle.toe_out, -cycle.toe_out]), LEFT),
        rise=rise,
        flat_rise=each[:, 0] * cycle.flat_rise,
    )
    for _ in range(2):  # each disturbs the other a little
        nodes = _over_the_knees(body, _balanced(body, nodes), depth)
    nodes = _springy(_balanced(body, nodes), cycle, depth, gravity)
    return seed_from_nodes(body, nodes, np.array(runs(grounded)), gravity, feet)


def _over_the_knees(body: Body, nodes: Nodes, depth: Floats) -> Nodes:
    """Bend at the hips wherever the trunk would lean back, or stay bolt upright in a crouch."""
    humanoid, (positions, world) = body.humanoid, place(body, nodes)
    thighs = [leg.hip for leg in humanoid.legs]
    trunk = (positions[:, [arm.shoulder for arm in humanoid.arms]] - positions[:, thighs]).sum(1)
    short = np.maximum(_CROUCH_LEAN * depth - np.arctan2(trunk[:, 2], trunk[:, 1]), 0.0)
    bend = np.outer(short**2 / (short + 0.1), LEFT)  # eased in, so that it adds no kink
    return nodes._replace(rotations=_leaned(body, world, bend, held=thighs))


def _leaned(body: Body, world: Floats, lean: Floats, held: Sequence[int]) -> Floats:
    """Local poses with all but the `held` joints' subtrees turned by world rotation vectors (nodes, 3)."""
    still = {joint for top in held for joint in body.skeleton.subtree(top)}
    turned = [joint for joint in body.skeleton.subtree(body.humanoid.hips) if joint not in still]
    leaned = world.copy()
    leaned[:, turned] = rot.multiply(rot.exp(lean)[:, None], world[:, turned])
    return local_rotations(body.skeleton, leaned)


def _balanced(body: Body, nodes: Nodes) -> Nodes:
    """Stand each pose on the origin, and lean it until its weight is over its feet."""
    legs = [leg for leg, bears in zip(body.humanoid.legs, nodes.contacts[0], strict=True) if bears]
    grounded, times = on_ground(nodes.contacts), nodes.times
    positions, world = place(body, nodes)
    positions -= nodes.com[:, None]
    ankles = positions[:, [leg.ankle for leg in legs]].mean(1)
    foot = positions[:, [leg.ball for leg in legs]].mean(1) - ankles
    ahead = np.maximum(foot[:, 2] - _BEHIND_BALLS * body.leg_length, 0.0)
    upright = np.outer(ahead, FORWARD) + np.outer(np.sqrt((ankles**2).sum(1) - ahead**2), UP)
    lean = rot.log(rot.swing(-ankles, upright))
    lean = np.stack([np.interp(times, times[grounded], axis[grounded]) for axis in lean.T], axis=1)
    rotations = _leaned(body, world, lean, held=[leg.ankle for leg in legs])
    com = (upright - foot) * [0, 1, 1] + body.sole_depth * UP
    return nodes._replace(com=com, rotations=rot.continuous(rotations))


def _springy(nodes: Nodes, cycle: Cycle, depth: Floats, gravity: float) -> Nodes:
    """Crouch deeply enough for the flight, as a spring would, and let the flights fall freely."""
    com, times, flights = nodes.com.copy(), nodes.times, runs(~on_ground(nodes.contacts))
    speed, ends = gravity * cycle.flight.times[-1] / 2, [flights[0][0] - 1, flights[0][1] + 1]
    shortfall = speed * cycle.stance.times[-1] / np.pi - (com[ends, 1].mean() - com[depth.argmax(), 1])
    com[:, 1] -= max(shortfall, 0.0) * depth
    if not cycle.rebounds:  # a landing faded into a take-off would push twice, and sag in between
        edges = np.ravel(runs(on_ground(nodes.contacts)))
        drop = speed * cycle.stance.times[-1] / np.pi
        com[:, 1] = np.interp(times, times[edges], com[edges, 1]) - drop * depth
    for first, last in flights:
        air = slice(first - 1, last + 2)
        com[air] = np.linspace(com[first - 1], com[last + 1], last - first + 3)
        com[air, 1] += gravity / 2 * (times[air] - times[first - 1]) * (times[last + 1] - times[air])
    return nodes._replace(com=com)
