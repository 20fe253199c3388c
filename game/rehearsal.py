"""Getting a mode's kernels ready, so that none is left to compile in front of a player."""

import atexit
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from game.modes import MODES
from game.modes.venue import Venue
from game.render.scene import Scene
from game.round import Round
from solver.body.cache import cache_folder, cache_key, read_entry, write_entry
from solver.body.kernel_cache import TOOLCHAIN
from solver.body.sources import IMPORT_ROOT, fingerprint, source_of


def rehearse(name: str, venue: Venue) -> None:
    """A first time, the compiling is left to another process, whose 150 MB of compiler go when it ends."""
    stamp = _stamp(name)
    # Noting the attempt first shows whether the cache could keep what the other process compiles.
    if read_entry("rehearsals", stamp) != b"done" and write_entry("rehearsals", stamp, b"begun"):
        with suppress(OSError):  # then it compiles here after all
            if _compile_elsewhere(name):
                write_entry("rehearsals", stamp, b"done")
    _play_unseen(name, venue)


def _stamp(name: str) -> str:
    mode_module = MODES[name].location.partition(":")[0]
    return cache_key(name, TOOLCHAIN, fingerprint(Path(__file__), source_of(mode_module)))


def _compile_elsewhere(name: str) -> bool:
    child = subprocess.Popen(
        [sys.executable, "-m", "game.rehearsal", name],
        cwd=IMPORT_ROOT,  # the user's own folder may hold a game.py
        env={**os.environ, "HANGTIME_CACHE": str(cache_folder())},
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
        rehearsal.mode.draw_plan(Scene())
        rehearsal.mode.move_cameras(0.0, 0.0)
    venue.warp = rehearsal.mode.can_warp
    rehearsal.step(0.15, {0: rehearsal.mode.autopilot()})


if __name__ == "__main__":
    _play_unseen(sys.argv[1], Venue())
