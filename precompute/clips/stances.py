"""Made-up ground phases for a jump that lacks them. A landing is a push-off played backwards."""

from dataclasses import replace

import numpy as np

from precompute.clips.soles import foot_points, lowest_sole, sole_heights
from precompute.clips.splicing import LEVEL, com_of, joined, sampled, with_com
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.motion import Motion
from solver.body.splines import hermite_weights, smoothstep
from solver.body.t_pose import FORWARD, LEFT, UP
from solver.control.pose.leg_ik import solve_leg
from solver.control.pose.posing import read_leg, turn_leg
from solver.control.pose.rig import Posture, rig_of
from solver.spacetime.clip.seed import facing
from solver.spacetime.families.made_up import CROUCHED, STRETCHED, LegAngles, made_up_pose, with_legs

RUNNING = 1.6  # leg lengths a second, from which a jump has a run-up
_PLANTING, _TRAILING = LegAngles(hip=38, knee=25, ankle=8), LegAngles(hip=-5, knee=65, ankle=-10)
_DEPTH = 0.34  # leg lengths by which a crouch lowers the centre of mass
_SINKING, _RESTING = 0.45, 0.15  # s from standing to the crouch, and of standing before that


def reaching_down(body: Body, pose: Floats) -> Floats:
    """`pose` (joints, 4), upright and with its legs stretched for the floor."""
    upright = _as_facing(body, made_up_pose(body), pose)
    reaching = pose.copy()
    reaching[body.humanoid.hips] = upright[body.humanoid.hips]
    return with_legs(body, reaching, (STRETCHED, STRETCHED))


def with_push_off(body: Body, motion: Motion, velocity: Floats) -> Motion:
    """`motion` begins as its lower foot leaves the ground, with the centre of mass at `velocity` (3,)."""
    running = np.linalg.norm(velocity * LEVEL) > RUNNING * body.leg_length
    return joined((_last_step if running else _crouch)(body, motion[:1], velocity), motion)


def with_wind_up(body: Body, motion: Motion) -> Motion:
    """`motion` begins in a crouch, into which the body now sinks from standing."""
    crouch = motion[:1]
    balls = foot_points(body, crouch.world()[0])[0, :, 0]
    return joined(_sinking(body, crouch, balls), motion)


def _sinking(body: Body, crouch: Motion, balls: Floats) -> Motion:
    """From standing on `balls` (2, 3) up to the frame before `crouch`."""
    pose, com = crouch.rotations[0], com_of(body, crouch)[0]
    times = -np.arange(round((_SINKING + _RESTING) * crouch.fps), 0, -1) / crouch.fps
    share = smoothstep(np.clip(times / _SINKING + 1, 0, 1))[:, None]
    standing = _standing_com(body, crouch, balls)
    rotations = rot.slerp(_as_facing(body, made_up_pose(body), pose), pose[None], share)
    return _planted(
        body, crouch, rotations, standing + share * (com - standing), balls + 0 * share[..., None]
    )


def _standing_com(body: Body, like: Motion, balls: Floats) -> Floats:
    upright = replace(like, rotations=made_up_pose(body)[None])
    height = com_of(body, upright)[0, 1] - lowest_sole(body, upright.world()[0])[0]
    ahead = rot.rotate(rot.yaw(facing(body, like.rotations[0])), FORWARD)
    spread = np.linalg.norm(balls[0] - balls[1]) / 2  # feet that are far apart let the body down
    return np.asarray(
        balls.mean(0) + np.sqrt(max(height**2 - spread**2, 0.0)) * UP - 0.06 * body.leg_length * ahead
    )


