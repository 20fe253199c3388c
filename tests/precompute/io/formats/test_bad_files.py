"""A bad file gets one sentence, and harms nothing."""

import random
import re
import tracemalloc

import numpy as np
import pytest

from precompute.io.formats.limits import MAX_DEPTH, MAX_JOINTS
from precompute.io.formats.motion_files import read_motion
from precompute.jumps.clip import load_clip
from solver.body.errors import InputError
from tests.precompute.io.formats.samples import clip_path, write_sample
from tests.support import hangtime

ODD_WORDS = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "nan",
    "inf",
    "9" * 30,
    "{",
    "}",
    "[",
    "#",
    "\t",
    "\n",
    "é",
    "²",
]


def refusal(path):
    """The one line that `convert` prints, having left an existing output alone."""
    (output := path.with_name("precious.bvh")).write_text("keep me")
    status, out, err = hangtime("convert", path, output)
    assert (status, out, err.count("\n"), output.read_text()) == (2, "", 1, "keep me")
    assert path.stem in err and "; " in err
    return err


@pytest.mark.parametrize("extension", [".bvh", ".amc", ".htr", ".trc", ".c3d", ".fbx"])
@pytest.mark.parametrize(
    "content", [b"", b" \n", b"Dear reader,\nthis is a letter.\n", bytes(range(256)) * 9]
)
def test_an_empty_or_foreign_file_is_refused(tmp_path, extension, content):
    write_sample(tmp_path, ".asf")
    (path := tmp_path / f"take{extension}").write_bytes(content)
    assert "is empty" in refusal(path) or content


@pytest.mark.parametrize("extension", [".bvh", ".htr", ".trc"])
@pytest.mark.parametrize("share", [0.03, 0.08])
def test_a_truncated_file_is_refused(tmp_path, extension, share):
    path = write_sample(tmp_path, extension)
    text = path.read_text()
    path.write_text(text[: int(share * len(text))])
    assert re.search("cut short|not a whole", refusal(path))


@pytest.mark.parametrize("extension", [".bvh", ".amc", ".htr", ".trc"])
def test_a_bad_number_is_reported_with_its_line(tmp_path, extension):
    path = write_sample(tmp_path, extension)
    lines = path.read_text().split("\n")
    words = lines[-4].split("\t" if "\t" in lines[-4] else " ")
    lines[-4] = "\t".join([*words[:2], "oops", *words[3:]])
    path.write_text("\n".join(lines))
    assert f"line {len(lines) - 3}: 'oops'" in refusal(path)


@pytest.mark.parametrize(
    ("extension", "count"), [(".bvh", "Frames: {}"), (".htr", "NumFrames {}"), (".trc", "60.0\t{}\t")]
)
def test_a_header_that_claims_a_billion_frames_allocates_nothing(tmp_path, extension, count):
    path = write_sample(tmp_path, extension)
    path.write_text(path.read_text().replace(count.format(12), count.format(10**9)))
    assert "promises 1000000000 frames and it holds 12" in refusal(path)
    tracemalloc.start()
    with pytest.raises(InputError):
        read_motion(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


@pytest.mark.parametrize(("joint", "limit"), [("JOINT a {\n", MAX_DEPTH), ("JOINT a { }\n", MAX_JOINTS)])
def test_limits_on_nesting_and_joints(tmp_path, joint, limit):
    (path := tmp_path / "huge.bvh").write_text("HIERARCHY\nROOT r {\n" + joint * 100_000)
    assert f"more than {limit:,}" in refusal(path)


def test_a_loop_in_a_hierarchy_is_refused(tmp_path):
    path = write_sample(tmp_path, ".htr")
    path.write_text(path.read_text().replace("Hips\tGLOBAL", "Hips\tHead"))
    assert "in a loop" in refusal(path)


def mutated(text, rng):
    parts = re.split(r"(\s+)" if rng.random() < 0.7 else r"(\n)", text)
    for _ in range(rng.choice([1, 1, 2, 6])):
        here, there = int(len(parts) * rng.random() ** 2), rng.randrange(len(parts))
        parts[here] = rng.choice([rng.choice(ODD_WORDS), parts[there], parts[here] * 2, parts[here][:-1]])
    data = "".join(parts).encode()
    return data[: rng.randrange(len(data))] if rng.random() < 0.1 else data


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("extension", [".bvh", ".amc", ".asf", ".htr", ".trc"])
def test_mutated_files_open_or_are_refused(tmp_path, extension, rounds=60):
    path = write_sample(tmp_path, extension)
    text, opened = path.read_text(), 0
    for seed in range(rounds):
        path.write_bytes(mutated(text, random.Random(seed)))
        try:
            clip = load_clip(clip_path(path))
        except InputError as error:
            assert "take." in str(error) and "\n" not in str(error), seed
        else:
            assert np.isfinite(clip.motion.world()[0]).all() and np.isfinite(clip.body.t_pose).all(), seed
            opened += 1
    assert 0 < opened < rounds
