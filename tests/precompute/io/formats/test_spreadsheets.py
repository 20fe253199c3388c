"""Files that went through a spreadsheet or a script, or that somebody annotated."""

import csv
import io
import re

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_motion
from precompute.io.formats.text.numerals import number_or_nan
from precompute.jumps.recipe_file import read_recipe
from solver.body.errors import InputError
from tests.precompute.io.formats.samples import positions, write_sample
from tests.support import SHARED, hangtime, needs_shared


def through_a_spreadsheet(text, separator, decimal_mark, quoting=csv.QUOTE_MINIMAL):
    rows = [line.split("\t") if "\t" in line else line.split() for line in text.splitlines()]
    width = max(map(len, rows))
    saved = io.StringIO()
    for row in rows:
        cells = [re.sub(r"(?<=\d)\.(?=\d)", decimal_mark, cell) for cell in row]
        csv.writer(saved, delimiter=separator, quoting=quoting).writerow(cells + [""] * (width - len(row)))
    return saved.getvalue()


@pytest.mark.parametrize("extension", [".trc", ".htr"])
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("decimal_mark", ".,")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_spreadsheet_changes_nothing(tmp_path, extension, separator, decimal_mark, quoting):
    path = write_sample(tmp_path, extension)
    clean = positions(path)
    path.write_text(through_a_spreadsheet(path.read_text(), separator, decimal_mark, quoting), newline="")
    np.testing.assert_allclose(positions(path), clean, atol=1e-9)


@pytest.mark.parametrize(
    ("extension", "pattern", "replacement"),
    [
        (".trc", r"(?m)^(\d+)\t", lambda found: f"{int(found[1]):.9E}\t"),
        (".htr", "Spine", "spine#1"),
        (".amc", "(?i)Spine", "spine#1"),
        (".amc", r"\A(?!.*:bonedata)", "Jump trial 3, subject A\n2024\n"),
        (".bvh", "MOTION\n", "MOTION\n# take 3\n"),
        (".bvh", r"(Frames: \d+|Frame Time: \S+)", r"\1 // from the header"),
        (".bvh", r"(?m)^(-?\d.*)$", r"\1 # a frame"),
    ],
)
def test_annotations_and_spellings_change_nothing(tmp_path, extension, pattern, replacement):
    path = write_sample(tmp_path, extension)
    clean = positions(path)
    original = path.read_text()
    for file in tmp_path.iterdir():
        file.write_text(re.sub(pattern, replacement, file.read_text()))
    assert path.read_text() != original
    np.testing.assert_allclose(positions(path), clean, atol=1e-9)


def test_commas_that_could_be_either_are_refused(tmp_path):
    path = write_sample(tmp_path, ".trc")
    path.write_text(re.sub(r"\t|(?<=\d)\.", ",", path.read_text()))
    with pytest.raises(InputError, match="line 7: commas stand both between the values and inside them"):
        read_motion(path)


@pytest.mark.parametrize("word", ["-1,234,567.5", "-1.234.567,5", "−1'234'567.5", "-1\u00a0234\u00a0567,5"])
def test_thousands_are_grouped_in_any_country(word):
    assert number_or_nan(word) == -1234567.5


@pytest.mark.parametrize("typed", [r"Users\me\hop.bvh", r"takes\new\fast.bvh", r"takes\\new\\fast.bvh"])
def test_a_windows_path_may_be_pasted_into_a_recipe(tmp_path, typed):
    (path := tmp_path / "recipe.toml").write_text(f'[clip]\npath = "{typed}"  # "mine"\nrig = "{typed}"')
    recipe = read_recipe(path)
    assert recipe.clip == recipe.options.rig == tmp_path.joinpath(*typed.split("\\"))


def test_an_impossible_path_in_a_recipe_gets_a_sentence(tmp_path):
    (path := tmp_path / "recipe.toml").write_text('[clip]\npath = "a\\u0000b.bvh"')
    refused = hangtime("edit", path, "-o", tmp_path / "out.bvh")
    assert refused.status == 2 and "no file can be called" in refused.err


@needs_shared
@pytest.mark.parametrize("name", ["quoted_decimal_commas.trc", "scientific_frames.trc"])
def test_real_markers_from_a_spreadsheet(name):
    folder = SHARED / "faults" / "files"
    np.testing.assert_allclose(positions(folder / name), positions(folder / "clean.trc"), atol=1e-6)


@needs_shared
def test_a_real_htr_reads_the_same_from_a_spreadsheet_and_with_a_hash_in_a_name():
    folder = SHARED / "faults" / "files"
    np.testing.assert_allclose(
        *(positions(folder / f"{n}.htr") for n in ("excel_semicolons", "hash_in_name"))
    )
