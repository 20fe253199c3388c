"""The bundled clips, which go by their bare names."""

import os
from pathlib import Path

# Found by path: the Python API comes this way, and there `import assets` may be the user's own folder.
ASSETS = Path(__file__).parents[2] / "assets"


def resolve_clip(path: Path) -> Path:
    """The bundled key poses for a name such as `hop`, unless the user has a file of that name."""
    names = {file.stem: file for file in (ASSETS / "poses").glob("*.toml")}
    return path if os.path.isfile(path) else names.get(str(path), path)
