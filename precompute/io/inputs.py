"""The files that a command has read, those that its inputs refer to among them, so that it replaces none."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_scopes: list[set[Path] | None] = [None]


@contextmanager
def sparing_inputs(spare: bool = True) -> Iterator[None]:
    """`spare` is false where the user picks each file in a dialog, and is asked before one is replaced."""
    _scopes.append(set() if spare else None)
    try:
        yield
    finally:
        _scopes.pop()


def mark_as_input(path: Path) -> None:
    if (inputs := _scopes[-1]) is not None:
        inputs.add(path.absolute())


def is_input(path: Path) -> bool:
    """Under any of its names."""
    sources = tuple(_scopes[-1] or ())
    return os.path.isfile(path) and any(
        os.path.isfile(source) and path.samefile(source) for source in sources
    )
