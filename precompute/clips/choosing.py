"""Finding the jump, the walk and the run among a file's animations, by name and then by motion."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from precompute.clips.gait import Gait
from precompute.io.formats.motion_files import capture_of
from precompute.io.formats.reading import ReadOptions
from precompute.io.gltf.animation.library import Entry, named_like_a_jump, words_of
from precompute.io.gltf.animation.reading import AnimatedFile
from precompute.io.gltf.motion_file import read_entry
from precompute.jumps.clip import Clip, clip_of
from precompute.jumps.jumps import find_jumps
from solver.body.errors import InputError

_MOST_TRIED = 80
_GAIT_WORDS = {"walk": ("walk",), "run": ("run", "jog", "sprint", "dash")}
_PLAIN_WORDS = {
    "loop",
    "fwd",
    "forward",
    "forwards",
    "f",
    "cycle",
    "anim",
    "normal",
    "in",
    "place",
    "a",
    "armature",
}
_OTHER_DEEDS = {"attack", "death", "die", "dodge", "hit", "kick", "roll", "sit", "swim"}
_SHORTEST_JUMP = 0.3  # s in the air, of one that is not named so


class _Oddness(NamedTuple):
    """Of an animation's name; the plainest sorts first. rank: of its best word among those of the gait."""

    is_unnamed: bool
    word_count: int
    rank: int


def choose_jump(file: AnimatedFile, options: ReadOptions, surely: bool = False) -> Entry | None:
    """A whole jump before one in parts, and that before one to complete.

    Unless `surely`, a name will do where no animation shows a flight.
    """
    singles = file.library.singles
    named = [entry for entry in singles if named_like_a_jump(entry.name)]
    parts = {number for jump in file.library.split_jumps for number in jump.numbers[1:]}
    clips = {
        entry: _jumping(file, entry, options)
        for entry in named[:_MOST_TRIED]
        if entry.numbers[0] not in parts
    }
    jumping = [(entry, clip) for entry, clip in clips.items() if clip]
    for entry, clip in jumping:
        if not clip.made_up:
            return entry
    for entry in file.library.split_jumps[:_MOST_TRIED]:
        if _jumping(file, entry, options):
            return entry
    if jumping:
        return jumping[0][0]
    others = [
        entry for entry in singles if entry not in named and _OTHER_DEEDS.isdisjoint(words_of(entry.name))
    ][:_MOST_TRIED]
    seconds = {entry: _longest_flight(_jumping(file, entry, options)) for entry in others}
    if max(seconds.values(), default=0.0) >= _SHORTEST_JUMP:
        return max(seconds, key=seconds.__getitem__)
    return named[0] if named and not surely else None


def choose_gait(file: AnimatedFile, options: ReadOptions, kind: str) -> Entry | None:
    """The most plainly named animation that really is a forward walk or run, as `kind` says."""
    oddness = partial(_oddness, stems=_GAIT_WORDS[kind])
    singles = (entry for entry in file.library.singles if not named_like_a_jump(entry.name))
    ranked = sorted(singles, key=oddness)[:_MOST_TRIED]
    for entry in (entry for entry in ranked if not oddness(entry).is_unnamed):
        if _forward_gait(file, entry, options):  # a keyed run need not leave the ground, so its name decides
            return entry
    stems = [stem for stems in _GAIT_WORDS.values() for stem in stems]
    unnamed = (entry for entry in ranked if not any(stem in entry.name.lower() for stem in stems))
    return _most_upright(((entry, _forward_gait(file, entry, options)) for entry in unnamed), kind)


def choose_idle(file: AnimatedFile, options: ReadOptions) -> Entry | None:
    """One that is called that and nothing else."""
    for entry in file.library.singles:
        said = _telling_words(entry)
        if said in (["idle"], ["standing", "idle"], ["unarmed", "idle"]) and _readable(file, entry, options):
            return entry
    return None


def _oddness(entry: Entry, stems: Sequence[str]) -> _Oddness:
    said = _telling_words(entry)
    ranks = [rank for rank, stem in enumerate(stems) if any(word.startswith(stem) for word in said)]
    return _Oddness(not ranks, len(said), min(ranks, default=0))


def _telling_words(entry: Entry) -> list[str]:
    return [word for word in words_of(entry.name) if not word.isdigit() and word not in _PLAIN_WORDS]


def entry_clip(file: AnimatedFile, entry: Entry, options: ReadOptions, frames: slice | None = None) -> Clip:
    return clip_of(file.path, capture_of(file.path, partial(read_entry, file, entry), options), frames)


def _most_upright(gaits: Iterable[tuple[Entry, Gait | None]], kind: str) -> Entry | None:
    """Sneaking, pushing and carrying all lower the body."""
    heights = {
        entry: gait.cycle.world()[0][..., 1].mean() for entry, gait in gaits if gait and gait.kind == kind
    }
    return max(heights, key=heights.__getitem__, default=None)


def _readable(file: AnimatedFile, entry: Entry, options: ReadOptions) -> Clip | None:
    try:
        return entry_clip(file, entry, options)
    except InputError:  # it moves a prop, or the file is no humanoid's
        return None


def _forward_gait(file: AnimatedFile, entry: Entry, options: ReadOptions) -> Gait | None:
    clip = _readable(file, entry, options)
    gait = clip.gait() if clip else None
    return gait if gait and gait.forwards else None


def _jumping(file: AnimatedFile, entry: Entry, options: ReadOptions) -> Clip | None:
    clip = _readable(file, entry, options)
    return clip if clip and find_jumps(clip).staging.flights else None


def _longest_flight(clip: Clip | None) -> float:
    """Seconds. A clip that had to be completed may as well be a fall or a roll."""
    if clip is None or clip.made_up:
        return 0.0
    return max(last - first for first, last in find_jumps(clip).staging.flights) / clip.motion.fps
