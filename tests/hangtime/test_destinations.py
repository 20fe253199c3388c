"""Every command looks at where it is to write before it reads or solves anything."""

import os

import pytest

from precompute.io.output import replacing
from tests.support import hangtime

WRITING = {
    "edit clip.bvh -o": "clip.bvh",
    "precompute keys.npz --family line -o": "keys.npz",
    "convert clip.bvh": "clip.bvh",
    "keyframes clip.bvh --count 4 -o": "clip.bvh",
    "flight clip.bvh -o": "clip.bvh",
    "sample keys.npz --at=0 --tolerance 5 -o": "keys.npz",
    "play --headless --clip clip.bvh --record": "clip.bvh",
}


@pytest.fixture(autouse=True)
def unreadable_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in set(WRITING.values()):
        (tmp_path / name).write_text("precious")


@pytest.mark.parametrize(("command", "source"), WRITING.items())
def test_the_input_is_never_replaced(command, source, tmp_path):
    refused = hangtime(*command.split(), tmp_path / source)
    assert refused.status == 2
    assert "own input" in refused.err
    assert (tmp_path / source).read_text() == "precious"


@pytest.mark.parametrize(("command", "source"), [*WRITING.items(), ("tween a b --at 0 -o", "c.obj")])
def test_an_impossible_place_is_refused_first(command, source):
    refused = hangtime(*command.split(), f"clip.bvh/{source}")
    assert refused.status == 2
    assert "is a file, not a folder" in refused.err


@pytest.mark.parametrize(("denied", "cause"), [("keys.npz", "write-protected"), ("", "may not write to")])
def test_what_is_protected_is_refused_first(denied, cause, tmp_path, monkeypatch):
    # Permissions mean nothing to root, who may be running the tests.
    monkeypatch.setattr(os, "access", lambda path, mode: path != tmp_path.resolve() / denied)
    assert cause in hangtime("precompute", "clip.bvh", "--family", "chain", "-o", "keys.npz").err


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    (path := tmp_path / "clip.bvh").chmod(0o600)
    before = path.stat().st_mode
    with replacing(path) as temporary:
        temporary.write_text("new")
    assert (path.read_text(), path.stat().st_mode) == ("new", before)
