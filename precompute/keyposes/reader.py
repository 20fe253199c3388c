"""Key-pose files as clips."""

from pathlib import Path

from precompute.formats.reading import ReadOptions
from precompute.keyposes.animate import animate
from precompute.keyposes.character import bundled_body
from precompute.keyposes.script import read_script
from solver.body.motion import Motion


def read_key_poses(path: Path, options: ReadOptions | None = None) -> Motion:
    """The bundled athlete performs them, at 60 frames a second. No option concerns this format."""
    return animate(bundled_body(), read_script(path))
