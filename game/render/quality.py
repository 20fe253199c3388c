"""Quality levels, and stepping down through them on a slow renderer."""

import statistics
from typing import NamedTuple

from solver.body.errors import InputError


class Quality(NamedTuple):
    """samples: for anti-aliasing. max_pixels: a larger window gets a stretched scene under sharp text.

    ground_taps, body_taps: reads of the shadow map for each pixel. detail: of the athlete, 1 or 2.
    level_shadows: whether a level casts any. Without, only the floor near a character reads the map.
    """

    name: str
    samples: int
    max_pixels: int
    shadow_size: int
    ground_taps: int
    body_taps: int
    detail: int
    level_shadows: bool = True


LEVELS = {
    level.name: level
    for level in (
        Quality("high", 4, 3840 * 2400, 2048, 16, 5, 2),
        Quality("medium", 4, 1920 * 1200, 1024, 6, 3, 2),
        Quality("low", 0, 1280 * 800, 768, 3, 1, 1, level_shadows=False),
    )
}
_SLOW_FRAME = 1 / 45  # seconds
_FIRST_RETRY = 120.0  # seconds of smooth running before the level above is tried again
_SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")


def level_named(name: str) -> Quality:
    if name not in LEVELS:
        raise InputError(f"There is no quality '{name}'; choose from {', '.join(LEVELS)}.")
    return LEVELS[name]


def is_software(renderer_name: str) -> bool:
    return any(word in renderer_name.lower() for word in _SOFTWARE_RENDERERS)


def starting_level(renderer_name: str) -> Quality:
    return LEVELS["medium" if is_software(renderer_name) else "high"]


class Governor:
    """Judges the median frame of each second, so that one hitch (a file loading) costs nothing.

    The cause of a slow spell may pass, so the level above is tried again, ever more rarely.
    """

    def __init__(self, best: Quality) -> None:
        self._levels = list(LEVELS.values())[list(LEVELS).index(best.name) :]
        self._frames: list[float] = []
        self._step, self._smooth_for, self._retry_after = 0, 0.0, _FIRST_RETRY

    def level_after(self, frame_seconds: float) -> Quality:
        self._frames.append(frame_seconds)
        if len(self._frames) >= 7 and (sum(self._frames) >= 1.0 or len(self._frames) >= 240):
            self._judge(statistics.median(self._frames), len(self._frames))
            self._frames.clear()
        return self._levels[self._step]

    def _judge(self, typical: float, frames: int) -> None:
        self._smooth_for += typical * frames
        if typical > _SLOW_FRAME:
            self._step, self._smooth_for = min(self._step + 1, len(self._levels) - 1), 0.0
        elif self._step and self._smooth_for > self._retry_after:
            self._step, self._smooth_for, self._retry_after = self._step - 1, 0.0, 4 * self._retry_after
