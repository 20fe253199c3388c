"""The jump solver beside IPOPT on one problem, a whole chain family, and growth with a clip's length."""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.jump_clips import REFERENCE, REFERENCE_EDIT
from benchmarks.measure import in_turns, print_table, shared_file
from solver.control.pose.playback import to_motion
from solver.spacetime.clip.seed import Seed
from solver.spacetime.edit import Edit, first_guess
from solver.spacetime.families.cycle import find_cycle
from solver.spacetime.families.hop_seeds import hop_seed, standing_pose
from solver.spacetime.problem import Problem
from solver.spacetime.solution import solve_edit
from solver.spacetime.sqp import minimise


def chain_process(clip: Path) -> float:
    """Runs the whole command, and returns its peak megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "hangtime", "precompute", str(clip), "--frames", "121:345"]
        command += ["--family", "chain", "-o", f"{folder}/chain.npz"]
        usual = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # an install has its bytecode cached
        child = subprocess.Popen(command, env=usual, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return usage.ru_maxrss / 1024


def chain_megabytes(clip: Path) -> float:
    """Call this while the process is small: a child starts as a copy of it."""
    chain_process(clip)  # may compile
    return chain_process(clip)


def against_ipopt(clip: Path, seed: Seed, fps: float, megabytes: float) -> None:
    from benchmarks.ipopt_problem import Ipopt

    problem = Problem(*first_guess(seed, REFERENCE_EDIT))
    ours, start = minimise(problem.rows, problem.start), time.perf_counter()
    ipopt = Ipopt(problem)
    print(f"Building CasADi's derivatives took {time.perf_counter() - start:.0f} s, which is not counted.")
    difference = np.abs(ipopt.rows(ours.x).full().ravel() - ours.values).max()
    print(f"Its rows differ from ours by at most {difference:.0e}.\n")
    objective, iterations = ipopt.solve()
    stated = partial(minimise, problem.rows, problem.start)

    def edit() -> None:
        to_motion(seed.body, solve_edit(seed, REFERENCE_EDIT).trajectory, fps)

    works: list[Callable[[], object]] = [ipopt.solve, partial(chain_process, clip), *(4 * (stated, edit))]
    seconds = in_turns(works, rounds=9)
    baseline, chain = seconds[:, :2].min(axis=0)
    alone, whole = seconds[:, 2::2].min(), seconds[:, 3::2].min()
    rows = [
        ("IPOPT, the stated problem", baseline, f"{objective:.4f}", iterations),
        ("Ours, the stated problem", alone, f"{ours.objective:.4f}", ours.iterations),
        ("Ours, prepared clip to 120 fps motion", whole, f"{ours.objective:.4f}", ours.iterations),
        (f"Whole chain process, {megabytes:.0f} MB", chain, "", ""),
    ]
    print_table(
        ["Reference edit", "ms", "Times faster than IPOPT", "Objective", "Iterations"],
        [[name, f"{1000 * best:.1f}", f"{baseline / best:.3g}", *rest] for name, best, *rest in rows],
    )
    ratios = ", ".join(f"{ratio:.2f}" for ratio in np.sort(seconds[:, 0] / seconds[:, 1]))
    print(f"IPOPT's time over the chain's, pair by pair: {ratios}.")


def growth(seed: Seed) -> None:
    """The clip's own hop, repeated, zigzagging."""
    sizes, solves, cycle, standing = [], [], find_cycle(seed), standing_pose(seed)
    for jumps in (2, 30):
        hops = hop_seed(seed.body, cycle, standing, jumps, seed.gravity[0])
        edit = Edit(moves={k: (0.3 * (k % 2), 0, 0.4 * k) for k in range(jumps + 1)})
        tracemalloc.start()
        iterations = solve_edit(hops, edit).iterations
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        problem = Problem(*first_guess(hops, edit))
        sizes.append((len(hops.gravity), iterations, memory / 1e6))
        solves.append(partial(minimise, problem.rows, problem.start))
    nodes, counts, megabytes = np.transpose(sizes)
    # Ten short solves last as long as one long one, so that neither slips between the machine's busy spells.
    timings = in_turns(solves[:1] * 10 + solves[1:], rounds=25)
    seconds = np.median([timings[:, :10].mean(axis=1), timings[:, 10]], axis=1)
    rows = np.c_[nodes, 1000 * seconds / counts, megabytes]
    table = [*rows, rows[1] / rows[0]]
    print_table(
        ["Clip", "Nodes", "ms an iteration", "Solver's memory, MB"],
        [
            [name, *(f"{value:.3g}" for value in row)]
            for name, row in zip(("short", "long", "ratio"), table, strict=True)
        ],
    )


def main() -> None:
    recipe = REFERENCE.recipe(shared_file("."))
    megabytes = chain_megabytes(recipe.clip)
    jumps = recipe.jumps()
    seed = recipe.seed(jumps)
    growth(seed)
    against_ipopt(recipe.clip, seed, jumps.clip.motion.fps, megabytes)


if __name__ == "__main__":
    main()
