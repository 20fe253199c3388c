"""Key-pose files as clips."""

from pathlib import Path

from precompute.character.keyposes.animate import animate
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.script import FPS, VERSION, read_script
from precompute.io.formats.reading import ReadOptions
from precompute.io.formats.text.toml_table import read_table
from solver.body.motion import Motion


def read_key_poses(path: Path, options: ReadOptions | None = None) -> Motion:
    """The bundled athlete performs them, at 60 frames a second. No option concerns this format."""
    table = read_table(path, VERSION)
    if not any("move" in table or "feet" in key for key in table.rows("keys", "key")):
        return animate(bundled_body(), read_script(path))
    from precompute.moves.as_clip import move_as_clip
    from precompute.moves.script import read_move_script

    return move_as_clip(bundled_body(), read_move_script(path), float(FPS))
