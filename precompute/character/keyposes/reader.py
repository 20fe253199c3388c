"""Key-pose files as clips."""

from pathlib import Path

from precompute.character.keyposes.animate import animate
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.script import read_script
from precompute.io.formats.reading import ReadOptions
from solver.body.motion import Motion


def read_key_poses(path: Path, options: ReadOptions | None = None) -> Motion:
    """The bundled athlete performs them, at 60 frames a second. No option concerns this format."""
    return animate(bundled_body(), read_script(path))
