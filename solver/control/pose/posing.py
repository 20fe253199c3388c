"""From a track's channels to a posed body: centre of mass on its curve, and balls on their footholds."""

from solver.body.algebra import (
    Quat,
    Vec,
    add,
    dot,
    inverse,
    multiply,
    normalise,
    put,
    quat_at,
    rotate,
    scale,
    sub,
    vec_at,
    yaw,
)
from solver.body.arrays import Floats
from solver.body.compiled import formula, inline_formula, lean_kernel
from solver.body.kinematics import pose_to_world
from solver.control.family.track import COM, FEET, GRIP, HEADING, ROTATIONS, vec_from
from solver.control.pose.leg_ik import Limb, solve_leg, yield_ankle
from solver.control.pose.rig import Posture, Rig

_COM_TOLERANCE = 1e-5  # metres
_MOST_ROUNDS = 12
_STILL = (0.0, 0.0, 0.0, 1.0)
Turns = tuple[Quat, Quat, Quat]


@formula
def read_leg(rig: Rig, pose: Posture, side: int) -> tuple[Limb, tuple[Vec, Vec, Vec]]:
    """A leg, and the first moment of the mass that each of its bones swings about its upper joint."""
    hip, knee, ankle, ball = rig.legs[side, 0], rig.legs[side, 1], rig.legs[side, 2], rig.legs[side, 3]
    at, world, weights = pose.positions, pose.world, rig.weights
    thigh, shank = sub(vec_at(at, knee), vec_at(at, hip)), sub(vec_at(at, ankle), vec_at(at, knee))
    hinge = rotate(quat_at(world, knee), vec_at(rig.hinges, side))
    below_knee = weights[knee, 3] + weights[ankle, 3]
    return Limb(thigh, shank, sub(vec_at(at, ball), vec_at(at, ankle)), hinge), (
        add(rotate(quat_at(world, hip), vec_at(weights, hip)), scale(thigh, below_knee)),
        add(rotate(quat_at(world, knee), vec_at(weights, knee)), scale(shank, weights[ankle, 3])),
        rotate(quat_at(world, ankle), vec_at(weights, ankle)),
    )


@formula
def _mass_moved(moments: tuple[Vec, Vec, Vec], turns: Turns) -> Vec:
    thigh, shank, foot = moments
    swing, bend, roll = turns
    after = add(rotate(swing, add(thigh, rotate(bend, shank))), rotate(roll, foot))
    return sub(after, add(add(thigh, shank), foot))


@formula
def turn_leg(rig: Rig, pose: Posture, side: int, turns: Turns) -> None:
    """Apply world rotations to the local ones. The toes keep theirs, so they stay flat."""
    swing, bend, roll = turns
    above, still = (0.0, 0.0, 0.0, 1.0), (0.0, 0.0, 0.0, 1.0)
    for part, turn in enumerate((swing, multiply(swing, bend), roll, still)):
        joint = rig.legs[side, part]
        parent = multiply(above, quat_at(pose.world, rig.parents[joint]))
        put(pose.local, joint, multiply(inverse(parent), multiply(turn, quat_at(pose.world, joint))))
        above = turn


@formula
def _goal(rig: Rig, pose: Posture, side: int, foothold: Vec, grip: float) -> Vec:
    """Where the ball belongs, from the hip."""
    ball = vec_at(pose.positions, rig.legs[side, 3])
    return sub(add(ball, scale(sub(foothold, ball), grip)), vec_at(pose.positions, rig.legs[side, 0]))


@inline_formula
def _solve(limb: Limb, pitch: Quat, goal: Vec) -> Turns:
    swing, bend, roll = solve_leg(Limb(limb.thigh, limb.shank, rotate(pitch, limb.foot), limb.hinge), goal)
    return swing, bend, multiply(roll, pitch)


@formula
def plant(
    rig: Rig, pose: Posture, footholds: tuple[Vec, Vec], grips: tuple[float, float], yielding: bool
) -> Vec:
    """Bend the legs, and return the shift of the root that keeps the centre of mass where it was.

    yielding: whether a raised foot takes a share of its leg's change of length.
    """
    left, left_moments = read_leg(rig, pose, 0)
    right, right_moments = read_leg(rig, pose, 1)
    left_goal = _goal(rig, pose, 0, footholds[0], grips[0])
    right_goal = _goal(rig, pose, 1, footholds[1], grips[1])
    left_pitch = yield_ankle(left, left_goal, rig.heel) if yielding else _STILL
    right_pitch = yield_ankle(right, right_goal, rig.heel) if yielding else _STILL
    shift, rounds = (0.0, 0.0, 0.0), 0
    while True:
        left_turns = _solve(left, left_pitch, sub(left_goal, scale(shift, grips[0])))
        right_turns = _solve(right, right_pitch, sub(right_goal, scale(shift, grips[1])))
        error = add(
            shift, add(_mass_moved(left_moments, left_turns), _mass_moved(right_moments, right_turns))
        )
        rounds += 1
        if dot(error, error) < _COM_TOLERANCE**2 or rounds == _MOST_ROUNDS:
            break
        shift = sub(shift, scale(error, 1.2))  # planted legs follow the root only part of the way
    turn_leg(rig, pose, 0, left_turns)
    turn_leg(rig, pose, 1, right_turns)
    return shift


@formula
def centre_of(rig: Rig, pose: Posture) -> Vec:
    """The centre of mass, from the pose's world positions and rotations."""
    centre = (0.0, 0.0, 0.0)
    for joint in range(len(pose.local)):
        share = rig.weights[joint, 3]
        if share > 0.0:
            moment = rotate(quat_at(pose.world, joint), vec_at(rig.weights, joint))
            centre = add(centre, add(moment, scale(vec_at(pose.positions, joint), share)))
    return centre


@lean_kernel
def pose_body(rig: Rig, now: Floats, pose: Posture) -> None:
    """Fill one `pose` from the channels `now`."""
    positions, world, local = pose
    for joint in range(len(local)):
        c = ROTATIONS + 4 * joint
        put(local, joint, normalise((now[c], now[c + 1], now[c + 2], now[c + 3])))
    put(local, rig.hips, multiply(yaw(now[HEADING]), quat_at(local, rig.hips)))
    pose_to_world(rig.parents, rig.offsets, (0.0, 0.0, 0.0), local, positions, world)
    root = sub(vec_from(now, COM), centre_of(rig, pose))
    if now[GRIP] + now[GRIP + 1] > 1e-6:
        footholds = sub(vec_from(now, FEET), root), sub(vec_from(now, FEET + 3), root)
        root = add(root, plant(rig, pose, footholds, (now[GRIP], now[GRIP + 1]), True))
        pose_to_world(rig.parents, rig.offsets, root, local, positions, world)
    else:
        for joint in range(len(local)):
            put(positions, joint, add(vec_at(positions, joint), root))
