"""Playing a script, in Python and in the exports."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np

from benchmarks.replay.script import Script
from hangtime import Character
from precompute.export.targets import Target
from solver.body.arrays import Floats
from solver.control.runner.events import Foot, Kind

_HERE = Path(__file__).parent
EVENT_COLUMNS = ("kind", "foot", "time", "x", "y", "z", "speed")
Command = Sequence[str | Path]


class Played(NamedTuple):
    """positions: (frames, joints × 3). events: (events, EVENT_COLUMNS)."""

    positions: Floats
    events: Floats


def play_in_python(character: Character, script: Script) -> Played:
    positions = []
    events = []
    for dt, stick_x, stick_z, jump, places, *position, heading in script.tolist():
        if places:
            character.place(position, heading)
        pose = character.step(dt, (stick_x, stick_z), bool(jump))
        positions.append(pose.positions.ravel())
        for event in pose.events:
            numbers = get_args(Kind).index(event.kind), get_args(Foot).index(event.foot)
            events.append((*numbers, event.time, *event.position, event.speed))
    return Played(np.array(positions), np.array(events))


def time_in_python(character: Character, script: Script) -> float:
    """Seconds of processor time for each step."""
    frames = [(dt, (x, z), bool(jump), places, rest) for dt, x, z, jump, places, *rest in script.tolist()]
    start = time.process_time()
    for dt, stick, jump, places, rest in frames:
        if places:
            character.place(rest[:3], rest[3])
        character.step(dt, stick, jump)
    return (time.process_time() - start) / len(script)


def c_player(export: Path, target: Target) -> Command:
    """Builds replay.c in the folder of an `export c`."""
    is_windows = "windows" in target.zig
    program = export / ("replay.exe" if is_windows else "replay")
    compiler = [sys.executable, "-m", "ziglang", "cc", "-O2", "-target", target.zig, f"-I{export}"]
    linking = [str(export / target.files[-1]), *([] if is_windows else [f"-Wl,-rpath,{export}"])]
    subprocess.run([*compiler, _HERE / "replay.c", *linking, "-o", program], check=True)
    return [program, export]


def node_player(export: Path) -> Command:
    return ["node", _HERE / "replay.mjs", export]


def play_with(player: Command, script: Script) -> Played:
    with tempfile.TemporaryDirectory() as folder:
        given, positions, events = (Path(folder, name) for name in ("script", "positions", "events"))
        script.tofile(given)
        subprocess.run([*player, given, positions, events], check=True, stdout=subprocess.DEVNULL)
        return Played(
            np.fromfile(positions).reshape(len(script), -1),
            np.fromfile(events).reshape(-1, len(EVENT_COLUMNS)),
        )


def time_with(player: Command, script: Script) -> float:
    """Seconds of processor time for each step."""
    with tempfile.TemporaryDirectory() as folder:
        script.tofile(given := Path(folder, "script"))
        return float(subprocess.run([*player, given], check=True, capture_output=True).stdout)
