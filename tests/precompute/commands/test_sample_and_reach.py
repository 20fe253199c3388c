import numpy as np
import pytest

from precompute.io.formats.motion_files import read_motion
from tests.support import audit, hangtime, needs_shared


def joint_at(path, name, time):
    motion = read_motion(path)
    return motion.world()[0][round(time * motion.fps), motion.skeleton.index(name)]


@needs_shared
def test_a_sample_between_nodes_lands_where_asked_and_passes_the_audit(tmp_path):
    facts = hangtime("sample", "hop", "--at=-0.3,0.5,0.6,-0.2", "-o", tmp_path / "out.bvh", "--json").json
    verdict = audit(tmp_path / "out.bvh")
    assert not verdict["broken"] and facts["frames"] == len(read_motion(tmp_path / "out.bvh"))
    stances = np.array([stance["at_m"] for stance in verdict["stances"]])
    assert np.allclose(np.diff(stances[:, ::2], axis=0), [(-0.3, 0.5), (0.6, -0.2)], atol=1e-3)


@pytest.mark.parametrize("at", ["0.4,-0.5,0.3,0.3", "0,0.9,0,0", "-0.9,0.2,0.7,-0.9"])
def test_reach_puts_the_joint_on_the_target_in_the_written_file(tmp_path, at):
    hangtime("sample", "hop", f"--at={at}", "-o", tmp_path / "known.bvh")
    target, out = joint_at(tmp_path / "known.bvh", "RightHand", 0.8), tmp_path / "out.bvh"
    words = "--joint", "righthand", "--time", 0.8, f"--target={','.join(map(str, target))}"
    facts = hangtime("reach", "hop", *words, "-o", out, "--json").json
    assert facts["reached"] and np.linalg.norm(joint_at(out, "RightHand", 0.8) - target) < 1e-3


def test_reach_reports_the_miss_of_a_target_out_of_reach(tmp_path):
    out = tmp_path / "out.bvh"
    outcome = hangtime(
        "reach", "hop", "--joint", "Head", "--time", 0.8, "--target=0,5,0", "-o", out, "--json"
    )
    assert "out of this family's reach" in outcome.err and not outcome.json["reached"]
    assert outcome.json["miss"] == pytest.approx(
        np.linalg.norm(joint_at(out, "Head", 0.8) - (0, 5, 0)), abs=1e-4
    )


def test_a_sample_can_be_written_as_keys_within_a_tolerance(tmp_path):
    hangtime("sample", "hop", "--at=0,0.5,0,0", "-o", tmp_path / "all.bvh")
    assert (
        hangtime("sample", "hop", "--at=0,0.5,0,0", "--tolerance", 20, "-o", tmp_path / "keys.npz").status
        == 0
    )
    keyed, whole = (read_motion(tmp_path / name).world()[0] for name in ("keys.npz", "all.bvh"))
    assert 1e-3 < np.linalg.norm(keyed - whole, axis=2).max() < 0.0201


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("sample", "hop", "--at=0,0"), "give 4, not 2"),
        (("sample", "hop", "--at=0,0,0,2"), "choose from -0.9 to 0.9 m"),
        (("sample", "absent.npz", "--at=0"), "absent.npz"),
        (("reach", "hop", "--joint=Tail", "--time=1", "--target=0,1,0"), "choose from Hips"),
        (("reach", "hop", "--joint=Head", "--time=60", "--target=0,1,0"), "choose from 0 to"),
        (("reach", "hop", "--joint=Head", "--time=1", "--target=0,1"), "X,Y,Z"),
    ],
)
def test_bad_input_gets_one_sentence_and_harms_no_file(tmp_path, words, message):
    (out := tmp_path / "out.bvh").write_text("mine")
    status, _, err = hangtime(*words, "-o", out)
    assert status == 2 and message in err and err.count("\n") == 1 and out.read_text() == "mine"
