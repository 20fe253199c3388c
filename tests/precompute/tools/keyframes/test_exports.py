"""`--tolerance` on the commands that make motion."""

import numpy as np

from precompute.io.formats.motion_files import read_motion
from tests.gltf_support import played_joints
from tests.support import hangtime


def worst_mm(a, b):
    return 1e3 * np.linalg.norm(a - b, axis=-1).max()


def test_a_family_and_a_sample_of_it(tmp_path):
    family, dense, keyed = (tmp_path / name for name in ("line.npz", "dense.glb", "keyed.glb"))
    assert (
        hangtime(
            "precompute", "hop", "--family", "line", "--samples", 2, "--extent", 0.1, "-o", family
        ).status
        == 0
    )
    for command in (("convert", family), ("sample", family, "--at=0.05", "-o")):
        assert hangtime(*command, dense).status == hangtime(*command, keyed, "--tolerance", 10).status == 0
        motion = read_motion(dense)
        assert (
            1 < worst_mm(played_joints(keyed, motion.skeleton.names, motion.times), motion.world()[0]) <= 10
        )
    assert "hangtime sample" in hangtime("keyframes", family, "--count", 5, "-o", keyed).err


def test_a_recording(tmp_path, monkeypatch):
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path))
    play = (
        "play",
        "--mode",
        "hop",
        "--headless",
        "--size",
        "320x180",
        "--seconds",
        1.5,
        "--seed",
        1,
        "--record",
    )
    assert hangtime(*play, tmp_path / "dense.bvh").status == 0
    assert hangtime(*play, tmp_path / "keys.npz", "--tolerance", 10).status == 0
    dense, keyed = (read_motion(tmp_path / name).world()[0] for name in ("dense.bvh", "keys.npz"))
    assert 1 < worst_mm(dense, keyed) <= 10
    assert "--record OUT.glb" in hangtime(*play, tmp_path / "film.mp4", "--tolerance", 10).err
