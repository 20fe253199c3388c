"""The game: how soon it starts, and what a frame of each mode costs at 1280×720."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.bench_kiosk import resident_megabytes
from benchmarks.measure import print_table
from game.app import Game
from game.courses import COURSES, FIRST_COURSE
from game.modes import MODES
from game.options import Options
from game.window import open_window

_CASES = (
    *(("course", course, False) for course in COURSES),
    *((name, "", False) for name in MODES if name != "course"),
    ("course", FIRST_COURSE, True),
    ("hop", "", True),
)
_START = """
import sys
from game.app import Game
from game.options import Options
from game.window import open_window
import game.session
from benchmarks.bench_kiosk import resident_megabytes

with open_window(headless=True) as window:
    started = Game(window, Options(), patient=False)
    while True:
        started.update(1 / 60)
        started.draw()
        window.present()
        optimiser = any(name.startswith("solver.spacetime") for name in sys.modules)
        print(started.director.round is not None, optimiser, resident_megabytes(), flush=True)
        if started.director.round:
            break
"""


def start_up(label: str, environment: dict[str, str]) -> list[str]:
    """Timed from launching Python."""
    began, frames = time.perf_counter(), list[list[str]]()
    with subprocess.Popen(
        [sys.executable, "-c", _START], env=environment, stdout=subprocess.PIPE, text=True
    ) as child:
        for line in child.stdout or ():
            frames.append([f"{time.perf_counter() - began:.2f} s", *line.split()])
    assert frames[-1][1] == "True", "the game did not start"
    memory = f"{max(float(frame[3]) for frame in frames):.0f} MB"
    optimiser = "yes" if frames[-1][2] == "True" else "no"
    return [label, frames[0][0], frames[-1][0], str(len(frames) - 1), optimiser, memory]


def _timed_frame(game: Game, drawn: bool) -> tuple[float, float]:
    """Seconds of the step, and of the whole frame."""
    began = time.perf_counter()
    game.update(1 / 60)
    stepped = time.perf_counter()
    if drawn:
        game.draw()
        game.window.present()
    return stepped - began, time.perf_counter() - began


def frame_costs(game: Game, name: str, hop: Game) -> list[str]:
    """Over 40 s of play. Frames of `hop` are timed in turns with them, so a busy spell slows both."""
    game.director.play(name)
    steps, frames, hop_frames = [], [], []
    for frame in range(2400):
        drawn = frame % 30 == 0
        step, whole = _timed_frame(game, drawn)
        steps.append(step)
        hop_whole = _timed_frame(hop, drawn)[1]
        if drawn:
            frames.append(whole)
            hop_frames.append(hop_whole)
    steps, frames = steps[1:], frames[2:]  # the first ones load the mode
    step, frame_time = statistics.mean(steps), statistics.mean(frames)
    slowest = statistics.quantiles(steps, n=100)[-1]
    return [
        f"{1e3 * step:.2f} ms",
        f"{1e3 * slowest:.2f} ms",
        f"{step / frame_time:.1%}",
        f"{1 / frame_time:.0f}",
        f"{statistics.mean(hop_frames[2:]) / frame_time:.0%}",
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {
            "HANGTIME_DATA": folder,
            "PYGAME_HIDE_SUPPORT_PROMPT": "1",
            "OPENBLAS_NUM_THREADS": "1",
        }
        fresh = {**os.environ, "HANGTIME_CACHE": folder}
        header = ["Start", "First frame", "Playable", "Loading frames", "Optimiser imported", "Memory"]
        print_table(header, [start_up(label, fresh) for label in ("First", "Warm")])
        rows = []
        with (
            open_window(headless=True) as window,
            Game(window, Options("hop", autoplay=True, quality="low")) as game,
            Game(window, Options("hop", autoplay=True, quality="low"), game.renderer) as hop,
        ):
            for name, course, explain in _CASES:
                game.director.switches.explain = explain
                game.director.course = course or FIRST_COURSE
                label = ", ".join(filter(None, (name, course, "explained" * explain)))
                rows.append([label, *frame_costs(game, name, hop)])
            memory = resident_megabytes()
    print_table(
        [
            "Lowest quality",
            "Python step",
            "99th percentile",
            "Share of a frame",
            "Frames a second",
            "Beside hop",
        ],
        rows,
    )
    print(f"Memory after every mode: {memory:.0f} MB.\n")


if __name__ == "__main__":
    main()
