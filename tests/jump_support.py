"""Prepared clips, shared between tests."""

from functools import cache
from pathlib import Path

from precompute.recipe import Recipe
from tests.support import CMU


@cache
def prepared(name="hop", start=None, stop=None):
    """The jumps and the seed of the bundled hop, or of a CMU take."""
    path = Path(name) if name == "hop" else CMU / f"{name}.bvh"
    recipe = Recipe(path, None if start is None else slice(start, stop))
    jumps = recipe.jumps()
    return jumps, recipe.seed(jumps)
