"""The running character: a step beside the hop controller's, levels, a crowd, and baking."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.bench_level import town
from benchmarks.measure import SHARED, in_turns, print_table
from hangtime import Character, CharacterCrowd, Controller, Crowd, Family, InputError, Level, Moves
from solver.body.algebra import multiply, rotate
from solver.body.arrays import Bools, Floats

FRAMES = 1200
CROWD = 1000
TICK = 1 / 60
# The command line, made to solve clips afresh although it keeps its compiled kernels.
_UNCACHED = """
import sys, hangtime.cli, precompute.moves.from_clips as clips
clips.cached = lambda kind, key, build: build()
sys.exit(hangtime.cli.main(sys.argv[1:]))
"""
Inputs = list[tuple[tuple[float, float], bool]]


def random_input(count: int, frames: int) -> tuple[Floats, Bools]:
    """Sticks (frames, count, 2) and buttons. Each gets a new stick every 1.5 s and presses every 4 s."""
    random = np.random.default_rng(0)
    clocks = np.arange(frames)[:, None] + random.integers(720, size=count)
    picks = clocks.max() // 90 + 1, count
    sticks = random.choice((0.25, 0.6, 1, 1), picks) * np.exp(1j * random.uniform(0, 2 * np.pi, picks))
    held = np.take_along_axis(sticks, clocks // 90, 0)
    return np.stack([held.real, held.imag], -1), clocks % 240 < 15


def one_players_input(frames: int) -> Inputs:
    sticks, jumps = random_input(1, frames)
    return list(zip(map(tuple, sticks[:, 0].tolist()), jumps[:, 0].tolist(), strict=True))


def player(character: Character | Controller, dt: float, given: Inputs) -> Callable[[], None]:
    """Each call plays the same stretch from the start."""
    if isinstance(character, Controller):
        restart, presses = character.reset, [(stick, (0.0, 0.0), jump) for stick, jump in given]
        return partial(_play, restart, character.step, dt, presses)
    return partial(_play, partial(character.restore, character.save()), character.step, dt, given)


def _play(
    restart: Callable[[], None], step: Callable[..., object], dt: float, given: Sequence[tuple[object, ...]]
) -> None:
    restart()
    for held in given:
        step(dt, *held)


def step_seconds(characters: Sequence[Character | Controller], dt: float, given: Inputs) -> Floats:
    return np.asarray(in_turns([player(each, dt, given) for each in characters], 15).min(0) / len(given))


def slowest_step(character: Character) -> float:
    """Of two minutes. Each step counts at its best of five, which leaves out the system's pauses."""
    given, saved = one_players_input(7200), character.save()
    seconds = np.empty((5, len(given)))
    for row in seconds:
        character.restore(saved)
        for frame, held in enumerate(given):
            start = time.perf_counter()
            character.step(TICK, *held)
            row[frame] = time.perf_counter() - start
    character.restore(saved)
    return float(seconds.min(0).max())


