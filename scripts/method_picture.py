"""Draw the picture of a jump's stages for docs/method.md: python -m scripts.method_picture"""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from precompute.jumps.recipe import Recipe
from solver.body.body import Body
from solver.body.momentum import GRAVITY
from solver.body.trajectory import Trajectory
from solver.control.family.channels import track_of
from solver.control.pose.playback import poses_at
from solver.control.pose.rig import rig_of
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit

_PICTURE = Path(__file__).parents[1] / "docs" / "images" / "jump-stages.png"
_EDIT = Edit(moves={1: (0, 0, 0.9), 2: (0, 0, 1.8)})
_GROUND = "#c77700"
_AIR = "#1f78b4"
_INK = "#222222"
_FIGURES = 11
_METRES_A_SECOND = 3.0  # figures are spread out along the time axis


def _shade_stages(axes: Axes, path: Trajectory) -> None:
    for first, last in path.stages:
        axes.axvspan(path.times[first], path.times[last], color=_GROUND, alpha=0.1, linewidth=0)


def _draw_figures(axes: Axes, body: Body, path: Trajectory) -> None:
    times = np.linspace(0.06, 0.94, _FIGURES) * path.times[-1]
    poses = poses_at(rig_of(body), track_of(path), times)
    for time, joints in zip(times, poses.positions, strict=True):
        across = time + (joints[:, 2] - np.interp(time, path.times, path.com[:, 2])) / _METRES_A_SECOND
        flying = any(start < time < end for start, end in path.times[path.flights])
        for joint in body.skeleton.subtree(body.humanoid.hips)[1:]:
            bone = [body.skeleton.parents[joint], joint]
            axes.plot(across[bone], joints[bone, 1], color=_AIR if flying else _GROUND, linewidth=1.6)
    axes.plot(path.times, path.com[:, 1], ".-", color=_INK, linewidth=0.8, markersize=3)
    axes.axhline(0, color=_INK, linewidth=0.8)
    for name, spans, colour in (("ground stage", path.stages, _GROUND), ("flight", path.flights, _AIR)):
        for number, nodes in enumerate(spans):
            axes.text(path.times[nodes].mean(), 2.25, f"{name} {number}", color=colour, ha="center")
    axes.set(ylim=(-0.05, 2.45), ylabel="height, m")


def main() -> None:
    recipe = Recipe()
    seed = recipe.seed(recipe.jumps())
    path = solve_edit(seed, _EDIT).trajectory
    pushes = np.diff(path.com_velocity, axis=0) / np.diff(path.times)[:, None] / GRAVITY + (0, 1, 0)
    figure = Figure(figsize=(10, 6), layout="constrained")
    poses, momentum, force = figure.subplots(3, sharex=True, height_ratios=(3, 1.2, 1.2))
    _draw_figures(poses, seed.body, path)
    for column, name, colour in ((1, "up", _INK), (2, "forwards", _AIR)):
        momentum.plot(path.times, path.com_velocity[:, column], color=colour, label=name)
        force.stairs(pushes[:, column], path.times, baseline=None, color=colour, linewidth=1.5)
    momentum.set(ylabel="momentum,\nm/s per kg")
    momentum.legend(loc="lower right", ncols=2, frameon=False)
    force.set(ylabel="ground force,\nbody weights", xlabel="seconds", xlim=(0, path.times[-1]))
    for axes in (poses, momentum, force):
        _shade_stages(axes, path)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(_PICTURE, dpi=100)


if __name__ == "__main__":
    main()
