import functools

import numpy as np
import pytest

from precompute.io.meshes.mesh_files import read_mesh
from solver.body import rotations as rot
from solver.tween.quality import Gauge, linear_blend
from solver.tween.tween import Tween
from tests.support import SHARED, needs_shared

PAIRS = [
    *(("horse/horse-reference.obj", f"horse/horse-0{pose}.obj") for pose in (1, 3, 5)),
    *(("cat/cat-reference.obj", f"cat/cat-0{pose}.obj") for pose in (1, 5)),
    ("head/head-reference.obj", "head/head-05-laugh.obj"),
    ("human/michael0.off", "human/michael1.off"),
]


@functools.lru_cache(maxsize=2)
def mesh(name):
    return read_mesh(SHARED / "data" / "meshes" / name)


@needs_shared
@pytest.mark.parametrize(("reference", "target"), PAIRS)
def test_halfway_keeps_edges_and_volume_even_with_the_target_turned(reference, target):
    triangles, start, end = mesh(reference).triangles, mesh(reference).positions, mesh(target).positions
    for degrees in (0, 175):
        poses = np.array([start, rot.rotate(rot.exp(np.radians(degrees) * np.array([0.6, 0.8, 0])), end)])
        tween, gauge = Tween(poses, triangles), Gauge(poses, triangles)
        ours, linear = gauge.measure(tween.at(0.5), 0.5), gauge.measure(linear_blend(poses, 0.5), 0.5)
        assert ours.edges <= min(0.02, linear.edges / 4 if linear.edges > 0.03 else 1)
        assert abs(ours.volume) <= 0.06
        assert np.abs([tween.at(0), tween.at(1)] - poses).max() < 1e-6 * np.ptp(start, axis=0).max()
