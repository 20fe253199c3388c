"""Every listed jump through twelve edits, with one set of weights: how many converge and pass the audit."""

from collections import defaultdict

import numpy as np

from benchmarks.jump_clips import CLIPS, audit_motion, sweep_edits
from benchmarks.measure import print_table, shared_file
from solver.body.errors import SolveError
from solver.control.pose.playback import to_motion
from solver.spacetime.solution import solve_edit


def main() -> None:
    shared, results, failures = shared_file("."), defaultdict(list), defaultdict(list)
    for clip in CLIPS:
        recipe = clip.recipe(shared)
        jumps = recipe.jumps()
        seed = recipe.seed(jumps)
        for name, edit in sweep_edits(len(seed.stages) - 1).items():
            solution = solve_edit(seed, edit)
            try:
                solution.check()
                motion = to_motion(seed.body, solution.trajectory, jumps.clip.motion.fps)
                broken = audit_motion(shared, motion, clearance=clip.clearance)["broken"]
            except SolveError as error:
                broken = [str(error)]
            results[clip.kind].append((solution.converged, not broken, solution.iterations))
            if broken:
                failures[clip.name, ", ".join(broken)].append(name)
    print_table(
        ["Jumps", "Edits", "Converged", "Pass the audit", "Iterations, median / most"],
        [
            [kind, len(rows), *rows[:, :2].sum(0), f"{np.median(rows[:, 2]):.0f} / {rows[:, 2].max()}"]
            for kind, rows in ((kind, np.array(rows)) for kind, rows in results.items())
        ],
    )
    print_table(["Clip", "Fails on", "Edits"], [[*key, "; ".join(names)] for key, names in failures.items()])


if __name__ == "__main__":
    main()
