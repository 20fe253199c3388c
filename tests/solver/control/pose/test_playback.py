import numpy as np
import pytest

from solver.body import rotations as rot
from solver.body.body import Body
from solver.body.humanoid import Arm, Humanoid, Leg
from solver.body.mass import MassModel
from solver.body.momentum import GRAVITY, angular_momentum, centre_of_mass
from solver.body.skeleton import Skeleton
from solver.control.family.blend import blend
from solver.control.pose.playback import to_motion
from tests.jumping import balls, both_chains, bundled, sample_of

BETWEEN = (0.45, -0.5, 50.0)


def during(motion, trajectory, first, last):
    return (motion.times >= trajectory.times[first] - 1e-9) & (motion.times <= trajectory.times[last] + 1e-9)


@both_chains
@pytest.mark.parametrize("fps", [24, 60, 120, 1000])
def test_flights_are_ballistic_and_feet_are_planted_at_any_rate(chain, fps):
    body, trajectory = chain().body, blend(chain().chain.hops, BETWEEN)
    motion = to_motion(body, trajectory, fps)
    positions, world = motion.world()
    take_off, touchdown = trajectory.stages[0, 1], trajectory.stages[1, 0]
    air = during(motion, trajectory, take_off, touchdown)
    t = (motion.times[air] - trajectory.times[take_off])[:, None]
    arc = trajectory.com[take_off] + t * trajectory.com_velocity[take_off] - t**2 * [0, GRAVITY / 2, 0]
    assert np.abs(centre_of_mass(body.mass, positions[air], world[air]) - arc).max() < 5e-5
    spin = angular_momentum(body.mass, positions[air], world[air], 1 / fps)
    assert np.linalg.norm(spin - spin.mean(0), axis=1).max() < 0.002
    for first, last in trajectory.stages:
        planted = balls(body, positions[during(motion, trajectory, first, last)])
        assert np.abs(planted - trajectory.footholds[first]).max() < 1e-4


@both_chains
def test_a_ball_neither_dips_nor_skids_beside_a_contact(chain):
    trajectory = blend(chain().chain.hops, BETWEEN)
    feet = balls(chain().body, to_motion(chain().body, trajectory, 1000).world()[0])
    height = feet[..., 1] - trajectory.footholds[0, :, 1]
    adrift = np.linalg.norm(feet[:, None] - trajectory.footholds[[0, -1]], axis=-1).min(1)
    assert height.min() > -3e-4 and adrift[height < 1e-3].max() < 4e-3


def test_the_signs_of_quaternions_do_not_matter():
    body, trajectory = bundled().body, sample_of(bundled().chain.hops, (0, 2, 1))
    signs = np.random.default_rng(0).choice([-1, 1], (*trajectory.rotations.shape[:2], 1))
    flipped = trajectory._replace(rotations=trajectory.rotations * signs)
    assert np.allclose(to_motion(body, flipped, 60).world()[0], to_motion(body, trajectory, 60).world()[0])


def test_a_link_that_starts_in_the_air_continues_its_hop_exactly():
    body, (hops, links) = bundled().body, bundled().chain
    hop, link = sample_of(hops, (1, 2, 1)), sample_of(links, (1, 2, 1, 0, 0, 2))
    fps = 4 / (link.times[2] - link.times[1])
    start = hop.stages[1, 0] - 2
    arriving = hop._replace(
        **{name: getattr(hop, name)[start:] for name in hop._fields[:6]},
        contacts=hop.contacts[start:],
        stages=hop.stages[1:] - start,
    )
    ours, theirs = (to_motion(body, t, fps, steady_spin=False).world()[0][:9] for t in (link, arriving))
    assert np.allclose(ours + hop.anchors[1] * [1, 0, 1], theirs, atol=1e-4)


def with_joint_above(body, trajectory, joint, share):
    """An unrotated, massless joint part of the way along the bone that leads to `joint`."""
    skeleton, humanoid = body.skeleton, body.humanoid

    def moved(indices):
        return [index + (index >= joint) for index in indices]

    def grown(array, row, axis=0):
        return np.insert(array, joint, row, axis)

    parents = grown(moved(skeleton.parents), skeleton.parents[joint])
    offsets = grown(skeleton.offsets, share * skeleton.offsets[joint])
    parents[joint + 1], offsets[joint + 1] = joint, (1 - share) * skeleton.offsets[joint]
    names = (*skeleton.names[:joint], f"Extra{joint}", *skeleton.names[joint:])
    hips, neck, head = moved([humanoid.hips, humanoid.neck, humanoid.head])
    legs, arms = [Leg(*moved(leg)) for leg in humanoid.legs], [Arm(*moved(arm)) for arm in humanoid.arms]
    return Body(
        Skeleton(names, parents, offsets, grown(skeleton.end_sites, False)),
        Humanoid(hips, tuple(moved(humanoid.spine)), neck, head, tuple(legs), tuple(arms)),
        grown(body.t_pose, rot.IDENTITY),
        MassModel(*(grown(field, 0) for field in body.mass)),
    ), trajectory._replace(rotations=grown(trajectory.rotations, rot.IDENTITY, 1))


def test_twist_bones_and_a_joint_above_the_hips_change_nothing():
    plain = rigged = bundled().body, blend(bundled().chain.hops, BETWEEN)
    leg = plain[0].humanoid.legs[0]
    for joint in (leg.ankle, leg.knee, 0):
        rigged = with_joint_above(*rigged, joint, 0.5)
    shared = [rigged[0].skeleton.index(name) for name in plain[0].skeleton.names]
    ours, theirs = to_motion(*rigged, 60).world()[0], to_motion(*plain, 60).world()[0]
    assert np.allclose(ours[:, shared], theirs, atol=1e-6)


def test_a_free_foot_is_left_alone():
    body, trajectory = bundled().body, sample_of(bundled().chain.hops, (1, 1, 1))
    footholds = trajectory.footholds + np.array([[0, 0, 0], [1, 1, 1]])
    one_footed = trajectory._replace(contacts=trajectory.contacts & [True, False], footholds=footholds)
    ours, theirs = (balls(body, to_motion(body, t, 60).world()[0]) for t in (one_footed, trajectory))
    assert np.abs(ours - theirs).max() < 0.02
