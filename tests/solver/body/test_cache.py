import errno
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from solver.body.cache import cache_key, cached, read_entry, write_entry

CONTENT = bytes(range(1, 200))


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HANGTIME_CACHE", str(tmp_path))


def test_an_entry_is_built_once():
    assert cached("things", "key", lambda: CONTENT) == CONTENT
    assert cached("things", "key", lambda: 1 / 0) == CONTENT


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(start=st.integers(0, 231), length=st.integers(0, 240), filling=st.binary(max_size=8))
def test_any_damage_is_noticed_and_mended(tmp_path, start, length, filling):
    write_entry("things", "key", CONTENT)
    entry = tmp_path / "things" / "key"
    whole = entry.read_bytes()
    entry.write_bytes(whole[:start] + filling + whole[start + length :])
    assert cached("things", "key", lambda: CONTENT) == CONTENT
    assert entry.read_bytes() == whole


def test_another_entrys_content_is_not_taken(tmp_path):
    write_entry("things", "other", CONTENT)
    (tmp_path / "things" / "other").rename(tmp_path / "things" / "key")
    assert read_entry("things", "key") is None


def test_a_full_disk_is_reported_once_and_what_it_holds_is_still_read(tmp_path, monkeypatch, caplog):
    def write_half(path, data):
        path.write_text("half")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    write_entry("things", "old", CONTENT)
    monkeypatch.setattr(Path, "write_bytes", write_half)
    assert [cached("things", key, lambda: b"new") for key in ("a", "b", "old")] == [b"new", b"new", CONTENT]
    (message,) = caplog.messages
    assert str(tmp_path) in message and os.strerror(errno.ENOSPC) in message
    assert not list((tmp_path / "unfinished").iterdir())


def test_what_a_killed_process_left_is_cleared_away(tmp_path):
    (tmp_path / "unfinished").mkdir()
    for name in ("old", "in progress"):
        (tmp_path / "unfinished" / name).touch()
    os.utime(tmp_path / "unfinished" / "old", (0, 0))
    write_entry("things", "key", CONTENT)
    assert [file.name for file in (tmp_path / "unfinished").iterdir()] == ["in progress"]


def test_keys_see_every_number_of_a_nested_array_and_where_parts_end():
    first = np.zeros(5000)
    second = first.copy()
    second[2500] = 1e-12
    keys = [cache_key((1, [array])) for array in (first, second, first.reshape(50, 100))]
    assert len({*keys, cache_key(b"ab", b"c"), cache_key(b"a", b"bc")}) == 5
    assert cache_key((1, [first.copy()])) == keys[0]
