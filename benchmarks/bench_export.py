"""A step of the running character in Python, from C and in node, and the size of what an export ships.

With `--wine`, it also plays the Windows library under Wine and compares it with Python.
"""

import contextlib
import gzip
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import print_table
from benchmarks.replay import players
from benchmarks.replay.script import Script, seeded_script
from game.courses.course import bundled_course
from game.export.level import exported_level
from hangtime import Character, Level, Moves
from hangtime.cli import main as hangtime
from precompute.export.targets import native_target
from precompute.moves.moves_file import bundled_moves

LEVEL = "playground"
ROUNDS = 5


def export(folder: Path, *words: str) -> Path:
    with contextlib.redirect_stdout(io.StringIO()):
        if hangtime(["export", *words, "-o", str(folder)]):
            sys.exit(1)
    return folder


def character_on(name: str) -> Character:
    level = exported_level(name)
    start = np.asarray(level.grounds.start).tolist()
    return Character(Moves.default(), Level(*bundled_course(name).level.mesh()), start, level.grounds.heading)


def compare(folder: Path, script: Script) -> None:
    target = native_target()
    commands = {
        "C": players.c_player(export(folder / "c", "c", "--level", LEVEL), target),
        "node": players.node_player(export(folder / "node", "web", "--level", LEVEL)),
    }
    if "--wine" in sys.argv:
        windows = export(folder / "windows", "c", "--target", "windows", "--arch", "x86_64", "--level", LEVEL)
        commands["C under Wine"] = ["wine", *players.c_player(windows, native_target("windows", "x86_64"))]
    rounds = [
        [players.time_in_python(character_on(LEVEL), script)]
        + [players.time_with(command, script) for command in commands.values()]
        for _ in range(ROUNDS)
    ]
    in_python, *others = np.min(rounds, axis=0)
    truth = players.play_in_python(character_on(LEVEL), script)
    rows = [("Python", f"{1e6 * in_python:.1f}", f"{in_python / others[0]:.2f}", len(truth.events), "")]
    for (name, command), seconds in zip(commands.items(), others, strict=True):
        played = players.play_with(command, script)
        error = np.linalg.norm((played.positions - truth.positions).reshape(-1, 3), axis=1).max()
        rows.append(
            (name, f"{1e6 * seconds:.1f}", f"{seconds / others[0]:.2f}", len(played.events), f"{error:.0e}")
        )
    print_table(["From", "µs a step", "Beside C", "Events", "Worst joint against Python, m"], rows)


def sizes(folder: Path) -> None:
    site = export(folder / "site", "web")
    for command in ("npm install --no-audit --no-fund", "npm run build"):
        subprocess.run(command, shell=True, cwd=site, check=True, capture_output=True)
    parts = {
        "The C library": [folder / "c" / native_target().files[0]],
        "hangtime.wasm": [site / "hangtime.wasm"],
        "moves.bin": [site / "moves.bin"],
        "The built site": [file for file in (site / "dist").rglob("*") if file.is_file()],
    }
    rows = []
    for name, files in parts.items():
        contents = [file.read_bytes() for file in files]
        packed = sum(len(gzip.compress(content, 6)) for content in contents)
        rows.append((name, f"{sum(map(len, contents)) / 1e6:.2f}", f"{packed / 1e6:.2f}"))
    print_table(["File", "MB", "MB with gzip"], rows)


def main() -> None:
    level = exported_level(LEVEL)
    script = seeded_script(bundled_moves(), level, 600.0, rates=(60,))
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(folder), script)
        sizes(Path(folder))


if __name__ == "__main__":
    main()
