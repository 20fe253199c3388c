"""The files in `assets`, many of which go by their bare names."""

import os
from pathlib import Path

from solver.body.errors import InputError

# Not through `assets.asset_path`: in a program that uses the API, `assets` may be the user's own package.
_ASSETS = Path(__file__).parents[2] / "assets"


def asset_path(*parts: str) -> Path:
    return _ASSETS.joinpath(*parts)


def bundled_files(folder: str, suffix: str = ".toml") -> dict[str, Path]:
    """By name, in order."""
    return dict(sorted((file.stem, file) for file in asset_path(folder).glob(f"*{suffix}")))


def own_or_bundled(path: Path, folder: str, suffix: str = ".toml") -> Path:
    """The bundled file for a bare name such as `hop`, unless the user has a file of that name."""
    return path if os.path.isfile(path) else bundled_files(folder, suffix).get(str(path), path)


def resolve_clip(path: Path) -> Path:
    return own_or_bundled(path, "poses")


def bundled_or_own(name: str | Path, folder: str, noun: str) -> Path:
    """For names that are choices, such as `rudi`: a bare word that is none of them is refused with a list."""
    bundled = bundled_files(folder)
    if str(name) in bundled or Path(name).suffix or os.path.isfile(name):
        return bundled.get(str(name), Path(name))
    raise InputError(f"There is no {noun} '{name}'; choose from {', '.join(bundled)}, or give a file.")
