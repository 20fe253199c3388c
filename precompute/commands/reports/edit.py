"""The report of an edit: momentum before and after with its splines, and the ground force."""

from pathlib import Path
from typing import Any

import numpy as np

from precompute.commands.reports.figure import FAINT, MUTED, SERIES, report
from solver.spacetime.clip.curve_traces import trace
from solver.spacetime.clip.seed import Seed
from solver.spacetime.solution import Solution
from solver.spacetime.terms.force_terms import HUMAN_PEAK
from solver.spacetime.verdict import FLOOR_FRICTION


def write_edit_report(path: Path, name: str, seed: Seed, solution: Solution) -> None:
    times, demands = solution.trajectory.times, solution.demands
    with report(path, f"{name}: momentum and ground force, per kilogram", (12, 8.5)) as figure:
        grid = figure.subplots(3, 3, sharex=True)
        for component, axes in enumerate(grid[:2].ravel()):
            _draw_momentum(axes, seed, solution, component)
        figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper right", ncols=5)
        panels = (
            ("Vertical force, body weights", demands.force, HUMAN_PEAK, "a person's limit"),
            ("Friction needed", demands.friction, FLOOR_FRICTION, "a floor's limit"),
            ("Centre of pressure outside the soles, m", demands.overhang, None, ""),
        )
        for axes, (title, values, limit, label) in zip(grid[2], panels, strict=True):
            axes.plot(times, values)
            axes.set(title=title, xlabel="seconds; flights are shaded")
            if limit:
                axes.axhline(limit, color=SERIES[1], linewidth=1, linestyle="--")
                axes.annotate(label, (times[0], limit), (0, -11), textcoords="offset points", color=SERIES[1])
        for axes in grid.ravel():
            for takeoff, touchdown in times[solution.trajectory.flights]:
                axes.axvspan(takeoff, touchdown, color=FAINT, alpha=0.7, linewidth=0, zorder=0)


def _draw_momentum(axes: Any, seed: Seed, solution: Solution, component: int) -> None:
    """The clip is drawn on the edit's clock, so that a lengthened flight still lines up."""
    times = solution.trajectory.times
    before, after = (
        trace(seed, seed.curves.controls, component),
        trace(solution.guess, solution.controls, component),
    )
    axes.plot(
        (times[1:] + times[:-1]) / 2,
        seed.momentum[:, component],
        "s",
        color=MUTED,
        markersize=2.5,
        label="clip",
    )
    axes.plot(
        np.interp(before.times, seed.nodes.times, times),
        before.values,
        color=MUTED,
        linewidth=1,
        label="pre-fit",
    )
    axes.plot(after.times, after.values, color=SERIES[0], label="edit")
    axes.plot(after.control_times, after.controls, "o", color=SERIES[1], markersize=3, label="control points")
    along_bottom = {"transform": axes.get_xaxis_transform(), "color": SERIES[2], "markersize": 3.5}
    axes.plot(after.knots, np.full(len(after.knots), 0.02), "^", label="knots", **along_bottom)
    kind, unit = ("Linear", "m/s") if component < 3 else ("Angular", "m²/s")
    axes.set_title(f"{kind} momentum {'XYZ'[component % 3]}, {unit}")
