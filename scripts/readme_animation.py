"""Film the game playing itself, for the README.

python scripts/readme_animation.py [-o docs/images/hangtime.webp]
"""

import argparse
import math
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from game.app import Game
from game.modes.run.race import Race
from game.options import Options
from game.window import open_window
from precompute.io.output import replacing

_SIZE, _FPS = (640, 360), 20
_STEPS_A_FRAME = 3
_RUN_UP = 3.5  # metres
_MOST_BYTES = 2_400_000


class Shot(NamedTuple):
    """It begins a few strides before that `jump` of the course. swing: degrees round from behind."""

    course: str
    jump: int
    seconds: float
    swing: float = 0.0
    explain: bool = False


_SHOTS = (
    Shot("skyline", 4, 1.9, swing=-60),
    Shot("park", 1, 1.7, swing=55),
    Shot("rooftops", 2, 1.7),
    Shot("park", 2, 1.5, swing=-50, explain=True),
)


def film(game: Game, shot: Shot) -> Iterator[Image.Image]:
    game.director.course = shot.course
    game.director.play("course")
    game.director.switches.explain = shot.explain
    game.update(0.0)
    race = game.round.mode
    assert isinstance(race, Race)
    race.swing_of = lambda *_: math.radians(shot.swing)  # type: ignore[method-assign]
    while race.racers[0].place.progress < race.course.route.main.jumps[shot.jump].edge - _RUN_UP:
        game.update(1 / 60)
    for _ in range(round(shot.seconds * _FPS)):
        for _ in range(_STEPS_A_FRAME):
            game.update(1 / (_FPS * _STEPS_A_FRAME))
        game.draw()
        yield Image.fromarray(game.window.screenshot())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("docs/images/hangtime.webp"))
    output = parser.parse_args().output
    with tempfile.TemporaryDirectory() as folder, open_window(size=_SIZE, headless=True) as window:
        os.environ["HANGTIME_DATA"] = folder  # default settings, and no scores
        with Game(window, Options("course", autoplay=True, quality="high", seed=0)) as game:
            first, *rest = (picture for shot in _SHOTS for picture in film(game, shot))
    with replacing(output) as temporary:
        for quality in range(36, 0, -6):
            first.save(temporary, save_all=True, append_images=rest, duration=1000 // _FPS, quality=quality)
            if temporary.stat().st_size < _MOST_BYTES:
                break
    print(f"Saved {output}, {output.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
