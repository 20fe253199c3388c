"""The animations of a glTF or FBX file by name, with a jump that comes in parts offered whole too."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from precompute.io.gltf.container.document import Document

_NAMES_SHOWN = 100
_PATHS = ("translation", "rotation", "scale")
_JUMP = re.compile(r"jump|leap|(?<![a-z])(?<!hip )hop|flip")
_PART_WORDS = (
    frozenset({"start", "begin", "up", "takeoff", "take", "off", "launch", "in"}),
    frozenset({"loop", "idle", "air", "midair", "inair", "mid", "fall", "falling", "hang", "apex"}),
    frozenset({"land", "landing", "end", "finish", "down", "impact", "out"}),
)
_START, _MIDDLE, _LANDING = range(3)
_FILLERS = frozenset({"jump", "jumping", "ground", "to"})


class Entry(NamedTuple):
    """One animation, or several to be played one after another. `numbers` are the file's."""

    name: str
    numbers: tuple[int, ...]


def words_of(name: str) -> list[str]:
    """`JumpStart_02` has jump, start and 02."""
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", name)]


def named_like_a_jump(name: str) -> bool:
    return bool(_JUMP.search(" ".join(words_of(name))))


class Library:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._names = {
            number: " ".join(animation.name.split()) or str(number)
            for number, animation in enumerate(document.gltf.animations)
            if any(each.target.node is not None and each.target.path in _PATHS for each in animation.channels)
        }
        if not self._names:
            raise document.error(
                "it has no skeletal animation", "export it with one, or give it to --character"
            )
        self.singles = [self._entry(number) for number in self._names]
        self.split_jumps = [self._entry(*numbers) for numbers in _split_jumps(self._names)]

    def find(self, wanted: str) -> Entry:
        """By name, number or part of a name. `A+B` joins several."""
        if not self._matching(wanted) and "+" in wanted:
            parts = [self.find(part.strip()) for part in wanted.split("+")]
            return self._entry(*(number for part in parts for number in part.numbers))
        matches = self._matching(wanted)
        if len(matches) == 1:
            return self._entry(*matches)
        for jump in self.split_jumps:
            if set(matches) == set(jump.numbers):
                return jump
        choices = ", ".join(self._names[number] for number in (matches or list(self._names))[:_NAMES_SHOWN])
        cause = f"several animations match '{wanted}'" if matches else f"it has no animation '{wanted}'"
        raise self._document.error(cause, f"choose from {choices}")

    def _matching(self, wanted: str) -> list[int]:
        names, folded = self._names.items(), wanted.casefold()
        return (
            [number for number, name in names if wanted == name][:1]
            or [number for number, name in names if folded in (name.casefold(), str(number))][:1]
            or [number for number, name in names if folded in name.casefold()]
        )

    def _entry(self, *numbers: int) -> Entry:
        return Entry("+".join(self._names[number] for number in numbers), numbers)


def _split_jumps(names: Mapping[int, str]) -> list[tuple[int, ...]]:
    """Each start with the middle and the landing whose names are otherwise the most like its own."""
    parts = {number: _part(name) for number, name in names.items()}
    stems = {number: set(words_of(name)).difference(_FILLERS, *_PART_WORDS) for number, name in names.items()}

    def partner(start: int, part: int) -> list[int]:
        fitting = [number for number in names if parts[number] == part and stems[number] <= stems[start]]
        return sorted(fitting, key=lambda k: (-len(stems[k]), not named_like_a_jump(names[k])))[:1]

    starts = [number for number in names if parts[number] == _START]
    starts.sort(key=lambda k: _PART_WORDS[_START].isdisjoint(words_of(names[k])))
    return [
        (start, *partner(start, _MIDDLE), *landing)
        for start in starts
        if (landing := partner(start, _LANDING))
    ]


def _part(name: str) -> int | None:
    """Which part of a jump a name may stand for. A plain `Jump` is often only the start."""
    words, jump = set(words_of(name)), named_like_a_jump(name)
    if words & (_PART_WORDS[_LANDING] if jump else {"land", "landing", "impact"}):
        return _LANDING
    if words & (_PART_WORDS[_MIDDLE] if jump else {"fall", "falling", "air", "midair", "inair"}):
        return _MIDDLE
    return _START if jump else None
