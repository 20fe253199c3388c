"""The user's work: a recipe, its history, and the file that it is kept in."""

import os
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from game.editor.source import Source
from precompute.io.bundled import resolve_clip
from precompute.jumps.recipe import Recipe
from precompute.jumps.recipe_writer import write_recipe
from solver.body.errors import InputError
from solver.spacetime.edit import Edit


class Work(NamedTuple):
    """The source goes into the history too, so that undoing a change of range reads no file."""

    recipe: Recipe
    source: Source


class Document:
    """Changes gather until `settle`, so that a whole drag is one step of the history."""

    def __init__(self, work: Work, path: Path | None = None) -> None:
        self.recipe, self.source = work
        self.path, self._saved = path, work.recipe
        self._history, self._place = [work], 0

    @property
    def name(self) -> str:
        return (self.path or self.recipe.clip).name

    @property
    def unsaved(self) -> bool:
        return self.recipe != self._saved

    @property
    def edit(self) -> Edit:
        return self.recipe.edit

    @edit.setter
    def edit(self, edit: Edit) -> None:
        self.recipe = replace(self.recipe, edit=edit)

    @property
    def can_undo(self) -> bool:
        return self._place > 0 or self._changed

    @property
    def can_redo(self) -> bool:
        return self._place < len(self._history) - 1 and not self._changed

    @property
    def _changed(self) -> bool:
        return self.recipe != self._history[self._place].recipe

    def settle(self) -> None:
        if self._changed:
            self._place += 1
            self._history[self._place :] = [Work(self.recipe, self.source)]

    def abandon_change(self) -> None:
        self.recipe, self.source = self._history[self._place]

    def undo(self) -> None:
        self._step(-1)

    def redo(self) -> None:
        self._step(1)

    def _step(self, steps: int) -> None:
        self.settle()
        self._place = min(max(self._place + steps, 0), len(self._history) - 1)
        self.abandon_change()

    def check_target(self, path: Path) -> None:
        """Nothing may be written over the clip, without which the recipe means nothing."""
        clip = resolve_clip(self.recipe.clip)
        if os.path.exists(path) and os.path.exists(clip) and path.samefile(clip):
            raise InputError(f"{path} is the clip being edited; choose another name.")

    def save(self, path: Path) -> None:
        self.check_target(path)
        write_recipe(path, self.recipe)
        self.path, self._saved = path, self.recipe
