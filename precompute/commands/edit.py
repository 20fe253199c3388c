"""Move, turn or raise a jump, and re-solve it so that it obeys physics."""

import argparse
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

from precompute.commands.clip_options import CLIP_FORMATS
from precompute.commands.options import add_json, add_output, print_result
from precompute.commands.recipe_options import add_recipe_arguments, recipe_from
from precompute.io.notes import note
from precompute.io.output import check_destinations

if TYPE_CHECKING:
    from solver.spacetime.edit import Edit
    from solver.spacetime.solution import Solution

EXAMPLE = "hangtime edit hop --move 2:0.6,0,0.4 --turn 2:90 -o turned.bvh"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "clip", type=Path, metavar="CLIP", help=f"a capture ({CLIP_FORMATS}), a recipe, or `hop`"
    )
    add_output(parser, ".bvh or .glb")
    parser.add_argument(
        "--report", type=Path, metavar="PLOT.png", help="plot the momentum and the ground force"
    )
    add_json(parser)
    add_recipe_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from precompute.commands.reports.edit import write_edit_report
    from precompute.commands.reports.figure import check_report_path
    from precompute.io.formats.motion_files import check_writable, write_motion
    from solver.control.pose.playback import to_motion
    from solver.spacetime.solution import solve_edit
    from solver.spacetime.warm_up import load_kernels

    check_writable(args.output)
    if args.report:
        check_report_path(args.report)
    recipe = recipe_from(args, args.clip)
    check_destinations([args.output, args.report], [recipe.clip])
    jumps = recipe.jumps()
    for sentence in jumps.notes:
        note(sentence)
    seed, fps = recipe.seed(jumps), jumps.clip.motion.fps
    load_kernels(seed, note)
    start = time.perf_counter()
    solution = solve_edit(seed, recipe.edit)
    motion = to_motion(seed.body, solution.trajectory, fps) if solution.converged else None
    facts = _facts(solution, recipe.edit, time.perf_counter() - start)
    if motion is None:
        print_result(args, facts, _summary(solution))
        solution.check()
        return
    write_motion(args.output, motion)
    if args.report:
        write_edit_report(args.report, jumps.clip.path.name, seed, solution)
    for warning in solution.demands.warnings(seed.stages):
        note(f"Warning: {warning}")
    done = f"Wrote {args.output}: {len(motion)} frames, solved in {1000 * facts['solve_seconds']:.0f} ms."
    print_result(args, {**facts, "frames": len(motion), "fps": fps}, [done, *_summary(solution)])


def _facts(solution: "Solution", edit: "Edit", seconds: float) -> dict[str, Any]:
    demands, gravities = solution.demands, solution.trajectory.gravity.tolist()
    return {
        "converged": solution.converged,
        "iterations": solution.iterations,
        "solve_seconds": seconds,
        "objective": solution.objective,
        "residuals": {residual.name: residual.value for residual in solution.residuals},
        "friction": float(demands.friction.max()),
        "peak_force": float(demands.force.max()),
        "gravity": gravities[min(edit.apexes, default=0)],
        "flight_gravities": gravities,
        "warnings": demands.warnings(solution.guess.stages),
    }


def _summary(solution: "Solution") -> list[str]:
    demands, gravities = solution.demands, dict.fromkeys(f"{g:.3f}" for g in solution.trajectory.gravity)
    return [
        f"  iterations        {solution.iterations}",
        f"  peak force        {demands.force.max():.1f} body weights",
        f"  friction needed   {demands.friction.max():.2f}",
        f"  gravity           {', '.join(gravities)} m/s²",
        "Worst residuals:",
        *(f"  {residual.name:18}{residual.value:.1e} {residual.unit}" for residual in solution.residuals),
    ]
