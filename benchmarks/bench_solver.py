"""The jump solver beside IPOPT on one problem, a whole chain family, and growth with a clip's length."""

import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from benchmarks.jump_clips import REFERENCE, REFERENCE_EDIT
from benchmarks.measure import best_seconds, print_table, shared_file
from solver.control.playback import to_motion
from solver.spacetime.cycle import find_cycle
from solver.spacetime.edit import Edit, first_guess
from solver.spacetime.hop_seeds import hop_seed, standing_pose
from solver.spacetime.problem import Problem
from solver.spacetime.seed import Seed
from solver.spacetime.solution import solve_edit
from solver.spacetime.sqp import minimise


def chain_process(clip: Path) -> tuple[float, float]:
    """Seconds and megabytes of the whole command, with its kernels cached."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "hangtime", "precompute", str(clip), "--frames", "121:345"]
        command += ["--family", "chain", "-o", f"{folder}/chain.npz"]
        seconds = best_seconds(lambda: subprocess.run(command, check=True, capture_output=True), repeats=3)
    return seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024


def against_ipopt(seed: Seed, fps: float, chain: tuple[float, float]) -> None:
    from benchmarks.ipopt_problem import Ipopt

    problem = Problem(*first_guess(seed, REFERENCE_EDIT))
    ours, start = minimise(problem.rows, problem.start), time.perf_counter()
    ipopt = Ipopt(problem)
    print(f"Building CasADi's derivatives took {time.perf_counter() - start:.0f} s, which is not counted.")
    difference = np.abs(ipopt.rows(ours.x).full().ravel() - ours.values).max()
    print(f"Its rows differ from ours by at most {difference:.0e}.\n")
    (objective, iterations), baseline = ipopt.solve(), best_seconds(ipopt.solve, repeats=3)
    alone = best_seconds(lambda: minimise(problem.rows, problem.start), repeats=25)
    whole = best_seconds(
        lambda: to_motion(seed.body, solve_edit(seed, REFERENCE_EDIT).trajectory, fps), repeats=25
    )
    rows = [
        ("IPOPT, the stated problem", baseline, f"{objective:.4f}", iterations),
        ("Ours, the stated problem", alone, f"{ours.objective:.4f}", ours.iterations),
        ("Ours, prepared clip to 120 fps motion", whole, f"{ours.objective:.4f}", ours.iterations),
        (f"Whole chain process, {chain[1]:.0f} MB", chain[0], "", ""),
    ]
    print_table(
        ["Reference edit", "ms", "Times faster than IPOPT", "Objective", "Iterations"],
        [
            [name, f"{1000 * seconds:.1f}", f"{baseline / seconds:.3g}", *rest]
            for name, seconds, *rest in rows
        ],
    )


def growth(seed: Seed) -> None:
    """The clip's own hop, repeated, zigzagging."""
    rows, cycle, standing = [], find_cycle(seed), standing_pose(seed)
    for jumps in (2, 30):
        hops = hop_seed(seed.body, cycle, standing, jumps, seed.gravity[0])
        edit = Edit(moves={k: (0.3 * (k % 2), 0, 0.4 * k) for k in range(jumps + 1)})
        tracemalloc.start()
        iterations = solve_edit(hops, edit).iterations
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        problem = Problem(*first_guess(hops, edit))
        seconds = best_seconds(lambda: minimise(problem.rows, problem.start))  # noqa: B023
        rows.append([len(hops.gravity), 1000 * seconds / iterations, memory / 1e6])
    table = [*rows, np.divide(rows[1], rows[0])]
    print_table(
        ["Clip", "Nodes", "ms an iteration", "Solver's memory, MB"],
        [
            [name, *(f"{value:.3g}" for value in row)]
            for name, row in zip(("short", "long", "ratio"), table, strict=True)
        ],
    )


def main() -> None:
    recipe = REFERENCE.recipe(shared_file("."))
    chain = chain_process(recipe.clip)  # first, while this process is small: a child starts as a copy of it
    jumps = recipe.jumps()
    seed = recipe.seed(jumps)
    growth(seed)
    against_ipopt(seed, jumps.clip.motion.fps, chain)


if __name__ == "__main__":
    main()
