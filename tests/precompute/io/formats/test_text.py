"""A file as people really save it reads the same as a clean one."""

import re

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_capture, read_motion
from precompute.io.formats.text.decoding import decode, read_text
from precompute.io.formats.text.numerals import rate_of, regular_table
from precompute.io.formats.text.toml_table import read_table
from solver.body.errors import InputError
from tests.precompute.io.formats.samples import positions, write_sample

SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "lower case": lambda text: text.lower().encode(),
    "upper case": lambda text: text.upper().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n\n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "spaces for tabs": lambda text: text.replace("\t", "   ").encode(),
    "decimal commas": lambda text: re.sub(r"(\d)\.(\d)", r"\1,\2", text).encode(),
    "typographic minus": lambda text: re.sub(r"-(\d)", r"−\1", text).encode(),
    "dos end mark": lambda text: text.encode() + b"\x1a",
    "code page": lambda text: text.replace("Neck", "Côu").replace("sample", "été").encode("cp1252"),
}


@pytest.mark.parametrize("extension", [".bvh", ".amc", ".htr", ".trc"])
def test_every_way_of_saving_gives_the_same_motion(tmp_path, extension):
    path = write_sample(tmp_path, extension)
    texts, clean = {file: file.read_text() for file in tmp_path.iterdir()}, positions(path)
    for name, save in SAVINGS.items():
        for file, text in texts.items():
            file.write_bytes(save(text))
        motion = read_motion(path)
        assert motion.fps == 60, name
        np.testing.assert_allclose(motion.world()[0], clean, atol=1e-9, err_msg=name)


@pytest.mark.parametrize("declared", [9, 15])
@pytest.mark.parametrize(
    ("extension", "count"), [(".bvh", "Frames: {}"), (".htr", "NumFrames {}"), (".trc", "60.0\t{}\t")]
)
def test_a_frame_count_off_by_a_few_is_noted_and_ignored(tmp_path, extension, count, declared):
    path = write_sample(tmp_path, extension)
    path.write_text(path.read_text().replace(count.format(12), count.format(declared)))
    capture = read_capture(path)
    assert len(capture.motion) == 12
    assert f"says {declared} frames" in " ".join(capture.notes)


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Hüfte Schädel Fuß", "cp1252"),
        ("Бедро Голова Колено Плечо", "cp1251"),
        ("センター 左ひざ 右ひざ 上半身", "cp932"),
        ("左大腿 右大腿 头部 脊柱 左小腿 骨盆", "gb18030"),
    ],
)
def test_names_survive_a_legacy_code_page(names, encoding):
    text = "".join(f"JOINT {name}\nOFFSET 1.0 2.0 3.0\n" for name in names.split())
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("frame_time", "fps"),
    [
        (".0083333", 120),
        ("0.033", 30),
        ("0,04", 25),
        ("0.008", 125),
        ("0.0333667", 30000 / 1001),
        ("0.3", 1 / 0.3),
    ],
)
def test_a_rounded_frame_time_gives_the_rate_that_was_meant(frame_time, fps):
    assert rate_of(frame_time) == pytest.approx(fps, rel=1e-9)


def test_the_compiled_number_parser_agrees_with_python():
    rng = np.random.default_rng(0)
    values = rng.normal(size=400) * 10.0 ** rng.integers(-12, 9, 400)
    for style in ("{:.6f}", "{:+.3E}", "{:.17g}", "{:.0f}."):
        words = [style.format(value) for value in values]
        np.testing.assert_allclose(regular_table(" ".join(words), 400)[0], np.array(words, float), rtol=1e-15)


@pytest.mark.parametrize(
    "row", ["1", "1 2 3", "1 -", "1 2e", "1 2x", "1 nan", "1 1e400", "1 1.2.3", "1 1e13", "1-2"]
)
def test_the_compiled_number_parser_passes_on_anything_odd(row):
    assert regular_table(f"0 0\n{row}\n", 2) is None


@pytest.mark.parametrize(
    ("content", "reason"),
    [("version = 2", "version 2.*upgrade"), ("version = 'a'", "write version = 1"), ("\na = ", "line 2")],
)
def test_bad_toml_is_explained(tmp_path, content, reason):
    (path := tmp_path / "a.toml").write_text(content + "\n")
    with pytest.raises(InputError, match=reason):
        read_table(path)


def test_toml_pasted_from_a_word_processor_reads_the_same(tmp_path):
    (path := tmp_path / "a.toml").write_text("up\u00a0= “y”\nx = −1\n", encoding="utf-16")
    assert read_table(path).values == {"up": "y", "x": -1}


def test_a_folder_and_a_missing_file_are_explained(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)
    with pytest.raises(InputError, match="No such file"):
        read_text(tmp_path / "absent.bvh")
