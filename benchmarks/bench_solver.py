"""The jump solver beside IPOPT and Crocoddyl, a whole chain family, and growth with a clip's length."""

import importlib.util
import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.jump_clips import REFERENCE, REFERENCE_EDIT
from benchmarks.measure import best_seconds, in_turns, print_table, shared_file
from solver.control.pose.playback import to_motion
from solver.spacetime.clip.seed import Seed
from solver.spacetime.edit import Edit, first_guess
from solver.spacetime.families.cycle import find_cycle
from solver.spacetime.families.hop_seeds import hop_seed, standing_pose
from solver.spacetime.problem import Problem
from solver.spacetime.solution import solve_edit
from solver.spacetime.sqp import minimise
from solver.spacetime.terms.terms import FIRST_ANGLE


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


def chain(clip: Path) -> None:
    """Call this while the process is small: a child starts as a copy of it."""
    megabytes: list[float] = []
    seconds = best_seconds(lambda: megabytes.append(chain_process(clip)), repeats=3)
    print(f"The whole `precompute --family chain` process: {seconds:.2f} s and {megabytes[-1]:.0f} MB.\n")


def whole_edit(seed: Seed, fps: float) -> None:
    to_motion(seed.body, solve_edit(seed, REFERENCE_EDIT).trajectory, fps)


def against_ipopt(seed: Seed, fps: float) -> None:
    from benchmarks.baselines.ipopt_kernels import with_our_kernels
    from benchmarks.baselines.ipopt_problem import Restated

    problem = Problem(*first_guess(seed, REFERENCE_EDIT))
    ours = minimise(problem.rows, problem.start)
    restated = Restated(problem)
    difference = np.abs(restated.values(ours.x) - ours.values).max()
    print(f"CasADi's rows differ from ours by at most {difference:.0e}.\n")
    usual = restated.ipopt()
    fastest = with_our_kernels(problem)
    result = ours.objective, ours.iterations
    entries: list[tuple[str, Callable[[], object], tuple[float, int]]] = [
        ("IPOPT, with CasADi's derivatives", usual.solve, usual.solve()),
        ("IPOPT, with our compiled derivatives", fastest.solve, fastest.solve()),
        ("Ours, the stated problem", partial(minimise, problem.rows, problem.start), result),
        ("Ours, from the prepared clip to the 120 fps motion", partial(whole_edit, seed, fps), result),
    ]
    best = in_turns([work for _, work, _ in entries], rounds=25).min(axis=0)
    print_table(
        ["Reference edit", "ms", "Times our whole edit", "Objective", "Iterations"],
        [
            [name, f"{1000 * seconds:.1f}", f"{seconds / best[-1]:.3g}", f"{objective:.4f}", iterations]
            for (name, _, (objective, iterations)), seconds in zip(entries, best, strict=True)
        ],
    )


def against_crocoddyl(seed: Seed) -> None:
    if not importlib.util.find_spec("crocoddyl"):
        print("Skipped: Crocoddyl has no wheel for this system.")
        return
    from benchmarks.baselines.crocoddyl_jump import quickest

    problem = Problem(*first_guess(seed, REFERENCE_EDIT))
    ours = partial(minimise, problem.rows, problem.start)
    steps = ours().iterations
    jumps = {robot: quickest(robot) for robot in ("talos_legs", "talos")}
    works: list[Callable[[], object]] = [ours]
    for jump in jumps.values():
        works += [partial(jump.solve, jump.enough), jump.solve]
    own, *theirs = 1000 * in_turns(works, rounds=5).min(axis=0)
    freedoms = FIRST_ANGLE + problem.layout.freedoms
    rows = [["Ours", freedoms, len(problem.layout.nodes), f"{own / steps:.2f}", f"{own:.1f} ({steps})", ""]]
    for (robot, jump), (near, whole) in zip(jumps.items(), np.reshape(theirs, (-1, 2)), strict=True):
        each = whole / jump.iterations
        rows.append(
            [
                f"Crocoddyl, {robot} ({jump.settings})",
                jump.freedoms,
                jump.nodes,
                f"{each:.1f}, {each * steps / own:.1f} times ours",
                f"{near:.0f} ({jump.enough}), {near / own:.0f} times ours",
                f"{whole:.0f} ({jump.iterations})",
            ]
        )
    print_table(
        ["", "Freedoms", "Nodes", "ms an iteration", "ms to 0.1% (iterations)", "To its own rule"], rows
    )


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
    chain(recipe.clip)
    jumps = recipe.jumps()
    seed = recipe.seed(jumps)
    growth(seed)
    against_ipopt(seed, jumps.clip.motion.fps)
    against_crocoddyl(seed)


if __name__ == "__main__":
    main()
