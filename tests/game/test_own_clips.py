"""Other people's captures become controllers with no flag but their name."""

import numpy as np
import pytest

from precompute.character.rig.recognition import recognise
from precompute.io.formats.motion_files import read_motion
from solver.body import rotations as rot
from tests.support import SHARED, audit, hangtime, needs_shared

# The audit knows only CMU and Mixamo names.
DAZ_NAMES = {"hip": "Hips", "head": "Head"} | {
    f"{side[0].lower()}{daz}": side + usual
    for side in ("Left", "Right")
    for daz, usual in {
        "Thigh": "UpLeg",
        "Shin": "Leg",
        "Foot": "Foot",
        "Shldr": "Arm",
        "ForeArm": "ForeArm",
        "Hand": "Hand",
    }.items()
}


@needs_shared
@pytest.mark.parametrize("name", ["snu_slow_2foot_hop", "sfu_0005_JumpRope001", "daz_cmu_13_32"])
def test_a_clip_plays_and_passes_the_audit(tmp_path, monkeypatch, name):
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path))
    clip, replay, take = (
        SHARED / "data/formats/bvh" / f"{name}.bvh",
        tmp_path / "in.csv",
        tmp_path / "take.bvh",
    )
    replay.write_text("time,x,z\n0,0,1\n2,0,-1\n4,0.7,0.7\n6,-1,0\n8,0,0\n")
    done = hangtime(
        "play", "--clip", clip, "--headless", "--replay", replay, "--seconds", 10, "--record", take
    )
    assert done.status == 0, done.err
    motion = read_motion(take)
    assert motion.skeleton.names == read_motion(clip).skeleton.names
    take.write_text(" ".join(DAZ_NAMES.get(word, word) for word in take.read_text().split()))
    verdict = audit(take)
    assert verdict["broken"] == []
    assert len(verdict["flights"]) >= 7
    at, humanoid = motion.world()[0], recognise(motion)
    trunk = rot.unit(at[:, humanoid.head] - at[:, humanoid.hips])
    assert np.degrees(np.arccos(trunk[[0, -1], 1])).max() < 15  # the audit would pass a hunchback
    assert 20 < np.degrees(np.arccos(trunk[:, 1])).max() < 60
