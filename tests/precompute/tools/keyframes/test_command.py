import numpy as np
import pytest
from PIL import Image

from precompute.io.formats.motion_files import read_motion, write_motion
from precompute.tools.keyframes.export import write_keyed
from solver.keyframes.extract import Extractor
from tests.gltf_support import assert_valid_glb, played_joints, split_glb
from tests.motions import turning, waving
from tests.support import hangtime


@pytest.fixture(scope="module")
def hop(tmp_path_factory):
    path = tmp_path_factory.mktemp("keyframes") / "$hop_{$.bvh"
    assert hangtime("convert", "hop", path).status == 0
    return path


def worst_mm(points, motion):
    return 1e3 * np.linalg.norm(points - motion.world()[0], axis=-1).max()


def replayed(path, motion, animation=0):
    return played_joints(path, motion.skeleton.names, motion.times, animation)


@pytest.mark.parametrize("extension", ["npz", "bvh", "glb"])
def test_every_output_has_the_error_that_was_printed(tmp_path, hop, extension):
    out = tmp_path / f"keys.{extension}"
    facts = hangtime("keyframes", hop, "--frames", "10:90", "--tolerance", 8, "-o", out, "--json").json
    measured = worst_mm(read_motion(out).world()[0], read_motion(hop)[10:90])
    assert measured <= 8
    assert measured == pytest.approx(facts["worst_error_mm"], abs=0.01)
    assert (facts["key_frames"][0], facts["key_frames"][-1], facts["frames"]) == (10, 89, 80)
    assert facts["size_ratio"] == pytest.approx(80 / facts["keys"])


@pytest.mark.parametrize("method", ["smooth", "paper4"])
def test_an_engine_replays_a_glb_of_keys_within_the_printed_error(tmp_path, hop, method):
    out, motion = tmp_path / "keys.glb", read_motion(hop)
    facts = hangtime("keyframes", hop, "--count", 14, "--method", method, "-o", out, "--json").json
    assert worst_mm(replayed(out, motion), motion) == pytest.approx(facts["worst_error_mm"], abs=0.01)
    gltf = split_glb(out)[0]
    assert max(gltf["accessors"][one["input"]]["count"] for one in gltf["animations"][0]["samplers"]) == 14
    assert_valid_glb(out)


@pytest.mark.parametrize(
    ("motion", "count"),
    [(turning(np.linspace(0, 480, 60)), 3), (waving(50, stretchy=True), 8), (waving(9), 1)],
)
def test_long_turns_moving_bones_and_a_single_key_survive_in_a_glb(tmp_path, motion, count):
    keys = Extractor(motion).by_count(count)
    write_keyed(tmp_path / "keys.glb", keys)
    assert worst_mm(replayed(tmp_path / "keys.glb", motion), keys.recover()) < 0.01
    assert len(read_motion(tmp_path / "keys.glb")) == len(motion)


def test_a_keyframe_file_is_a_clip_in_other_commands(tmp_path, hop):
    keys = tmp_path / "keys.npz"
    text = hangtime("keyframes", hop, "--rate", "25%", "-o", keys).out
    assert all(words in text for words in ("Keys:", "Size ratio:", "Mean error:", "Worst error:"))
    assert hangtime("inspect", keys, "--json").json["frames"] == len(read_motion(hop))
    assert hangtime("convert", keys, tmp_path / "back.bvh").status == 0
    assert (tmp_path / "back.bvh").read_text().split("MOTION")[0] == hop.read_text().split("MOTION")[0]


def test_convert_writes_keys_within_a_tolerance(tmp_path, hop):
    motion = read_motion(hop)[:60]
    assert hangtime("convert", hop, tmp_path / "keys.glb", "--frames", ":60", "--tolerance", 10).status == 0
    assert 1 < worst_mm(replayed(tmp_path / "keys.glb", motion), motion) <= 10
    assert "--tolerance" in hangtime("convert", hop, tmp_path / "keys.npz").err


def test_the_report_is_drawn_whatever_the_clip_is_called(tmp_path):
    clip, picture = tmp_path / "$x_{$ 跳.bvh", tmp_path / "report.png"
    write_motion(clip, waving(60))
    assert (
        hangtime("keyframes", clip, "--count", 6, "-o", tmp_path / "k.npz", "--report", picture).status == 0
    )
    assert np.asarray(Image.open(picture)).std() > 10


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--count", 0), "ask for 1 to"),
        (("--count", 9999), "ask for 1 to"),
        (("--rate", 5), "0.05 or 5%"),
        (("--tolerance", 0.0001), "0.01 or more"),
        (("--threshold", 5), "paper1"),
        (("--count", 5, "--rate", 0.1), "not allowed"),
        (("--count", 5, "--markers"), "no markers"),
        (("--count", 5, "--report", "report.jpg"), ".png, .svg, .pdf"),
        (("--count", 5, "-o", "keys.fbx"), ".npz, .glb, .bvh"),
    ],
)
def test_bad_flags_get_a_remedy_and_write_nothing(tmp_path, monkeypatch, hop, flags, words):
    monkeypatch.chdir(tmp_path)
    outcome = hangtime("keyframes", hop, "-o", "keys.npz", *flags)
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert words in outcome.err
