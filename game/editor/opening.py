"""From a file's name to a document."""

from collections.abc import Callable
from pathlib import Path

from game.editor.document import Document, Work
from game.editor.source import load_source
from game.render.parts.characters import recast
from game.render.scene import Character
from precompute.io.formats.reading import ReadOptions, split_animation
from precompute.io.gltf.character.avatar import Avatar
from precompute.jumps.recipe import Recipe
from precompute.jumps.recipe_file import is_recipe, read_recipe
from solver.body.errors import InputError
from solver.spacetime.edit import check_edit
from solver.spacetime.families.variations import check_variations


class Opener:
    """avatar: the user's own character, which performs whatever is opened."""

    def __init__(self, avatar: Avatar | None = None) -> None:
        self.avatar = avatar

    def __call__(self, path: Path, tell: Callable[[str], None], recipe: Recipe | None = None) -> Document:
        """Slow. `path` is a clip or a recipe; `recipe` is what it comes to, if that is known already."""
        path, animation = split_animation(path)
        kept_in = path if is_recipe(path) else None
        recipe = recipe or (
            read_recipe(path) if kept_in else Recipe(path, options=ReadOptions(animation=animation))
        )
        source = load_source(recipe, tell)
        try:
            check_edit(source.seed, recipe.edit)
            check_variations(source.seed, recipe.axes)
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
        # The first retargeting may compile, which must not happen while drawing.
        recast(Character(source.seed.body, *source.unedited.performance.pose(0)), self.avatar)
        return Document(Work(recipe, source), kept_in)
