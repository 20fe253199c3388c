import ctypes
import math
import struct
import zlib

import numpy as np
import pytest

from benchmarks.bench_export import character_on
from hangtime import Character, InputError, Level, Moves
from precompute.export.checks import SETTINGS
from precompute.export.data_files import level_file
from precompute.levels.solids import Solids
from tests.export import library as c
from tests.export.library import Library, sized
from tests.export.tools import need, output_of
from tests.support import ROOT


@pytest.fixture(scope="module")
def library(exported):
    return Library(exported("c", "--level", "park"))


def run_up(step):
    for frame in range(150):
        step(1 / 60, math.sin(frame / 50), 1.0, frame > 130)


def stairs():
    solids = Solids()
    solids.box((-30, 30), (-1, 0), (-30, 30))
    solids.at((0, 0, 3)).stairs((-30, 30), 12, 0.125, 0.5)
    vertices, triangles = solids.mesh()
    return np.ascontiguousarray(vertices, np.float32), np.ascontiguousarray(triangles, np.int32)


def test_it_reads_as_python_does_on_the_engines_own_triangles(library):
    vertices, triangles = stairs()
    level = library.made("level_from_floats", vertices, len(vertices), triangles, len(triangles))
    ours = library.character(level)
    library.level_free(level)
    theirs = Character(Moves.default(), Level(vertices, triangles), (0, 0, 0))
    run_up(lambda *given: library.step(ours, *given))
    run_up(lambda dt, x, z, jump: theirs.step(dt, (x, z), jump))
    assert library.step(ours, 0.9, 0.0, 1.0, False) == c.OK
    pose = theirs.step(0.9, (0.0, 1.0))
    assert library.event_count(ours) == len(pose.events) > 0
    for mine, python in zip(library.pose(ours), pose[:3], strict=True):
        np.testing.assert_allclose(mine, python, atol=1e-6)
    reading = np.zeros((), c.READING)
    assert library.read(ours, reading) == c.OK
    for name in c.READING.names:
        np.testing.assert_allclose(reading[name], getattr(theirs, name), atol=1e-5)
    for name, width in (("footprints", 4), ("arc", 3)):
        rows = np.zeros((100, width))
        np.testing.assert_allclose(
            rows[: getattr(library, name)(ours, rows, 100)], getattr(theirs, name), atol=1e-6
        )
        rows[:] = 0
        assert getattr(library, name)(ours, rows, 1) == 1 and not rows[1:].any()
    names = [ctypes.string_at(library.joint_name(library.moves, k)).decode() for k in range(library.joints)]
    assert names == list(Moves.default().joint_names)
    assert [library.joint_parent(library.moves, k) for k in range(len(names))] == list(
        Moves.default().parents
    )


@pytest.mark.parametrize("name", SETTINGS)
def test_settings_have_pythons_effects_and_limits(library, name):
    ours = library.character()
    theirs = Character(Moves.default())
    value = np.zeros(1)
    for wanted in (
        theirs.top_speed,
        -1,
        0,
        0.29,
        0.3,
        1,
        1.3,
        1.31,
        5,
        7,
        100,
        101,
        math.nan,
        math.inf,
        0.7,
        4,
    ):
        try:
            setattr(theirs, name, wanted)
            status = c.OK
        except InputError:
            status = c.BAD_ARGUMENT
        assert library.set(ours, SETTINGS.index(name), wanted) == status
        for number, other in enumerate(SETTINGS):
            assert library.get(ours, number, value) == c.OK
            assert value[0] == pytest.approx(getattr(theirs, other), abs=1e-11)
    run_up(lambda *given: library.step(ours, *given))
    run_up(lambda dt, x, z, jump: theirs.step(dt, (x, z), jump))
    assert library.saved(ours) == theirs.save()


