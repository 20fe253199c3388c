"""The public face of a move set."""

import os
from pathlib import Path
from typing import Self

from precompute.moves.moves_file import bundled_moves, load_moves, save_moves
from solver.body.errors import InputError
from solver.control.runner.moves.move_set import MoveSet


class Moves:
    """How one body stands, walks, runs and jumps. Make one with `default`, `load` or `from_clips`."""

    def __init__(self, solved: MoveSet) -> None:
        if not isinstance(solved, MoveSet):
            raise InputError("Make moves with Moves.default(), Moves.load(path) or Moves.from_clips(...).")
        self._solved = solved

    @classmethod
    def default(cls) -> Self:
        """The bundled athlete's."""
        return cls(bundled_moves())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """A file written by `save` or by `hangtime precompute --family moves`."""
        return cls(load_moves(_path(path)))

    def save(self, path: str | os.PathLike[str]) -> None:
        save_moves(_path(path), self._solved)

    @property
    def joint_names(self) -> tuple[str, ...]:
        return self._solved.body.skeleton.names

    @property
    def parents(self) -> tuple[int, ...]:
        """Each joint's parent, which comes before it; −1 for the root."""
        return tuple(self._solved.body.skeleton.parents.tolist())


def _path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{path!r:.60} is not a path; give the name of a file.")
    return Path(path)
