"""The bundled clips, which go by their bare names."""

import os
from pathlib import Path

from assets import asset_path


def resolve_clip(path: Path) -> Path:
    """The bundled key poses for a name such as `hop`, unless the user has a file of that name."""
    names = {file.stem: file for file in asset_path("poses").glob("*.toml")}
    return path if os.path.isfile(path) else names.get(str(path), path)
