"""C3D from each kind of processor, and with the contradictions that real exporters leave in it."""

import struct

import numpy as np
import pytest

from precompute.io.formats.markers.c3d_reader import read_c3d
from precompute.io.formats.reading import ReadOptions
from tests.precompute.io.formats.samples import c3d_bytes, markers_on, squat
from tests.support import SHARED, needs_shared

HEADER_RATE = 20  # its offset in bytes


def read(tmp_path, data):
    (path := tmp_path / "take.c3d").write_bytes(data)
    return read_c3d(path, ReadOptions())


@pytest.mark.parametrize("processor", ["intel", "dec", "mips"])
@pytest.mark.parametrize("scale", [-1.0, 0.125])
@pytest.mark.parametrize(
    "oddity", [{}, {"FRAMES": 12.0}, {"RATE": None}, {"RATE": 0.0}, {"FRAMES": None}, {"analog": 7}]
)
def test_every_layout_gives_the_same_markers(tmp_path, processor, scale, oddity):
    markers = markers_on(squat())
    markers["LASI"][3] = np.nan
    reading = read(tmp_path, c3d_bytes(markers, processor, scale, **oddity))
    assert (reading.markers.names, reading.markers.fps, reading.unit) == (tuple(markers), 60, 0.001)
    np.testing.assert_allclose(reading.markers.points, 1000 * np.stack(list(markers.values()), 1), atol=0.07)


def test_the_rate_parameter_outranks_the_header(tmp_path):
    data = bytearray(c3d_bytes(markers_on(squat())))
    struct.pack_into("<f", data, HEADER_RATE, 0.0)
    assert read(tmp_path, data).markers.fps == 60


def test_a_take_longer_than_the_counters_is_read_to_its_end(tmp_path):
    markers = {"A": np.linspace([1, 1, 1], [2, 2, 2], 65_601)}
    assert len(read(tmp_path, c3d_bytes(markers)).markers.points) == 65_601


@needs_shared
@pytest.mark.parametrize("name", ["cmu_02_01", "cmu_dribble_shoot_basketball"])
def test_real_captures_read_as_in_ezc3d(name):
    path = SHARED / "data" / "formats" / "c3d" / f"{name}.c3d"
    theirs = pytest.importorskip("ezc3d").c3d(str(path))
    ours = read_c3d(path, ReadOptions()).markers
    np.testing.assert_allclose(ours.points, theirs["data"]["points"][:3].T, atol=1e-3)
    assert ours.fps == theirs["parameters"]["POINT"]["RATE"]["value"][0]


@needs_shared
@pytest.mark.parametrize("name", ["mips", "float_frames"])
def test_other_writers_layouts(name):
    clean, other = (
        read_c3d(SHARED / "faults" / "clips" / f"{n}.c3d", ReadOptions()) for n in ("clean", name)
    )
    assert (len(other.markers.points), other.markers.fps) == (241, 100)
    assert other.markers.names == clean.markers.names
    np.testing.assert_array_equal(other.markers.points, clean.markers.points)
