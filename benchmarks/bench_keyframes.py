"""Keyframes: the paper's experiment, the default method against it, the tolerance, and speed."""

from functools import partial

import numpy as np

from benchmarks.measure import best_seconds, print_table, shared_file
from precompute.io.formats.motion_files import read_motion
from solver.body.motion import Motion
from solver.keyframes.channels import poses_at
from solver.keyframes.extract import Extractor
from solver.keyframes.methods import METHODS

CLIPS = {
    "Stand": "formats/bvh/mixamo_beta_idle",
    "Walk": "cmu/02_01",
    "Cartwheel": "cmu/49_06",
    "Golf": "cmu/golf",
    "Jump": "cmu/13_32",
}
SWEEP = np.linspace(0.03, 0.3, 19)
TOLERANCE = 0.005


def load(name: str) -> Motion:
    """Without frame 0, which is a T-pose in most of these files."""
    return read_motion(shared_file(f"data/{name}.bvh"))[1:]


def errors_mm(motion: Motion, method: str, rate: float) -> tuple[float, float]:
    errors = 1e3 * Extractor(motion, method).by_rate(rate).errors(motion)
    return float(errors.mean()), float(errors.max())


def compare_methods(clips: dict[str, Motion]) -> None:
    print("Mean / worst joint error in mm, and the default's mean as a share of two others'\n")
    rows = []
    for name, motion in clips.items():
        for rate in (0.05, 0.1):
            found = {method: errors_mm(motion, method, rate) for method in METHODS}
            shares = [f"{found['smooth'][0] / found[other][0]:.2f}" for other in ("even", "paper4")]
            rows.append([name, f"{rate:.0%}", *(f"{a:.3g} / {b:.0f}" for a, b in found.values()), *shares])
    print_table(["Clip", "Keys", *METHODS, "÷ even", "÷ paper4"], rows)


def repeat_the_experiment(clips: dict[str, Motion]) -> None:
    print(
        f"Algorithm 4's error over the others', at {len(SWEEP)} key rates from 3% to 30% (geometric mean)\n"
    )
    rows = []
    for name, motion in clips.items():
        curved = np.array([errors_mm(motion, "paper4", rate) for rate in SWEEP])
        row = [name]
        for method in ("paper3", "paper2"):
            ratios = curved / [errors_mm(motion, method, rate) for rate in SWEEP]
            mean, worst = np.exp(np.log(ratios).mean(0))
            row += [f"{mean:.2f} / {worst:.2f}", f"{(ratios[:, 0] < 0.99).sum()} of {len(SWEEP)}"]
        rows.append(row)
    print_table(["Clip", "Mean / worst ÷ paper3", "Better at", "Mean / worst ÷ paper2", "Better at"], rows)


def check_tolerance() -> None:
    paths = sorted(shared_file("data/cmu").glob("*.bvh"))
    shares, worst = [], 0.0
    for path in paths:
        keys = Extractor(motion := read_motion(path)).by_tolerance(TOLERANCE)
        shares.append(len(keys) / len(motion))
        worst = max(worst, float(keys.errors(motion).max()))
    kept = " / ".join(f"{share:.0%}" for share in np.quantile(shares, (0, 0.5, 1)))
    header = ["Whole CMU clips", "Tolerance, mm", "Worst error, mm", "Keys: least / median / most"]
    print_table(header, [[len(paths), f"{1e3 * TOLERANCE:g}", f"{1e3 * worst:.3f}", kept]])


def time_extraction() -> None:
    source = load("cmu/01_01")[:1000]
    there_and_back = np.concatenate([np.arange(1000), np.arange(1000)[::-1]])
    long = poses_at(source, np.tile(there_and_back, 5))
    rows = []
    for label, method, goal, value in (
        ("smooth, 5% of the frames", "smooth", Extractor.by_rate, 0.05),
        ("smooth, within 5 mm", "smooth", Extractor.by_tolerance, TOLERANCE),
        ("paper4, 5% of the frames", "paper4", Extractor.by_rate, 0.05),
    ):
        one = best_seconds(partial(goal, Extractor(source, method), value), 3)
        ten = best_seconds(partial(goal, Extractor(long, method), value), 1)
        rows.append([label, f"{one:.2f}", f"{ten:.2f}", f"{ten / one:.1f}"])
    print_table(["Method", "1,000 frames, s", "10,000 frames, s", "Ratio"], rows)


def main() -> None:
    clips = {name: load(path) for name, path in CLIPS.items()}
    compare_methods(clips)
    repeat_the_experiment(clips)
    check_tolerance()
    time_extraction()


if __name__ == "__main__":
    main()
