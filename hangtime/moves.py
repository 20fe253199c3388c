"""The public face of a move set."""

import os
from collections.abc import Callable
from typing import Self

from hangtime.arguments import path_of
from precompute.moves.moves_file import bundled_moves, load_moves, save_moves
from solver.body.errors import InputError
from solver.control.runner.moves.move_set import MoveSet


class Moves:
    """How one body stands, walks, runs and jumps. Make one with `default`, `load` or `from_clips`."""

    def __init__(self, solved: MoveSet) -> None:
        if not isinstance(solved, MoveSet):
            raise InputError("Make moves with Moves.default(), Moves.load(path) or Moves.from_clips(...).")
        self._solved = solved
        self._notes: tuple[str, ...] = ()

    @classmethod
    def default(cls) -> Self:
        """The bundled athlete's."""
        return cls(bundled_moves())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """A file written by `save` or by `hangtime precompute --family moves`."""
        return cls(load_moves(path_of(path)))

    @classmethod
    def from_clips(
        cls,
        walk: str | os.PathLike[str] | None = None,
        run: str | os.PathLike[str] | None = None,
        jump: str | os.PathLike[str] | None = None,
        *,
        library: str | os.PathLike[str] | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> Self:
        """On the skeleton of the run, or else of the walk or the jump, and in their style.

        A clip may be written FILE#ANIMATION. Those not given are looked for in `library`, and are otherwise
        made from the bundled poses. `progress` gets the solves done and their total. The result is cached.
        """
        from precompute.moves.from_clips import ClipPaths, moves_from_clips

        if progress is not None and not callable(progress):
            raise InputError(
                f"progress is {progress!r:.60}; give a function of the solves done and their total."
            )
        paths = ClipPaths(*(None if path is None else path_of(path) for path in (run, walk, jump, library)))
        solved, notes = moves_from_clips(paths, progress=progress)
        moves = cls(solved)
        moves._notes = notes
        return moves

    @property
    def notes(self) -> tuple[str, ...]:
        """What `from_clips` chose and assumed, in sentences."""
        return self._notes

    def save(self, path: str | os.PathLike[str]) -> None:
        save_moves(path_of(path), self._solved)

    @property
    def joint_names(self) -> tuple[str, ...]:
        return self._solved.body.skeleton.names

    @property
    def parents(self) -> tuple[int, ...]:
        """Each joint's parent, which comes before it; −1 for the root."""
        return tuple(self._solved.body.skeleton.parents.tolist())
