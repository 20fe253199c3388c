"""Somersaults: solve times beside SLSQP's, accuracy, the heavy thighs, and the captured backflip."""

import time
from functools import partial

import numpy as np

from benchmarks.baselines.slsqp_flight import Slsqp
from benchmarks.measure import best_seconds, print_table, shared_file
from precompute.io.formats.reading import ReadOptions
from precompute.jumps.clip import load_clip
from precompute.tools.flight.bodies import build_body, read_physique
from precompute.tools.flight.capture import captured_flight, closeness
from precompute.tools.flight.loads import find_joint
from precompute.tools.flight.tricks import SKILLS, read_trick
from solver.flight.optimise import Solution, set_up, solve_flight

_PAPER = dict(zip(SKILLS, (2.96, 17.4, 27.5, 46.0, 44.9, 29.0, 82.4), strict=True))
_PAPER_SIZED = 0.15  # of our knots: about as many unknowns as the paper's 264


def solved(skill: str, body_name: str = "paper") -> Solution:
    body = build_body(read_physique(body_name))
    return solve_flight(body, read_trick(skill).key_poses(body))


def skills() -> None:
    rows = []
    for skill in (*SKILLS, "dive"):
        before, after, iterations, keys = solution = solved(skill)
        counts, misses = after.turns().counts, solution.key_misses()
        seconds = best_seconds(partial(solve_flight, after.body, keys), repeats=2)
        forces = f"{before.mean_force():.1f}", f"{after.mean_force():.3f}", _PAPER.get(skill, "")
        rows.append(
            (
                skill,
                len(keys.times),
                f"{counts[0]:+.2f}, {counts[1]:.2f}",
                *forces,
                f"{misses[0]:.3f}, {misses[1]:.3f}",
                iterations,
                f"{seconds:.2f}",
            )
        )
    print_table(
        (
            "Skill",
            "Keys",
            "Somersaults, twists",
            "Mean force before",
            "After",
            "Paper",
            "Key miss: quaternion, m",
            "Iterations",
            "Seconds",
        ),
        rows,
    )


def against_slsqp() -> None:
    _, ours, iterations, keys = solved("back-layout")
    our_seconds = best_seconds(partial(solve_flight, ours.body, keys), repeats=3)
    rows = [
        (
            "Ours",
            Slsqp(set_up(ours.body, keys)).size,
            iterations,
            f"{ours.mean_force():.3f}",
            f"{our_seconds:.2f}",
            "1",
        )
    ]
    for label, detail in (("SLSQP, the paper's size", _PAPER_SIZED), ("SLSQP, a third of our knots", 1 / 3)):
        baseline, start = Slsqp(set_up(ours.body, keys, detail)), time.perf_counter()
        flight, iterations = baseline.solve()
        seconds = time.perf_counter() - start
        rows.append(
            (
                label,
                baseline.size,
                iterations,
                f"{flight.mean_force():.3f}",
                f"{seconds:.2f}",
                f"{seconds / our_seconds:.0f}",
            )
        )
    print_table(("back-layout", "Unknowns", "Iterations", "Mean force", "Seconds", "Times ours"), rows)


def heavy_thighs() -> None:
    flights, rows = [solved("rudi-out", name).after for name in ("paper", "heavy-thighs")], []
    for name in ("right_hip", "right_shoulder"):
        joint = find_joint(flights[0].body, name)
        loads = np.array([flight.loads(flight.fine_times()) for flight in flights])[..., joint, :]
        sizes = np.sqrt(np.square(loads).sum(-1).mean(-1))
        for kind, (usual, heavy) in zip(("force, N", "torque, N m"), sizes.T, strict=True):
            rows.append((f"{name} {kind}", f"{usual:.1f}", f"{heavy:.1f}", f"{heavy / usual - 1:+.0%}"))
    print_table(("RMS in rudi-out", "Paper's body", "Thighs 50% heavier", "Change"), rows)


def backflip() -> None:
    clip, rows = load_clip(shared_file("data/cmu/88_01.bvh"), None, ReadOptions(fps=60)), []
    clip, _, keys = captured_flight(clip, 8, trust_rate=True)
    before, after, *_ = solve_flight(clip.body, keys)
    for label, flight in (("Plain interpolation", before), ("Simulated", after)):
        errors = (f"{1000 * error:.1f}" for error in closeness(flight.motion(60), clip))
        rows.append((label, *errors, f"{flight.mean_force():.1f}"))
    print_table(("88_01, 8 keys", "From the capture, mm", "About the centre of mass, mm", "Mean force"), rows)


if __name__ == "__main__":
    skills()
    against_slsqp()
    heavy_thighs()
    backflip()
