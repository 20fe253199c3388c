from dataclasses import replace

import numpy as np
import pytest

from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import angle_values, pose
from precompute.character.skin.athlete import athlete
from precompute.jumps.clip import load_clip
from solver.body import rotations as rot
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics
from solver.body.motion import Motion
from tests.skinning import posed
from tests.support import SHARED, needs_shared


def rebuilt(body, offsets):
    skeleton = replace(body.skeleton, offsets=offsets)
    return Body.fit(Motion(skeleton, 30, np.zeros((1, 3)), body.t_pose[None]), body.humanoid)


def check_fit(body, detail=1):
    mesh, at = athlete(body, detail), body.t_pose_world[0]
    assert np.linalg.norm(mesh.normals, axis=1) == pytest.approx(1)
    assert mesh.weights.min() >= 0 and mesh.weights.sum(1) == pytest.approx(1)
    assert not body.skeleton.end_sites[mesh.joints[mesh.weights > 0]].any()  # exporters may drop them
    assert posed(mesh, *body.t_pose_world) == pytest.approx(mesh.positions)
    floor = min(at[leg.ball, 1] for leg in body.humanoid.legs) - body.sole_depth
    assert mesh.positions[:, 1].min() == pytest.approx(floor, abs=0.003 * body.leg_length)
    limbs = [joint for limb in (*body.humanoid.legs, *body.humanoid.arms) for joint in limb[:3]]
    for point in at[limbs]:
        assert winding_number(mesh, point) > 0.5
    shoulders = at[[arm.shoulder for arm in body.humanoid.arms]].mean(0)
    head = mesh.positions[mesh.joints[:, 0] == body.humanoid.head]
    for end in (at[body.humanoid.hips], head[head[:, 1].argmax()]):
        assert all(winding_number(mesh, point) > 0.5 for point in np.linspace(shoulders, end, 8)[:-1])


def winding_number(mesh, point):
    """How many outward-facing closed surfaces hold the point; above a half is inside."""
    corners = rot.unit(mesh.positions[mesh.triangles] - point)
    cosines = (corners * np.roll(corners, 1, axis=1)).sum((1, 2))
    return np.arctan2(np.linalg.det(corners), 1 + cosines).sum() / (2 * np.pi)


@pytest.mark.parametrize("detail", [0, 1, 2])
def test_it_encloses_the_bundled_body_and_stands_on_the_floor(detail):
    check_fit(bundled_body(), detail)
    assert np.ptp(athlete(bundled_body(), detail).positions[:, 1]) == pytest.approx(1.82, abs=0.06)


def test_it_scales_with_the_body():
    body = bundled_body()
    child = athlete(rebuilt(body, 0.6 * body.skeleton.offsets))
    assert child.positions == pytest.approx(0.6 * athlete(body).positions, abs=1e-6)


def test_it_fits_zero_length_bones_and_odd_proportions():
    body = bundled_body()
    humanoid, offsets = body.humanoid, body.skeleton.offsets.copy()
    offsets[[humanoid.spine[0], humanoid.neck, humanoid.head]] = 0
    offsets[[leg.knee for leg in humanoid.legs]] *= 1.3
    offsets[[arm.shoulder for arm in humanoid.arms]] *= 1.5
    check_fit(rebuilt(body, offsets))


def test_a_deep_crouch_with_the_arms_overhead_tears_nothing():
    body, mesh = bundled_body(), athlete(bundled_body())
    angles = angle_values({"spine": 40, "hip": 120, "knee": 135, "arm": 175, "elbow": 120, "head": -35})
    vertices = posed(mesh, *forward_kinematics(body.skeleton, np.zeros(3), pose(body, angles)))
    before, after = (
        np.linalg.norm(points[mesh.triangles[:, 0]] - points[mesh.triangles[:, 1]], axis=1)
        for points in (mesh.positions, vertices)
    )
    assert (after - before).max() < 0.06


def test_the_players_colour_dresses_the_shirt_and_leaves_the_face():
    mesh = athlete(bundled_body())
    differs = (mesh.dressed() != mesh.colours).any(1)
    assert differs[mesh.joints[:, 0] == bundled_body().humanoid.spine[-1]].sum() > 100
    assert not differs[mesh.joints[:, 0] == bundled_body().humanoid.head].any()


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        "cmu/49_02.bvh",
        "cmu/88_01.bvh",
        "formats/bvh/snu_slow_2foot_hop.bvh",
        "formats/bvh/mixamo_beta_jump.bvh",
        "formats/bvh/neuron_highjump.bvh",
    ],
)
def test_it_fits_other_peoples_rigs(name):
    check_fit(load_clip(SHARED / "data" / name, None).body)
