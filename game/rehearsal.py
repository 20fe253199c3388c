"""Getting a mode's kernels ready, so that none is left to compile in front of a player."""

import atexit
import hashlib
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import numba

from game.modes import MODES
from game.modes.venue import Venue
from game.render.scene import Scene
from game.round import Round
from solver.body.compiled import cache_folder
from solver.body.sources import fingerprint, source_of

_ROOT = Path(__file__).parents[1]


def rehearse(name: str, venue: Venue) -> None:
    """A first time, the compiling is left to another process, whose 150 MB of compiler go when it ends."""
    if (cache := cache_folder()) and not (
        done := cache / "kernels" / f"{name}-{_stamp(name)}.ready"
    ).exists():
        with suppress(OSError):  # then it compiles here after all
            if _compile_elsewhere(name, cache):
                done.touch()
    _play_unseen(name, venue)


def _stamp(name: str) -> str:
    mode_module = MODES[name].location.partition(":")[0]
    sources = fingerprint(Path(__file__), source_of(mode_module))
    described = f"{sys.version_info[:2]} {numba.__version__} {_ROOT} {sources}"
    return hashlib.sha256(described.encode(errors="replace")).hexdigest()[:16]


def _compile_elsewhere(name: str, cache: Path) -> bool:
    child = subprocess.Popen(
        [sys.executable, "-m", "game.rehearsal", name],
        cwd=_ROOT,  # the user's own folder may hold a game.py
        env={**os.environ, "HANGTIME_CACHE": str(cache.resolve())},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    atexit.register(child.kill)
    return child.wait() == 0


def _play_unseen(name: str, venue: Venue) -> None:
    rehearsal = Round(name, venue)
    for _ in range(20):
        rehearsal.step(0.15, {0: rehearsal.mode.autopilot()})
        rehearsal.mode.draw(Scene())
        rehearsal.mode.samples()


if __name__ == "__main__":
    _play_unseen(sys.argv[1], Venue())
