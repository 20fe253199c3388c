"""A recipe: a clip, an edit of it, and optionally the family to build around that edit."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from precompute.io.formats.motion_files import Capture, read_capture
from precompute.io.formats.reading import ReadOptions
from precompute.jumps.clip import clip_of
from precompute.jumps.jumps import Jumps, usable_jumps
from solver.body.momentum import GRAVITY
from solver.spacetime.clip.seed import Seed, prepare
from solver.spacetime.clip.stages import Span
from solver.spacetime.edit import Edit
from solver.spacetime.families.variations import Variation

BUNDLED_HOP = Path("hop")


class Preset(NamedTuple):
    """name: one of `PRESETS`. None takes the preset's own default; `stage` defaults to the last."""

    name: str
    stage: int | None = None
    extent: float | None = None
    samples: int | None = None


@dataclass(frozen=True)
class Recipe:
    """frames, flights: in the file's frame numbers; None leaves them to be found.

    A family has the axes of its `preset`, if any, and then its own `axes`.
    """

    clip: Path = BUNDLED_HOP
    frames: slice | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    flights: tuple[Span, ...] | None = None
    gravity: float = GRAVITY
    edit: Edit = field(default_factory=Edit)
    preset: Preset | None = None
    axes: tuple[Variation, ...] = ()

    @property
    def chain(self) -> Preset | None:
        """The preset, if it is a chain."""
        return self.preset if self.preset and self.preset.name == "chain" else None

    def jumps(self, capture: Capture | None = None) -> Jumps:
        """`capture` is the recipe's file, if that has been read already."""
        clip = clip_of(self.clip, capture or read_capture(self.clip, self.options), self.frames)
        return usable_jumps(clip, self.frames is None, self.flights)

    def seed(self, jumps: Jumps) -> Seed:
        return prepare(jumps.clip.body, jumps.clip.motion, jumps.staging, self.gravity)
