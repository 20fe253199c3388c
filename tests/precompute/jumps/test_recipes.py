import math
from dataclasses import replace
from pathlib import Path

import pytest

from precompute.io.formats.reading import ReadOptions
from precompute.jumps.recipe import Preset, Recipe
from precompute.jumps.recipe_file import read_recipe
from precompute.jumps.recipe_writer import write_recipe
from solver.body.errors import InputError
from solver.spacetime.edit import Edit
from solver.spacetime.families.variations import Variation
from tests.support import ROOT, hangtime

STORED = ROOT / "tests" / "fixtures" / "recipe_v1.toml"
EXPECTED = Recipe(
    frames=slice(2, None),
    options=ReadOptions(fps=60, unit=0.01, up="y"),
    gravity=9.5,
    edit=Edit({1: (0.1, 0, 0.4)}, {1: math.radians(450)}, {0: 0.1}, "timing"),
    preset=Preset("line", 2, 0.3, 2),
    axes=(Variation("apex", 1, (0, 0.1, 0.2)),),
)


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_version_1_opens_whole_however_it_was_saved(tmp_path, encoding, newline):
    (tmp_path / "r.toml").write_text(STORED.read_text(), encoding=encoding, newline=newline)
    assert read_recipe(tmp_path / "r.toml") == EXPECTED


def test_a_saved_recipe_reads_back_and_moves_with_its_folder(tmp_path):
    name = 'Sprünge/"a" #1.bvh'
    recipe = replace(EXPECTED, clip=tmp_path / "old" / name, flights=((10, 20),))
    write_recipe(tmp_path / "old" / "r.toml", recipe)
    (tmp_path / "old").rename(tmp_path / "new")
    assert read_recipe(tmp_path / "new" / "r.toml") == replace(recipe, clip=tmp_path / "new" / name)
    write_recipe(tmp_path / "plain.toml", Recipe())
    assert read_recipe(tmp_path / "plain.toml") == Recipe(Path("hop"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "version 2.*upgrade"),
        ("turn =", "trun =", "stage entry 1: there is no 'trun'; choose from number, move, turn"),
        ("0.0, 0.4]", "0.4]", "'move'.*list of 3 numbers"),
        ('"timing"', '"time"', "one of gravity, timing"),
        ("samples = 3", "samples = 1", "whole number from 2"),
        ("9.5", "nan", "'gravity' is nan"),
        ("9.5", "1" + "0" * 400, "'gravity' is 1000"),
        ('path = "hop"', "", "clip: 'path' is missing"),
        ('"2:"', '"two"', "not a range of frames"),
    ],
)
def test_a_mistake_is_named(tmp_path, old, new, message):
    (tmp_path / "r.toml").write_text(STORED.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"r.toml.*{message}"):
        read_recipe(tmp_path / "r.toml")


def test_a_recipe_builds_its_family_and_flags_override_it(tmp_path):
    built = hangtime("precompute", STORED, "--samples", 3, "-o", tmp_path / "f.npz", "--json").json
    assert [(axis["name"], len(axis["values"])) for axis in built["axes"]] == [("line2", 3), ("apex1", 3)]
    assert 0 < built["blend_error_mm"] < 100


def test_a_recipe_takes_only_the_frame_rates_that_the_flag_takes(tmp_path):
    (tmp_path / "r.toml").write_text('[clip]\npath = "hop"\nfps = 1e-9')
    with pytest.raises(InputError, match="not a frame rate"):
        read_recipe(tmp_path / "r.toml")
