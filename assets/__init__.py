"""Key poses, recipes, baked families and shaders that ship with Hangtime."""

from pathlib import Path


def asset_path(*parts: str) -> Path:
    return Path(__file__).parent.joinpath(*parts)