def test_a_state_passes_between_characters_and_python(library):
    first = library.character()
    second = library.character()
    python = Character(Moves.default())
    at_rest = library.pose(second)[0]
    np.testing.assert_array_equal(at_rest, Character(Moves.default()).step(0).positions)
    run_up(lambda *given: library.step(first, *given))
    np.testing.assert_array_equal(library.pose(second)[0], at_rest)
    python.restore(library.saved(first))
    assert library.restore(second, *sized(python.save())) == c.OK
    np.testing.assert_array_equal(library.pose(second)[0], library.pose(first)[0])
    assert library.saved(second) == library.saved(first)
    library.step(second, 2.0, 1.0, 0.0, False)
    np.testing.assert_array_equal(library.pose(second)[0], python.step(2.0, (1.0, 0.0)).positions)


def test_bad_arguments_are_refused_and_change_nothing(library):
    character = library.character(library.level)
    library.step(character, 0.5, 0.0, 1.0, False)
    before = library.saved(character)
    for dt, x, z in ((0.1, math.nan, 0), (0.1, 0, math.inf), (math.nan, 0, 0), (-1, 0, 0), (601, 0, 0)):
        assert library.step(character, dt, x, z, True) == c.BAD_ARGUMENT
    for point, heading in (((0, math.nan, 0), 0), ((1e9, 0, 0), 0), ((0, 0, 3), math.inf)):
        assert library.place(character, np.array(point, float), heading) == c.BAD_ARGUMENT
    assert library.place(character, np.array([90.0, 0.0, -90.0]), 0.0) == c.NO_FLOOR
    assert library.attempt(
        "character_create", library.moves, library.level, np.array([0.0, -5.0, 3.0]), 0.0
    ) == (c.NO_FLOOR, None)
    assert library.set(character, 17, 1.0) == library.get(character, -1, np.zeros(1)) == c.BAD_ARGUMENT
    assert library.save(character, np.zeros(100, np.uint8), 100) == c.BAD_ARGUMENT
    assert library.restore(character, *sized(before[:-1])) == c.DAMAGED_DATA
    assert library.restore(character, *sized(before[:8] + bytes(8) + before[16:])) == c.OTHER_VERSION
    assert library.saved(character) == before
    assert library.joint_name(library.moves, library.joints) is None
    assert library.step(character, 0.5, 1e308, -1e308, False) == c.OK
    assert np.isfinite(library.pose(character)[0]).all()


def test_a_cramped_place_is_refused(library):
    solids = Solids()
    solids.box((-30, 30), (-1, 0), (-30, 30))
    solids.box((-30, 30), (0.9, 1.0), (-30, 30))
    vertices, triangles = solids.mesh()
    level = library.made(
        "level_from_doubles", vertices, len(vertices), triangles.astype(np.int32), len(triangles)
    )
    assert library.attempt("character_create", library.moves, level, None, 0.0) == (c.NO_ROOM, None)


def test_it_takes_no_function_from_the_maths_library(library):
    """Which would round in its own way on each system."""
    need("nm")
    symbols = output_of(
        "nm", "-Du", "--without-symbol-versions", "libhangtime.so", cwd=library.folder
    ).split()
    assert set(symbols) - {"U", "w"} <= {
        "calloc",
        "free",
        "malloc",
        "memcpy",
        "memmove",
        "memset",
        "realloc",
        "strlen",
    }


def test_every_function_survives_null(library):
    for result, name, _ in library.functions:
        function = getattr(library.dll, name)
        returned = function(*(kind() for kind in function.argtypes))
        assert result != "hangtime_status" or returned == c.BAD_ARGUMENT, name


