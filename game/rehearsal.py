"""Getting a mode's kernels ready, so that none is left to compile in front of a player."""

import atexit
import gc
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from game.modes import MODES
from game.modes.venue import Venue
from game.render.scene import Scene
from game.round import Round
from solver.body.cache import cache_folder, cache_key, read_entry, write_entry
from solver.body.kernel_cache import TOOLCHAIN
from solver.body.sources import IMPORT_ROOT, fingerprint, source_of

_HELPER = "helper"  # in place of a mode's name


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
    """The running character is compiled by two processes where there is a core for each."""
    if not MODES[name].runs or (os.cpu_count() or 1) < 2:
        return _start(name).wait() == 0
    with tempfile.TemporaryDirectory(prefix="hangtime-", ignore_cleanup_errors=True) as formulas:
        helper = _start(_HELPER, formulas)
        status = _start(name, formulas).wait()
        helper.kill()
        helper.wait()
    return status == 0


def _start(*arguments: str) -> subprocess.Popen[bytes]:
    child = subprocess.Popen(
        [sys.executable, "-m", "game.rehearsal", *arguments],
        cwd=IMPORT_ROOT,  # the user's own folder may hold a game.py
        env={**os.environ, "HANGTIME_CACHE": str(cache_folder())},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    atexit.register(child.kill)
    return child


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


def _main(name: str, formulas: str | None = None) -> None:
    from solver.body.compiler.memos import remember_answers

    gc.disable()  # this process ends soon, and frees little before then
    remember_answers()
    if formulas:
        from precompute.moves.moves_file import bundled_moves
        from solver.body.compiler.sharing import share_formulas
        from solver.control.runner.warm_up import compile_step, compile_the_rest

        is_shared = share_formulas(Path(formulas))
        if name != _HELPER:
            compile_step(bundled_moves())
        elif is_shared:
            compile_the_rest(bundled_moves(), Path(formulas))
    if name != _HELPER:
        _play_unseen(name, Venue())


if __name__ == "__main__":
    _main(*sys.argv[1:])
    os._exit(0)  # at once: freeing the compiler's objects takes seconds, while the player waits
