"""Key-pose files as clips."""

from pathlib import Path

from precompute.keyposes.animate import animate
from precompute.keyposes.character import bundled_body
from precompute.keyposes.script import parse_script
from solver.body.motion import Motion


def read_key_poses(path: Path) -> Motion:
    """The bundled athlete performs them, at 60 frames a second."""
    return animate(bundled_body(), parse_script(path.read_text("utf-8-sig"), str(path)))
