import csv

import numpy as np
import pytest
from PIL import Image

from precompute.io.formats.motion_files import read_motion
from precompute.jumps.clip import load_clip
from solver.body.momentum import angular_momentum, centre_of_mass
from tests.support import CMU, ROOT, hangtime, needs_shared

TRICK, BODY = (ROOT / "tests" / "fixtures" / name for name in ("trick_v1.toml", "body_v1.toml"))


def edited(original, folder, old, new):
    text = original.read_text()
    assert old in text
    (folder / original.name).write_text(text.replace(old, new, 1))
    return folder / original.name


def test_the_written_file_is_still_a_free_flight(tmp_path):
    facts = hangtime("flight", "barani", "--body", "athlete", "-o", tmp_path / "a.bvh", "--json").json
    assert facts["mean_force"] < facts["mean_force_before"] / 20
    clip = load_clip(tmp_path / "a.bvh")
    assert (len(clip.motion), clip.motion.fps) == (facts["frames"], pytest.approx(60)) and facts[
        "frames"
    ] == 123
    posed = clip.motion.world()
    arc = np.polyfit(clip.motion.times, centre_of_mass(clip.body.mass, *posed), 2)
    np.testing.assert_allclose(arc, [[0, -9.81 / 2, 0], [0.15, 10, 0.15], [0, 1, 0]], atol=2e-3)
    momentum = angular_momentum(clip.body.mass, *posed, 1 / 60)
    assert np.ptp(momentum, axis=0).max() < 0.01 * np.linalg.norm(momentum[0])


@pytest.mark.parametrize("skill", ["back-layout", "back-tuck", "dive"])
def test_a_written_somersault_reads_back_the_right_way_up(tmp_path, skill):
    hangtime("flight", skill, "-o", tmp_path / "a.bvh")
    assert read_motion(tmp_path / "a.bvh").skeleton.style.up_axis == "y"


def test_two_bodies_side_by_side_in_the_report_and_the_loads(tmp_path):
    other = tmp_path / "=$x$.toml"
    other.write_bytes(BODY.read_text().replace("\n", "\r\n").encode("utf-16"))
    files = ("--report", tmp_path / "r.png", "--loads", tmp_path / "l.csv")
    facts = hangtime(
        "flight", TRICK, "--compare", other, "--joint", "left_knee", "--fps", 30, *files, "--json"
    ).json
    assert (facts["mass"], facts["compared"]["mass"], facts["frames"]) == pytest.approx((66, 50, 25))
    assert np.asarray(Image.open(tmp_path / "r.png").convert("L")).std() > 10
    with (tmp_path / "l.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["body"] for row in rows} == {"paper", "'=$x$"}
    root, hip = (
        [float(row["force_y_N"]) for row in rows if row["joint"] == name] for name in ("Hips", "LeftUpLeg")
    )
    assert root == [0] * 50 and np.ptp(hip) > 10


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("time = 0.4", "time = 0.9", "key 3: its time, 0.8 s, does not follow the previous key's 0.9 s"),
        ("time = 0.4", "time = 0", "key 2: its time, 0 s, does not follow"),
        ("time = 0.4", 'time = "soon"', "key 2: 'time' is 'soon'; give a number"),
        ("time = 0.4", "time = nan", "key 2: 'time' is nan"),
        ("time = 0.4", "time = 1" + "0" * 400, "key 2: 'time' is 1000"),
        ("time = 0.4", "", "key 2: 'time' is missing"),
        ("left_knee", "left_nee", "key 2: there is no angle 'left_nee' (did you mean 'left_knee'?)"),
        ("left_knee = 20", "left_knee = -60", "key 2: LeftLeg is bent past its limit"),
        ("left_knee", "lean", "key 2: 'lean' has no place here"),
        ('"star"', '"ball"', "key 2: 'shape' is 'ball'; give one of reach"),
        ("twist = 0", "twist = 9000", "key 3: nobody turns"),
        ("[0, 4, 1]", "[0, 4]", "launch: 'velocity' is [0, 4]; give a list of 3 numbers"),
        ("version = 1", "version = 2", "is version 2"),
        ("heading = 90", "heading = ", "line 6"),
    ],
)
def test_a_bad_trick_gets_one_sentence(tmp_path, old, new, words):
    status, out, err = hangtime("flight", edited(TRICK, tmp_path, old, new), "-o", tmp_path / "a.bvh")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err and TRICK.name in err and not (tmp_path / "a.bvh").exists()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("mass = 50", "mass = 0", "'mass' is 0, which is not positive"),
        ("mass = 7", "mass = -7", "segments.thigh: 'mass' is -7, which is not positive"),
        ("mass = 50", "mass = 15", "the segments given weigh 18 kg"),
        ("height = 1.55", "height = 155", "'height' is 155; give a number from 0.5 to 2.8"),
        ("head =", "tail =", "there is no 'tail'; choose from head"),
        ("0.025", "0", "every moment of inertia must be above zero"),
        ("0.025", "0.9", "no solid has"),
        ('"paper"', '"mine"', "'based_on' is 'mine'; give one of"),
    ],
)
def test_a_bad_body_gets_one_sentence(tmp_path, old, new, words):
    status, _, err = hangtime("flight", "rudi", "--body", edited(BODY, tmp_path, old, new))
    assert status == 2 and words in err and BODY.name in err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["triffis"], "There is no skill 'triffis'; choose from back-layout"),
        (["rudi", "--joint", "tail"], "There is no joint 'tail'; choose from Hips"),
        (["rudi", "--body", "giant"], "There is no body 'giant'; choose from athlete"),
        (["rudi", "--frames", "1:9"], "apply only to a clip"),
        (["rudi", "--loads", "loads.txt"], "end its name with .csv"),
        (["rudi", "--keys", "1"], "from 2 to 60"),
        (["missing.toml"], "missing.toml"),
    ],
)
def test_a_bad_name_gets_one_sentence(flags, words):
    status, _, err = hangtime("flight", *flags)
    assert status == 2 and words in err


def test_keys_extracted_from_a_flight_give_it_back(tmp_path):
    hangtime("flight", "back-tuck", "--body", "athlete", "-o", tmp_path / "tuck.bvh")
    facts = hangtime("flight", tmp_path / "tuck.bvh", "--keys", 10, "--json").json
    assert facts["somersaults"] == pytest.approx(-1, abs=0.04)
    assert facts["capture_error"] < facts["capture_error_before"] < 0.05
    assert facts["mean_force"] < facts["mean_force_before"] / 20


@needs_shared
def test_the_captured_backflip_is_as_close_with_a_far_smaller_residual(tmp_path):
    outcome = hangtime("flight", CMU / "88_01.bvh", "-o", tmp_path / "flip.bvh", "--json")
    facts = outcome.json
    assert "as if at 60 fps" in outcome.err and len(facts["key_frames"]) == 8
    assert facts["capture_error"] < 1.01 * facts["capture_error_before"]
    assert facts["mean_force"] < facts["mean_force_before"] / 8
    assert read_motion(tmp_path / "flip.bvh").skeleton.names == read_motion(CMU / "88_01.bvh").skeleton.names


@needs_shared
@pytest.mark.parametrize("walk_or_cartwheel", ["02_01.bvh", "49_06.bvh"])
def test_a_clip_that_never_flies_is_refused(walk_or_cartwheel):
    status, _, err = hangtime("flight", CMU / walk_or_cartwheel)
    assert status == 2 and "has no flight" in err
