"""Small JSON files that survive a power cut, and whose damage is never fatal."""

import itertools
import json
import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import platformdirs

from precompute.io.formats.text.decoding import read_text
from precompute.io.notes import note
from precompute.io.output import TEMPORARY_PREFIX, replacing
from solver.body.errors import InputError

VERSION = 1
_ABANDONED_AFTER = 60.0  # seconds
Content = TypeVar("Content")


def data_folder() -> Path:
    return Path(os.environ.get("HANGTIME_DATA") or platformdirs.user_data_dir("hangtime", appauthor=False))


class Store:
    """One file. Trouble with it is reported once, and the game carries on without it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._writable = True
        self._warned = False

    def load(self, parse: Callable[[Mapping[str, Any]], Content]) -> Content:
        """`parse` gets no fields where there is no usable file, and raises on fields that make no sense."""
        self._remove_interrupted_saves()
        if not os.path.isfile(self.path):
            return parse({})
        try:
            fields = json.loads(read_text(self.path))
            if fields["version"] <= VERSION:
                return parse(fields)
            self._writable = False
            note(
                f"{self.path} is from a newer Hangtime, so it is neither read nor changed; upgrade to use it."
            )
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            self._set_aside()
        return parse({})

    def save(self, fields: Mapping[str, object]) -> None:
        if not self._writable:
            return
        try:
            with replacing(self.path, updating=True) as temporary:
                temporary.write_text(json.dumps({"version": VERSION, **fields}, indent=2) + "\n", "utf-8")
        except InputError as error:
            if not self._warned:
                note(f"{error} Set HANGTIME_DATA to do so. Until then, changes last until the game ends.")
            self._warned = True

    def _remove_interrupted_saves(self) -> None:
        with suppress(OSError):
            for file in self.path.parent.glob(f"{TEMPORARY_PREFIX}*.json"):
                if time.time() - file.stat().st_mtime > _ABANDONED_AFTER:
                    file.unlink()

    def _set_aside(self) -> None:
        names = (self.path.with_suffix(f".damaged-{number}.json") for number in itertools.count(1))
        aside = next(name for name in names if not name.exists())
        with suppress(OSError):
            self.path.rename(aside)
            note(f"{self.path} is damaged, so it was set aside as {aside.name}; starting afresh.")
            return
        self._writable = False
        note(f"{self.path} is damaged and cannot be moved; delete it so that changes can be saved.")
