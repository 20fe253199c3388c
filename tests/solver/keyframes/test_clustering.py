from dataclasses import replace

import numpy as np
import pytest

from solver.body import rotations as rot
from solver.body.motion import Motion
from solver.keyframes.clustering import Clustering, pose_distance
from solver.keyframes.extract import Extractor
from solver.keyframes.markers import stiffest_tree, with_bone_turns
from tests.motions import chain, turning, waving

THERE_AND_BACK = turning(np.repeat([0, 90, 0, 90], 5))


def test_distance_is_the_weighted_half_angle_whatever_the_sign():
    a, b = rot.yaw(np.radians([0, 10])), rot.yaw(np.radians([170, 50]))
    for sign in (1, -1):
        assert pose_distance(a, sign * b, np.array([1, 0.5])) == pytest.approx(np.radians(85 + 0.5 * 20))


@pytest.mark.parametrize(
    ("algorithm", "frames", "founders"),
    [
        (1, [0, 5, 19], [0, 5, 19]),
        (2, [0, 5, 10, 15, 19], [0, 5, 10, 15, 19]),
        (3, [0, 5, 10, 15, 19], [0, 5, 0, 5, 19]),
        (4, [0, 5, 10, 15, 19], [0, 5, 0, 5, 19]),
    ],
)
def test_each_algorithm_treats_a_repeated_pose_its_own_way(algorithm, frames, founders):
    clusters = Clustering(THERE_AND_BACK, algorithm).at(0.1, 20)
    assert (clusters.frames.tolist(), clusters.founders.tolist()) == (frames, founders)


def test_a_centre_follows_its_members():
    # Frame 3 is 5.5° from the first pose, in half angles, but within 5° of the mean of three.
    assert Clustering(turning([0, 8, 8, 11, 40, 40]), 2).at(np.radians(5), 9).frames.tolist() == [0, 4, 5]


def test_only_algorithm_4_keys_a_corner_in_the_path():
    steps = np.where(np.arange(41)[:, None] <= 20, [0.01, 0, 0], [0, 0, 0.01])
    cornering = replace(turning(np.zeros(41)), root_positions=np.cumsum(steps, axis=0))
    assert Clustering(cornering, 3).at(0.005, 41).frames.tolist() == [0, 40]
    assert Clustering(cornering, 4).at(0.005, 41).frames.tolist() == [0, 20, 40]


def test_a_reused_pose_keeps_its_own_root_position():
    travelling = replace(THERE_AND_BACK, root_positions=np.outer(np.arange(20), [0.5, 0, 0]))
    keys = Extractor(travelling, "paper3").by_threshold(0.1)
    assert keys.distinct_poses()[1].tolist() == [0, 1, 0, 1, 1]
    assert np.allclose(keys.recover().root_positions, travelling.root_positions)


def test_recovery_is_linear_and_spherical():
    steady = replace(turning(np.linspace(0, 150, 31)), root_positions=np.outer(np.arange(31), [1, 2, 3]))
    assert Extractor(steady, "even").by_count(2).errors(steady).max() < 1e-6


def test_bare_markers_get_their_bones_back_and_turns_past_a_right_angle():
    assert stiffest_tree(waving(60, 5).world()[0])[1].tolist() == [-1, 0, 1, 2, 3]
    points = turning([0, 60, 150]).world()[0]
    star = replace(chain(3), parents=np.array([-1, 0, 0]))
    shape = with_bone_turns(Motion(star, 60, points[:, 0], rot.identity(3, 3), points))
    assert np.allclose(rot.rotate(shape.rotations[:, 1], points[0, 1]), points[:, 1])
