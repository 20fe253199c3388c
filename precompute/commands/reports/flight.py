"""The force analysis of a flight, for one body or two side by side."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from precompute.commands.reports.figure import FAINT, MUTED, SERIES, report
from solver.body.arrays import Floats
from solver.flight.optimise import Solution


def flight_report(path: Path, title: str, solutions: Mapping[str, Solution], joints: Sequence[int]) -> None:
    """A column for each named body. Rows share their scales, so that the columns compare."""
    heights = [1.0, 0.5, *[1.0] * (2 * len(joints))]
    with report(path, title, (4.5 + 4.0 * len(solutions), 0.6 + 1.75 * sum(heights))) as figure:
        grid = figure.subplots(
            len(heights), len(solutions), sharex=True, sharey="row", squeeze=False, height_ratios=heights
        )
        for column, (name, solution) in zip(grid.T, solutions.items(), strict=True):
            _root_residual(column[0], name, solution)
            _key_times(column[1], solution)
            times, names = solution.after.fine_times(), solution.after.body.skeleton.names
            loads = solution.after.loads(times)
            for joint, pair in zip(joints, column[2:].reshape(-1, 2), strict=True):
                _joint_loads(pair, names[joint], times, [each[:, joint] for each in loads])
            column[-1].set_xlabel("seconds")


def _root_residual(axes: Any, name: str, solution: Solution) -> None:
    for label, flight, colour in (("before", solution.before, MUTED), ("after", solution.after, SERIES[0])):
        times = flight.fine_times()
        size = np.linalg.norm(np.concatenate(flight.loads(times), -1)[:, 0], axis=1)
        axes.plot(times, size, color=colour, label=f"{label}: mean force {flight.mean_force():.3g}")
    axes.set(
        title=f"{name}, {solution.after.body.mass.masses.sum():.1f} kg: residual at the root", ylabel="N m"
    )
    axes.legend(loc="upper right")


def _key_times(axes: Any, solution: Solution) -> None:
    before, after = solution.before.key_times, solution.after.key_times
    axes.plot([before, after], [1, 0], color=FAINT)
    axes.plot(before, np.ones_like(before), "o", color=MUTED)
    axes.plot(after, np.zeros_like(after), "o", color=SERIES[0])
    axes.set(
        title=f"Key times: moved by up to {1000 * np.abs(after - before).max():.0f} ms", ylim=(-0.4, 1.4)
    )
    axes.set_yticks([1, 0], ["before", "after"])


def _joint_loads(pair: Any, name: str, times: Floats, loads: Sequence[Floats]) -> None:
    for axes, values, kind, unit in zip(pair, loads, ("force", "torque"), ("N", "N m"), strict=True):
        axes.plot(times, values, linewidth=1.3, label=["x", "y", "z"])
        axes.set(title=f"{name}: {kind}, peak {np.linalg.norm(values, axis=1).max():.1f} {unit}", ylabel=unit)
    pair[0].legend(loc="upper right", ncols=3)