def report_steps() -> None:
    pair = Controller(Family.default()), Character(Moves.default())
    rows = []
    for name, given in (("Steady", [((0.0, 0.6), False)] * FRAMES), ("Random", one_players_input(FRAMES))):
        for rate in (60, 50, 144):
            held = [given[frame * 60 // rate] for frame in range(FRAMES * rate // 60)]
            hop, run = 1e6 * step_seconds(pair, 1 / rate, held)
            rows.append((f"{name}, {rate} a second", f"{hop:.1f} µs", f"{run:.1f} µs", f"{run / hop:.1f}"))
    print_table(("Input and steps", "`Controller.step`", "`Character.step`", "Ratio"), rows)


def report_levels(levels: dict[str, Level | None]) -> None:
    characters = [Character(Moves.default(), level) for level in levels.values()]
    seconds = step_seconds(characters, TICK, one_players_input(3 * FRAMES))
    rows = [
        (name, f"{1e6 * mean:.1f} µs", f"{mean / seconds[0]:.1f}", f"{1e3 * slowest_step(character):.2f} ms")
        for name, mean, character in zip(levels, seconds, characters, strict=True)
    ]
    print_table(("Random input on", "A step", "Ratio", "Slowest step"), rows)


def batched_kinematics(parents: Sequence[int], offsets: Floats, roots: Floats, local: Floats) -> Floats:
    """Positions (joints, 3, count) from rotations (joints, 4, count): the layout that NumPy does best on."""
    positions = np.empty((len(parents), *roots.shape))
    positions[0] = roots
    world = [tuple(local[0])]
    for joint, parent in enumerate(parents[1:], 1):
        positions[joint] = positions[parent] + rotate(world[parent], tuple(offsets[joint]))
        world.append(multiply(world[parent], tuple(local[joint])) if joint in parents else ())
    return positions


def standing_places(level: Level) -> Floats:
    random = np.random.default_rng(1)
    scout = Character(Moves.default(), level)
    places: list[tuple[float, float, float]] = []
    while len(places) < CROWD:
        try:
            scout.place((random.uniform(-25, 25), 2.0, random.uniform(-25, 25)))
        except InputError:
            continue
        if scout.position[1] < 0.5:  # not on a box
            places.append(scout.position)
    return np.array(places)


def report_crowds(level: Level) -> None:
    moves, places = Moves.default(), standing_places(level)
    hoppers = Crowd(Family.default(), places[:, ::2])
    on_the_flat = CharacterCrowd(moves, places * (1, 0, 1))
    on_the_level = CharacterCrowd(moves, places, level=level)
    pose = on_the_flat.step(TICK)
    roots, local = pose.positions[:, 0].T.copy(), pose.local_rotations.transpose(1, 2, 0).copy()
    kinematics = partial(batched_kinematics, moves.parents, moves._solved.body.skeleton.offsets, roots, local)
    assert np.allclose(kinematics().transpose(2, 0, 1), pose.positions)
    frames = []
    for sticks, jumps in zip(*random_input(CROWD, 420), strict=True):
        works: list[Callable[[], object]] = [kinematics, partial(hoppers.step, TICK, sticks, 0.0, jumps)]
        works += [partial(crowd.step, TICK, sticks, jumps) for crowd in (on_the_flat, on_the_level)]
        frames.append(in_turns(works, 1)[0])
    seconds = np.median(frames[120:], axis=0)
    names = (
        "Batched NumPy, forward kinematics alone",
        "`Crowd.step`, hopping",
        "`CharacterCrowd.step` on the flat",
        "The same on 100,000 triangles",
    )
    rows = [(n, f"{1e3 * t:.1f} ms", f"{t / seconds[0]:.1f}") for n, t in zip(names, seconds, strict=True)]
    print_table((f"{CROWD:,} characters, one core", "Median frame", "Ratio"), rows)


def report_bakes() -> None:
    """Whole processes."""
    bakes = {"The bundled chain": ["--family", "chain"], "The bundled moves": ["--family", "moves"]}
    if SHARED.is_dir():
        clips = SHARED / "data" / "moves"
        own = ["--run", str(clips / "35_17.bvh"), "--walk", str(clips / "35_02.bvh")]
        bakes["Moves from a captured run and walk"] = ["--family", "moves", *own]
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", _UNCACHED, "precompute", "-o", str(Path(folder) / "baked.npz")]
        works = [
            partial(subprocess.run, command + each, check=True, capture_output=True)
            for each in bakes.values()
        ]
        seconds = in_turns(works, 2).min(0)
    rows = [(name, f"{t:.1f} s", f"{t / seconds[0]:.1f}") for name, t in zip(bakes, seconds, strict=True)]
    print_table(("`precompute`", "Time", "Ratio"), rows)


def main() -> None:
    report_steps()
    large = Level(*town(100_000))
    report_levels(
        {
            "The endless floor": None,
            "100,000 triangles": large,
            "1,000,000 triangles": Level(*town(1_000_000)),
        }
    )
    report_crowds(large)
    report_bakes()


if __name__ == "__main__":
    main()