@pytest.mark.parametrize("kind", ["moves", "level"])
def test_wrong_cut_and_changed_files_give_error_codes(library, kind):
    data = (library.folder / f"{kind}.bin").read_bytes()

    def status_of(content):
        status, made = library.attempt(f"{kind}_load", *sized(content))
        assert made is None
        return status

    def resealed(body):
        return data[:16] + struct.pack("<I", zlib.crc32(body)) + body

    for other in (
        b"",
        b"HT",
        (library.folder / "character.glb").read_bytes(),
        Character(Moves.default()).save(),
    ):
        assert status_of(other) == c.WRONG_DATA
    for length in (4, 19, 20, 21, 64, len(data) // 2, len(data) - 1):
        assert status_of(data[:length]) == status_of(resealed(data[20:length])) == c.DAMAGED_DATA
    for place in (4, 8, 15, 16, 20, len(data) // 3, len(data) - 1):
        changed = data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :]
        assert status_of(changed) == (c.OTHER_VERSION if place < 16 else c.DAMAGED_DATA)
    assert status_of(data + b"\n") == status_of(data.replace(b"\n", b"\r\n")) == c.DAMAGED_DATA
    for length in (-1, 2**31 - 1, 2**62):
        assert status_of(resealed(struct.pack("<q", length) + data[28:])) == c.DAMAGED_DATA


def test_unusable_triangles_are_refused(library):
    square = np.array([(0, 0, 0), (1, 0, 0), (0, 0, 1), (2, 0, 0), (math.nan, 0, 0), (1e5, 0, 0)], float)
    for corners in ((0, 1, 6), (0, 1, -1), (0, 1, 4), (0, 1, 5), (0, 1, 3), ()):
        given = square, len(square), np.array(corners, np.int32), len(corners) // 3
        assert library.attempt("level_from_doubles", *given) == (c.BAD_LEVEL, None)
    library.made("level_from_doubles", square, len(square), np.array([0, 1, 3, 0, 1, 2], np.int32), 2)


def test_a_level_of_version_1_opens_and_answers_queries(library):
    released = bytes.fromhex((ROOT / "tests" / "fixtures" / "level_v1.hex").read_text())
    level = library.made("level_load", *sized(released))
    start = np.zeros(3)
    number = np.zeros(1)
    assert library.level_start(level, start, number) == c.OK
    assert (*start, *number) == (1.0, 2.0, -3.0, 0.5)
    assert library.level_floor_below(level, start + 1, number) == c.OK and number[0] == 2.0
    assert library.level_floor_below(level, start - 1, number) == c.NO_FLOOR
    assert library.level_first_hit(level, start + 1, start - 3, number) == c.OK and number[0] == 0.25


def test_a_level_with_no_triangles_is_the_endless_floor(library):
    height = np.ones(1)
    for level in (None, library.made("level_load", *sized(level_file([], [], (0, 0, 0), 0.0)))):
        assert library.level_floor_below(level, np.array([5e4, 1.0, 0.0]), height) == c.OK and height[0] == 0


def straight_run(character):
    for frame in range(240):
        pose = character.step(1 / 60, (0.0, 1.0), 120 <= frame < 145)
    return pose.positions[0]


def test_the_example_builds_with_cmake_and_runs(exported, tmp_path):
    need("cmake")
    output_of(
        "cmake", "-S", exported("c", "--level", "park"), "-B", tmp_path, "-DCMAKE_C_FLAGS=-Wall -Werror"
    )
    output_of("cmake", "--build", tmp_path)
    printed = output_of(tmp_path / "example")
    assert "take-off" in printed
    assert "ends at ({:.3f}, {:.3f}, {:.3f})".format(*straight_run(character_on("park"))) in printed


def test_the_csharp_binding_steps_a_character_under_mono(exported):
    need("mcs", "mono")
    folder = exported("c", "--level", "park")
    binding = "csharp/Hangtime.cs"
    output_of("mcs", "-warnaserror", binding, "csharp/Example.cs", "-out:example.exe", cwd=folder)
    printed = output_of("mono", "example.exe", cwd=folder)
    assert "TakeOff" in printed and "Footfall  Left" in printed
    floor = Level([(-50, 0, -50), (50, 0, -50), (50, 0, 50), (-50, 0, 50)], [(0, 2, 1), (0, 3, 2)])
    assert f"ran to z = {straight_run(Character(Moves.default(), floor, (0, 0, 0)))[2]:.6f}" in printed
    output_of("mcs", binding, ROOT / "tests" / "export" / "Checks.cs", "-out:checks.exe", cwd=folder)
    output_of("mono", "checks.exe", cwd=folder)
