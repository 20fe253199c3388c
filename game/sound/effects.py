"""Every sound, as a recipe of tones and filtered noise. Waves are mono, from −1 to 1, at `RATE`."""

from collections.abc import Callable

import numpy as np

from solver.body.arrays import Floats

RATE = 44100


def _envelope(seconds: float, attack: float) -> Floats:
    """Rises for `attack` seconds, then dies away to exactly nothing, so that neither end clicks."""
    share = np.linspace(0.0, 1.0, round(seconds * RATE))
    return np.asarray(np.minimum(share * seconds / attack, 1.0) * np.exp(-3 * share) * (1 - share))


def _tone(start: float, end: float, seconds: float, brightness: float = 0.0) -> Floats:
    """A glide between two pitches in hertz."""
    envelope = _envelope(seconds, 0.004)
    phase = 2 * np.pi * np.cumsum(np.geomspace(start, end, len(envelope))) / RATE
    return np.asarray(envelope * np.sin(phase + brightness * envelope * np.sin(2 * phase)))


def _noise(centre: float, seconds: float, attack: float = 0.003) -> Floats:
    """A band about two octaves wide."""
    envelope = _envelope(seconds, attack)
    spectrum = np.fft.rfft(np.random.default_rng(1).normal(size=len(envelope)))
    octaves = np.log2((np.fft.rfftfreq(len(envelope), 1 / RATE) + 1) / centre)
    wave = np.fft.irfft(spectrum * np.exp(-(octaves**2)), len(envelope))
    return np.asarray(envelope * wave / np.abs(wave).max())


def _mix(*waves: Floats, apart: float = 0.0) -> Floats:
    """Each wave starts `apart` seconds after the one before."""
    gap = round(apart * RATE)
    total = np.zeros(max(k * gap + len(wave) for k, wave in enumerate(waves)))
    for k, wave in enumerate(waves):
        total[k * gap : k * gap + len(wave)] += wave
    return total / max(np.abs(total).max(), 1.0)


def _chime(*semitones: int, apart: float = 0.07, ring: float = 0.4) -> Floats:
    """Notes counted from the C above middle C."""
    pitches = 523.25 * 2 ** (np.array(semitones) / 12)
    return 0.6 * _mix(*(_tone(pitch, pitch, ring, 0.9) for pitch in pitches), apart=apart)


EFFECTS: dict[str, Callable[[], Floats]] = {
    "jump": lambda: _mix(0.5 * _noise(900, 0.22, 0.06), 0.2 * _tone(190, 380, 0.16)),
    "land": lambda: _mix(0.9 * _tone(140, 48, 0.2), 0.45 * _noise(500, 0.1)),
    "step": lambda: _mix(
        0.7 * _tone(150, 70, 0.07), 0.5 * _noise(1100, 0.05), 0.25 * _noise(3500, 0.09, 0.02)
    ),
    "beep": lambda: 0.5 * _tone(523.25, 523.25, 0.3, 0.6),
    "point": lambda: _chime(0, 7),
    "perfect": lambda: _chime(0, 4, 7, 12, apart=0.05),
    "miss": lambda: 0.5 * _mix(_tone(311, 294, 0.2, 1.5), _tone(233, 196, 0.4, 1.5), apart=0.16),
    "splash": lambda: _mix(_noise(1500, 0.8, 0.02), 0.6 * _tone(110, 420, 0.2), 0.5 * _noise(300, 0.4)),
    "hit": lambda: _mix(_noise(1800, 0.07), 0.8 * _tone(260, 110, 0.14)),
    "kick": lambda: _mix(_tone(190, 70, 0.16), 0.5 * _noise(700, 0.05)),
    "bounce": lambda: _mix(0.8 * _tone(70, 190, 0.4, 1.2), 0.2 * _noise(2500, 0.2)),
    "cheer": lambda: _mix(_noise(1000, 1.8, 0.3), 0.5 * _noise(2400, 1.5, 0.4)),
    "tick": lambda: 0.4 * _tone(1200, 1100, 0.06),
    "select": lambda: _chime(7, 12, apart=0.05, ring=0.2),
    "finish": lambda: _chime(-5, 0, 4, 7, 4, 7, 12, apart=0.1, ring=0.7),
}


def synthesise(name: str, semitones: int = 0) -> Floats:
    wave = EFFECTS[name]()
    nodes = np.arange(len(wave))
    return np.asarray(np.interp(np.arange(0, len(wave), 2 ** (semitones / 12)), nodes, wave))
