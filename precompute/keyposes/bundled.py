"""The bundled clips, which go by their bare names."""

from pathlib import Path

from precompute.bundled import own_or_bundled


def resolve_clip(path: Path) -> Path:
    return own_or_bundled(path, "poses")
