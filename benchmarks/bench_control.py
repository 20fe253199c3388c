"""The controller, a crowd and inverse control, beside the same step in vectorised NumPy."""

import copy
import itertools
from collections.abc import Callable

import numpy as np

from assets import asset_path
from benchmarks.baselines.numpy_controller import NumpyPoser
from benchmarks.measure import best_seconds, print_table
from hangtime import Aim, Controller, Crowd, Family
from precompute.io.family_file import load_family
from solver.control.family.blend import blend
from solver.control.hop import controller
from solver.control.pose.playback import to_motion

DT, FRAMES, CROWD = 1 / 60, 600, 1000
PATH = asset_path("families", "hop.npz")


def _sticks(count: int, hold: int) -> Callable[[], np.ndarray]:
    """Each character picks a new direction every `hold` frames, at its own moment."""
    rng = np.random.default_rng(0)
    picks = (np.arange(FRAMES)[:, None] + rng.integers(hold, size=count)) // hold
    angles = np.take_along_axis(rng.uniform(0, 2 * np.pi, (FRAMES + 1, count)), picks, 0)
    return itertools.cycle(np.stack([np.sin(angles), np.cos(angles)], -1)).__next__


def numpy_step() -> tuple[float, float]:
    """Seconds a step, and the median distance of its worst joint from the kernel's."""
    character = controller.Controller(load_family(PATH))
    poser, stick, moments, errors = NumpyPoser(character.crowd.characters.rig), _sticks(1, 90), [], []
    joints = ~character.body.skeleton.end_sites
    for _ in range(FRAMES):
        pose = character.step(DT, tuple(stick()[0]))
        moments.append((copy.deepcopy(character.plan), float(character.state.clock)))
        errors.append(np.linalg.norm(poser.positions(*moments[-1]) - pose.positions, axis=1)[joints].max())
    replay = itertools.cycle(moments)
    return best_seconds(lambda: poser.positions(*next(replay)), calls=FRAMES), float(np.median(errors))


def controller_step(family: Family, hold: int) -> float:
    character, stick = Controller(family), _sticks(1, hold)
    sticks = itertools.cycle([tuple(stick()[0].tolist()) for _ in range(FRAMES)])
    return best_seconds(lambda: character.step(DT, next(sticks)), repeats=25, calls=FRAMES)


def crowd_step(family: Family) -> float:
    crowd, sticks = Crowd(family, np.zeros((CROWD, 2))), _sticks(CROWD, 90)
    for frame in range(60):  # set off at different times, as a crowd does
        crowd.step(DT, sticks() * (np.arange(CROWD) % 60 <= frame)[:, None])
    return best_seconds(lambda: crowd.step(DT, sticks()), calls=90) / CROWD


def warm_aim(family: Family) -> float:
    """Following a target that circles at about walking pace."""
    aim, hand = Aim(family, "RightHand"), family.joint_names.index("RightHand")
    time, phases = 0.6 * family.duration((0, 0, 0, 0)), 2 * np.pi * np.arange(FRAMES) / (FRAMES / 3)
    path = [
        family.pose(0.6 * np.sin(phase + np.arange(4)), time).positions[hand].tolist() for phase in phases
    ]
    targets = itertools.cycle(path)
    seconds = best_seconds(lambda: aim.at(next(targets), time), calls=FRAMES)
    assert max(aim.at(target, time).miss for target in path) < 1e-3
    return seconds


def main() -> None:
    family, solved = Family.default(), load_family(PATH)
    (baseline, error), step, each = numpy_step(), controller_step(family, 90), crowd_step(family)
    restless, aim = controller_step(family, 1), warm_aim(family)
    trajectory = blend(solved.grid, (0.3, 0.5, -0.4, 0.2))
    export = best_seconds(lambda: to_motion(solved.body, trajectory, 120))
    print(f"The bundled character, {len(family.joint_names)} joints; a new direction every 1.5 s.\n")
    rows = [
        ("NumPy step (no planning)", baseline, f"{1000 * error:.1f} mm from the kernel's pose", ""),
        ("`Controller.step`", step, f"{baseline / step:.0f} times faster", "5 times"),
        ("the same, a new stick every frame", restless, f"{baseline / restless:.0f} times faster", ""),
        (f"`Crowd.step`, each of {CROWD}", each, f"1/{baseline / each:.0f} of the NumPy step", "1/25"),
        ("`Aim.at`, warm, 4 parameters", aim, f"{aim / step:.1f} controller steps", "20 steps"),
        (f"a {trajectory.times[-1]:.1f} s blend played at 120 fps", export, "", ""),
    ]
    print_table(("", "µs", "", "target"), [(name, f"{1e6 * t:.1f}", *rest) for name, t, *rest in rows])


if __name__ == "__main__":
    main()
