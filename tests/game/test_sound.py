import time

import numpy as np
import pytest

from game.sound.effects import EFFECTS, RATE, synthesise
from game.sound.speaker import Speaker


@pytest.mark.parametrize("name", EFFECTS)
def test_an_effect_is_audible_and_neither_clips_nor_clicks(name):
    wave = synthesise(name)
    assert 0.15 < np.abs(wave).max() <= 1 and np.abs(wave[[0, -1]]).max() < 1e-3


def test_twelve_semitones_double_the_pitch():
    low, high = (np.abs(np.fft.rfft(synthesise("tick", up), RATE)).argmax() for up in (0, 12))
    assert high / low == pytest.approx(2, rel=0.02)


def test_sound_reaches_the_device(tmp_path, monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "disk")
    monkeypatch.setenv("SDL_DISKAUDIOFILE", str(heard := tmp_path / "heard.raw"))
    speaker, deadline = Speaker(), time.monotonic() + 20
    speaker.play("land")
    while not any(heard.read_bytes()) and time.monotonic() < deadline:
        time.sleep(0.02)
    speaker.close()
    assert any(heard.read_bytes())


def test_no_sound_device_is_silent_in_every_way(monkeypatch, capfd):
    monkeypatch.setenv("SDL_AUDIODRIVER", "no-such-driver")
    speaker = Speaker()
    speaker.play("land")
    speaker.close()
    assert not speaker.working and capfd.readouterr() == ("", "")
