import json
import os
import shutil
from datetime import date

import pytest

from game.input.controls import Action
from game.storage.scores import Scores
from game.storage.settings import Settings
from game.storage.store import Store
from tests.support import ROOT


def load_settings(path):
    return Store(path).load(Settings.from_fields)


def test_version_1_files_open(tmp_path):
    settings = load_settings(
        shutil.copy(ROOT / "tests/fixtures/settings_v1.json", tmp_path / "settings.json")
    )
    assert (settings.reach, settings.facing, settings.dead_zone, settings.volume) == (0.75, "fixed", 0.3, 0.8)
    assert settings.keys.actions({"x"}) == settings.pad.actions({"b"}) == {Action.HOP}
    scores = Scores(shutil.copy(ROOT / "tests/fixtures/scores_v1.json", tmp_path / "scores.json"))
    assert scores.table("stones") == [(1200, date(2026, 12, 20)), (340, date(2026, 12, 21))]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_come_back_however_an_editor_saves_them(tmp_path, encoding):
    path, settings = tmp_path / "settings.json", Settings(reach=0.5)
    settings.pad.bind(Action.HOP, "y")
    Store(path).save(settings.fields())
    path.write_text(path.read_text().replace("\n", "\r\n"), encoding)
    assert load_settings(path) == settings


def test_a_value_beyond_its_slider_is_brought_back():
    assert Settings.from_fields({"dead_zone": 7, "reach": -1}) == Settings(dead_zone=0.5, reach=0.3)


@pytest.mark.parametrize(
    "damage",
    [
        *(b"", b"\0" * 512, b'{"version": 1, "reach": 0.', b"[]", b"{}", b'{"version": "one"}'),
        *(
            b'{"version": 1, "reach": NaN}',
            b'{"version": 1, "facing": 3}',
            b'{"version": 1, "pad": {"hop": 1}}',
        ),
    ],
)
def test_a_damaged_file_is_set_aside_every_time(tmp_path, capsys, damage):
    path = tmp_path / "settings.json"
    for number in (1, 2):
        path.write_bytes(damage)
        assert load_settings(path) == Settings()
        assert (tmp_path / f"settings.damaged-{number}.json").read_bytes() == damage
    assert not path.exists()
    assert "set aside" in capsys.readouterr().err


def test_a_newer_file_is_left_alone(tmp_path, capsys):
    (path := tmp_path / "scores.json").write_text('{"version": 2}')
    assert Scores(path).add("hop", 3) == 0
    assert json.loads(path.read_text()) == {"version": 2}
    assert "newer Hangtime" in capsys.readouterr().err


def test_the_best_five_are_kept_and_a_tie_goes_to_the_earlier(tmp_path):
    scores = Scores(tmp_path / "scores.json")
    places = [scores.add("hop", score) for score in (0, 5, 9, 5, 7, 6, 1, 8)]
    assert places == [None, 0, 0, 2, 1, 2, None, 1]
    assert [entry.score for entry in Scores(tmp_path / "scores.json").table("hop")] == [9, 8, 7, 6, 5]


def test_a_write_that_never_reaches_the_disk_harms_nothing(tmp_path, monkeypatch, capsys):
    def fail(_):
        raise OSError(28, "No space left on device")

    scores = Scores(tmp_path / "scores.json")
    scores.add("hop", 4)
    monkeypatch.setattr(os, "fsync", fail)
    scores.add("hop", 6)
    scores.add("hop", 7)
    assert (scores.best("hop"), Scores(tmp_path / "scores.json").best("hop")) == (7, 4)
    assert capsys.readouterr().err.count("No space left") == 1
