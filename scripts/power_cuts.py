"""Kill a kiosk at random moments, and check that it starts again each time with its scores.

    python -m scripts.power_cuts [--cuts 50] [--cold 4] [--mode hop]

The first `--cold` cuts fall in a first compile. As in a power cut, a cache file that the killed kiosk had
just written is emptied, cut short or partly zeroed. All of it happens in a temporary folder. Not for Windows.
"""

import argparse
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

# The real command, with a visitor who sets a new record in every frame.
_KIOSK = """
import sys
from game.app import Game
from hangtime.cli import main

def update(game, dt, usual=Game.update):
    usual(game, dt)
    scores = game.director.scores
    best = scores.best("hop")
    scores.add("hop", best + 1)
    print(best, flush=True)

Game.update = update
sys.exit(main(sys.argv[1:]))
"""
_PLAYING = 1.0  # seconds of play, after the start, in which a cut may fall too


class Run(NamedTuple):
    """bests: the best score that each frame found. Each frame has saved one more."""

    bests: list[int]
    seconds: float
    status: int
    errors: str


class Booth:
    def __init__(self, folder: Path, mode: str, cache: Path | None = None) -> None:
        self.folder = folder
        self.cache = cache or folder / "cache"
        self._words = [
            "play",
            "--kiosk",
            "--headless",
            "--size",
            "160x90",
            "--quality",
            "low",
            "--mode",
            mode,
        ]
        self._saved = 0

    def run(self, cut_after: float | None = None) -> Run:
        """A few frames, or until the cut, which ends its children too. Raises if a score was lost."""
        command = [sys.executable, "-c", _KIOSK, *self._words, "--seconds", "3600" if cut_after else "0.1"]
        places = {"HANGTIME_CACHE": str(self.cache), "HANGTIME_DATA": str(self.folder / "data")}
        began = time.perf_counter()
        with subprocess.Popen(
            command,
            cwd=Path(__file__).parents[1],
            env=os.environ | places | {"PYGAME_HIDE_SUPPORT_PROMPT": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as kiosk:
            try:
                out, errors = kiosk.communicate(timeout=cut_after)
            except subprocess.TimeoutExpired:
                os.killpg(kiosk.pid, signal.SIGKILL)
                out, errors = kiosk.communicate()
        run = Run(
            [int(line) for line in out.split("\n")[:-1]],
            time.perf_counter() - began,
            kiosk.returncode,
            errors,
        )
        if run.errors or run.status != (-signal.SIGKILL if cut_after else 0) or not (cut_after or run.bests):
            raise RuntimeError(f"The kiosk ended with status {run.status}:\n{run.errors}")
        if run.bests:
            if run.bests[0] < self._saved:
                raise RuntimeError(f"The best score fell from {self._saved} to {run.bests[0]}.")
            self._saved = run.bests[-1] + 1
        return run


def damage_newest(cache: Path, since: float, chance: random.Random) -> bool:
    written = [file for file in cache.rglob("*") if file.is_file() and file.stat().st_mtime >= since]
    for file in sorted(written, key=lambda file: file.stat().st_mtime)[-3:]:
        data = file.read_bytes()
        at = chance.randrange(len(data) + 1)
        file.write_bytes(chance.choice([b"", data[:at], data[:at] + bytes(4096) + data[at + 4096 :]]))
    return bool(written)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--cuts", type=int, default=50)
    parser.add_argument("--cold", type=int, default=4)
    parser.add_argument("--mode", default="hop")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    chance = random.Random(args.seed)
    with tempfile.TemporaryDirectory() as folder:
        booth = Booth(Path(folder), args.mode)
        compiling = booth.run().seconds
        starting = booth.run().seconds
        for cut in range(args.cuts):
            cold = cut < args.cold
            if cold:
                booth.cache = Path(folder, f"cache {cut}")
            moment = chance.uniform(0.01, compiling if cold else starting + _PLAYING)
            began = time.time()
            frames = len(booth.run(moment).bests)
            damaged = damage_newest(booth.cache, began, chance)
            again = booth.run()
            starting = starting if cold else again.seconds
            state = f"{frames} frames played{', cache damaged' * damaged}"
            print(
                f"Cut {cut + 1} at {moment:.2f} s ({state}): started again, best {again.bests[0]}.",
                flush=True,
            )
    print(f"All {args.cuts} starts after a cut kept their scores.")


if __name__ == "__main__":
    main()
