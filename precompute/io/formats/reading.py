"""What goes into a reader and what comes out."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from precompute.character.markers.points import Markers
from solver.body.motion import Motion

LIBRARIES = (".glb", ".gltf", ".fbx", ".vrm", ".vrma")  # these may hold many animations, and a skin


@dataclass(frozen=True)
class ReadOptions:
    """The user's overrides; None leaves the matter to the file, or to a guess.

    unit: metres per file unit. up: x, y, z, -x, -y or -z. rig: a mapping file.
    skeleton: an AMC's ASF file, or a marker file's table of children and parents.
    animation: the name or number of one of a glTF or FBX file's animations.
    """

    fps: float | None = None
    unit: float | None = None
    up: str | None = None
    rig: Path | None = None
    skeleton: Path | None = None
    animation: str | None = None


class Reading(NamedTuple):
    """A motion still in its file's units and axes, with what the file says about those, if anything.

    true_seconds: the format stores times, so its frame rate cannot be wrong.
    seams: where several animations were joined, the first frame of each after the first.
    title: what the motion is called, where that is not just the file's name.
    """

    motion: Motion
    notes: tuple[str, ...] = ()
    unit: float | None = None
    up: str | None = None
    true_seconds: bool = False
    seams: tuple[int, ...] = ()
    title: str = ""


class MarkerReading(NamedTuple):
    """Markers as their file has them. `table` is the file itself if it carries a child and parent table."""

    markers: Markers
    notes: tuple[str, ...] = ()
    unit: float | None = None
    up: str | None = None
    table: Path | None = None


def split_animation(path: Path) -> tuple[Path, str | None]:
    """`library.glb#Run` as the file and the animation, unless a file has that whole name."""
    text = str(path)
    if not os.path.isfile(path):
        for place in reversed([k for k, letter in enumerate(text) if letter == "#"]):
            if os.path.isfile(text[:place]):
                return Path(text[:place]), text[place + 1 :] or None
    return path, None


def unique_names(names: Iterable[str]) -> tuple[str, ...]:
    """The second `Toe` becomes `Toe_2`."""
    names = list(names)
    taken, counts, result = set(names), dict.fromkeys(names, 0), []
    for name in names:
        counts[name] += 1
        while counts[name] > 1 and f"{name}_{counts[name]}" in taken:
            counts[name] += 1
        result.append(name if counts[name] == 1 else f"{name}_{counts[name]}")
        taken.add(result[-1])
    return tuple(result)
