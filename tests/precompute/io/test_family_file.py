import io
import json
import re
import struct
import zipfile
import zlib

import numpy as np
import pytest

from assets import asset_path
from precompute.io.family_file import is_family_file, load_family, save_family
from solver.body.errors import InputError
from solver.control.family.blend import blend
from solver.control.hop.controller import Controller
from tests.support import ROOT

KEPT = ROOT / "tests" / "fixtures" / "family_v1.npz"


def test_a_version_1_file_still_opens_and_plays():
    family = load_family(KEPT)
    assert family.body.skeleton.names[0] == "Hips" and family.body.skeleton.style.metres_per_unit == 0.01
    assert blend(family.grid, (0, 0, 0, 0.45)).anchors[-1, 2] == pytest.approx(0.45)
    assert [e.kind for e in Controller(family).step(1.2, hop=True).events] == ["take-off", "touchdown"]


def test_a_family_survives_saving(tmp_path):
    family = load_family(KEPT)
    save_family(tmp_path / "copy.NPZ", family)
    copy = load_family(tmp_path / "copy.NPZ")
    assert (copy.fps, copy.body.humanoid) == (family.fps, family.body.humanoid)
    assert copy.body.skeleton.style == family.body.skeleton.style
    for ours, theirs in zip((copy.grid, *copy.chain), (family.grid, *family.chain), strict=True):
        assert all(map(np.array_equal, ours.samples, theirs.samples))
        assert all(array.flags.c_contiguous for array in ours.samples)
    with np.load(tmp_path / "copy.NPZ", allow_pickle=False) as arrays:
        assert arrays["grid.rotations"].dtype == np.float32


def test_a_family_is_an_ordinary_zip_that_zlib_reads(tmp_path):
    family = load_family(asset_path("families", "hop.npz"))
    save_family(tmp_path / "hop.npz", family)
    with zipfile.ZipFile(tmp_path / "hop.npz") as archive:
        assert archive.testzip() is None
        member = archive.getinfo("links.rotations.npy")
    stored = (tmp_path / "hop.npz").read_bytes()[member.header_offset :]
    stream, start = zlib.decompressobj(-15), 30 + sum(struct.unpack("<HH", stored[26:30]))
    array = np.load(io.BytesIO(stream.decompress(stored[start : start + member.compress_size])))
    assert stream.eof and not stream.unused_data and member.compress_size < member.file_size / 3
    np.testing.assert_equal(array, family.chain.links.samples.rotations)


def changed(tmp_path, name, change):
    with np.load(KEPT) as kept:
        arrays = dict(kept)
    arrays[name] = change(arrays[name])
    np.savez(tmp_path / "changed.npz", **{key: value for key, value in arrays.items() if value is not None})
    return tmp_path / "changed.npz"


def header_with(**entries):
    return lambda header: json.dumps(json.loads(str(header)) | entries)


def test_a_newer_version_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"version 2.*upgrade"):
        load_family(changed(tmp_path, "hangtime_family", header_with(version=2)))


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("hangtime_family", lambda _: "{"),
        ("hangtime_family", header_with(fps=0)),
        ("hangtime_family", header_with(names=["Hips"])),
        ("hangtime_family", header_with(style={"metres_per_unit": 0, "up_axis": "w", "channels": []})),
        ("parents", lambda parents: parents[::-1]),
        ("masses", lambda _: np.array([{}], object)),
        ("grid.com", lambda com: com * np.nan),
        ("grid.times", lambda times: -times),
        ("grid.stages", lambda stages: stages + 50),
        ("hops.rotations", lambda rotations: rotations[..., 1:, :]),
        ("links.stages", lambda stages: stages - 1),
        ("links.contacts", lambda _: None),
    ],
)
def test_damage_is_named(tmp_path, name, change):
    with pytest.raises(InputError, match=r"changed\.npz is a damaged family file"):
        load_family(changed(tmp_path, name, change))


def test_other_files_are_refused(tmp_path):
    whole = KEPT.read_bytes()
    scrambled = whole[:5000] + bytes(2000) + whole[7000:]
    for k, content in enumerate([b"", b"HIERARCHY", whole[: len(whole) // 2], scrambled]):
        (tmp_path / f"{k}.npz").write_bytes(content)
    np.savez(tmp_path / "arrays.npz", a=np.zeros(3))
    assert not is_family_file(tmp_path / "arrays.npz") and is_family_file(KEPT)
    for path in [*tmp_path.iterdir(), tmp_path, tmp_path / "absent.npz"]:
        with pytest.raises(InputError, match=path.name):
            load_family(path)


def test_a_frame_rate_that_would_take_gigabytes_is_refused(tmp_path):
    path = changed(
        tmp_path, "hangtime_family", lambda old: re.sub(r'"fps": [\d.]+', '"fps": 1e9', old.item())
    )
    with pytest.raises(InputError, match=r"at 1e\+09 fps"):
        load_family(path)