def _crouch(body: Body, takeoff: Motion, velocity: Floats) -> Motion:
    """Stand, sink and push, up to the frame before `takeoff`. A foot that is raised by then starts down."""
    pose, positions, com = takeoff.rotations[0], takeoff.world()[0], com_of(body, takeoff)[0]
    floor, balls = lowest_sole(body, positions)[0], foot_points(body, positions)[0, :, 0]
    raised = balls[:, 1] > floor + 0.1 * body.leg_length
    left = rot.rotate(rot.yaw(facing(body, pose)), LEFT)
    beside = balls[::-1] + np.outer([1, -1], 0.26 * body.leg_length * left)
    holds = np.where((raised & ~raised[::-1])[:, None], beside, balls) * LEVEL + floor * UP
    deepest = _standing_com(body, takeoff, holds) - _DEPTH * body.leg_length * UP
    frames = round(np.clip(2 * (com[1] - deepest[1]) / max(velocity[1], 0.1), 0.18, 0.4) * takeoff.fps)
    share = np.arange(max(frames, 2))[:, None] / max(frames, 2)
    before, _, after, rate = hermite_weights(share, len(share) / takeoff.fps)
    crouched = with_legs(body, made_up_pose(body, lean=30, arms_back=35), (CROUCHED, CROUCHED))
    rotations = rot.slerp(_as_facing(body, crouched, pose), pose[None], share**1.5)
    leaving = np.where(raised, smoothstep(np.clip(2 * share - 1, 0, 1)), share**8)[..., None]
    path = before * deepest + after * com + rate * velocity
    push = _planted(body, takeoff, rotations, path, holds + leaving * (balls - holds))
    return joined(_sinking(body, push[:1], holds), push)


def _last_step(body: Body, takeoff: Motion, velocity: Floats) -> Motion:
    """The stance of the lower foot, which the body passes over at its speed."""
    pose, positions, com = takeoff.rotations[0], takeoff.world()[0], com_of(body, takeoff)[0]
    foot, balls = int(sole_heights(body, positions)[0].min(1).argmin()), foot_points(body, positions)[0, :, 0]
    speed, way = np.linalg.norm(velocity * LEVEL), rot.unit(velocity * LEVEL)
    seconds = float(np.clip(((com - balls[foot]) @ way + 0.45 * body.leg_length) / speed, 0.13, 0.4))
    frames = max(round(seconds * takeoff.fps), 3)
    seconds, share = frames / takeoff.fps, np.arange(frames)[:, None] / frames
    start = com - seconds * speed * way
    start[1] = min(com[1] - 0.3 * seconds * velocity[1], balls[foot, 1] + 1.02 * body.leg_length)
    before, slope, after, rate = hermite_weights(share, seconds)
    path = before * start + slope * (speed * way - 0.4 * UP) + after * com + rate * velocity
    ahead = way @ rot.rotate(rot.yaw(facing(body, pose)), FORWARD) > 0  # else this is a landing
    legs = (_PLANTING, _TRAILING) if ahead == (foot == 0) else (_TRAILING, _PLANTING)
    key = with_legs(body, rot.slerp(pose, _as_facing(body, made_up_pose(body), pose), 0.4), legs)
    goals = np.full((frames, 2, 3), np.nan)
    goals[:, foot] = balls[foot]
    return _planted(body, takeoff, rot.slerp(key, pose[None], share), path, goals)


def _as_facing(body: Body, key: Floats, pose: Floats) -> Floats:
    """`key` (joints, 4), which faces +Z, turned to face as `pose` does, and with its hands."""
    hips, turned = body.humanoid.hips, key.copy()
    turned[hips] = rot.multiply(rot.yaw(facing(body, pose)), key[hips])
    hands = [joint for arm in body.humanoid.arms for joint in body.skeleton.subtree(arm.wrist)]
    turned[hands] = pose[hands]
    return turned


def _planted(body: Body, like: Motion, rotations: Floats, com: Floats, balls: Floats) -> Motion:
    """Poses with these centres of mass and balls of the feet (frames, 2, 3). NaN leaves a foot free."""
    rig = rig_of(body)
    motion = replace(sampled(like, np.zeros(len(com))), rotations=np.array(rotations))
    for _ in range(3):  # the legs move the centre of mass
        motion = with_com(body, motion, com)
        positions, world = motion.world()
        for frame, side in zip(*np.nonzero(np.isfinite(balls[..., 0])), strict=True):
            pose = Posture(positions[frame], world[frame], motion.rotations[frame])
            x, y, z = balls[frame, side] - positions[frame, rig.legs[side, 0]]
            turn_leg(rig, pose, side, solve_leg(read_leg(rig, pose, side)[0], (x, y, z)))
    return motion
