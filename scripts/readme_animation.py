"""Film the game playing itself, for the README.

python scripts/readme_animation.py [-o docs/images/hangtime.webp]
"""

import argparse
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from game.app import Game
from game.options import Options
from game.window import open_window
from precompute.output import replacing

_SIZE, _FPS = (768, 432), 20
_STEPS_A_FRAME = 3


class Shot(NamedTuple):
    """start, length: seconds into the round."""

    mode: str
    start: float
    length: float
    explain: bool = False


_SHOTS = (
    Shot("hop", 0.8, 2.8),
    Shot("hop", 5.0, 2.4, explain=True),
    Shot("stones", 9.0, 1.8),
    Shot("volley", 1.4, 2.0),
    Shot("trampoline", 6.0, 2.4),
)


def film(game: Game, shot: Shot) -> Iterator[Image.Image]:
    game.director.play(shot.mode)
    game.director.switches.explain = shot.explain
    for frame in range(round((shot.start + shot.length) * _FPS)):
        for _ in range(_STEPS_A_FRAME):
            game.update(1 / (_FPS * _STEPS_A_FRAME))
        if frame >= shot.start * _FPS:
            game.draw()
            yield Image.fromarray(game.window.screenshot())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("docs/images/hangtime.webp"))
    output = parser.parse_args().output
    with tempfile.TemporaryDirectory() as folder, open_window(size=_SIZE, headless=True) as window:
        os.environ["HANGTIME_DATA"] = folder  # default settings, and no scores
        with Game(window, Options("hop", autoplay=True, quality="high", seed=0)) as game:
            first, *rest = (picture for shot in _SHOTS for picture in film(game, shot))
    with replacing(output) as temporary:
        first.save(temporary, save_all=True, append_images=rest, duration=1000 // _FPS, loop=0, quality=40)
    print(f"Saved {output}, {output.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
