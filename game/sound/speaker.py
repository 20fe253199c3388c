"""Playing effects, or quietly not, where there is no sound device."""

from contextlib import suppress

import numpy as np
import pygame

from game.muffle import muffled_stderr
from game.sound.effects import RATE, synthesise


class Speaker:
    def __init__(self, enabled: bool = True) -> None:
        self._sounds: dict[tuple[str, int], pygame.mixer.Sound] = {}
        self.working = False
        if enabled:
            with muffled_stderr(), suppress(pygame.error):
                pygame.mixer.init(RATE, -16, 1, 512, allowedchanges=0)
                pygame.mixer.set_num_channels(16)
                self.working = True

    def play(self, name: str, volume: float = 1.0, semitones: int = 0) -> None:
        if not self.working or volume <= 0:
            return
        if (name, semitones) not in self._sounds:
            samples = (synthesise(name, semitones) * 0.7 * 32767).astype(np.int16)
            self._sounds[name, semitones] = pygame.mixer.Sound(buffer=samples.tobytes())
        if channel := self._sounds[name, semitones].play():
            channel.set_volume(volume)

    def close(self) -> None:
        if self.working:
            self.working = False
            pygame.mixer.quit()
