"""Quality levels, and stepping down through them on a slow renderer."""

import statistics
from typing import NamedTuple

from solver.body.errors import InputError


class Quality(NamedTuple):
    """samples: of multisampling. smooth_edges: the cheaper filter that stands in for it.

    max_pixels: a larger window gets a stretched scene under sharp text. detail: of the athlete, 0 to 2.
    crowd: the share of seats taken.
    """

    name: str
    samples: int
    smooth_edges: bool
    max_pixels: int
    shadow_size: int
    shadow_taps: int
    detail: int
    crowd: float


LEVELS = {
    level.name: level
    for level in (
        Quality("high", 4, False, 3840 * 2160, 2048, 12, 2, 1.0),
        Quality("medium", 0, True, 1920 * 1200, 1024, 6, 2, 1.0),
        Quality("low", 0, False, 1280 * 800, 768, 3, 1, 0.5),
    )
}
_SLOW_FRAME = 1 / 45  # seconds
_SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")


def level_named(name: str) -> Quality:
    if name not in LEVELS:
        raise InputError(f"There is no quality '{name}'; choose from {', '.join(LEVELS)}.")
    return LEVELS[name]


def starting_level(renderer_name: str) -> Quality:
    software = any(word in renderer_name.lower() for word in _SOFTWARE_RENDERERS)
    return LEVELS["medium" if software else "high"]


class Governor:
    """Judges the median frame of each second, so that one hitch (a file loading) costs nothing."""

    def __init__(self) -> None:
        self._frames: list[float] = []

    def next_level(self, level: Quality, frame_seconds: float) -> Quality:
        self._frames.append(frame_seconds)
        if len(self._frames) < 7 or (sum(self._frames) < 1.0 and len(self._frames) < 120):
            return level
        slow = statistics.median(self._frames) > _SLOW_FRAME
        self._frames.clear()
        levels = list(LEVELS.values())
        return levels[min(levels.index(level) + slow, len(levels) - 1)]
