"""The report of `hangtime keyframes`: the key poses, the error in time, and every method compared."""

from pathlib import Path
from typing import Any

import numpy as np

from precompute.commands.reports.figure import FAINT, MUTED, SERIES, log_scale, report
from precompute.tools.keyframes.source import Source
from solver.body.arrays import Floats
from solver.keyframes.extract import Extractor
from solver.keyframes.keys import Keys, even_frames
from solver.keyframes.methods import METHODS

_RATES = (0.02, 0.05, 0.1, 0.2)
_MOST_POSES, _MOST_FRAMES = 16, 2000
_FLOOR = 1e-3  # millimetres; a logarithmic axis has no zero
_COLOURS = dict(zip(METHODS, (SERIES[0], SERIES[-1], *SERIES[1:5]), strict=True))


def draw_report(path: Path, source: Source, keys: Keys, method: str) -> None:
    title = f"{source.path.name}: {len(keys)} keys of {keys.length} frames, method {method}"
    with report(path, title, (12, 8.5)) as figure:
        rows: Any = [["poses", "poses"], ["time", "time"], ["mean", "worst"]]
        axes = figure.subplot_mosaic(rows, height_ratios=(1.1, 0.8, 1.5))
        errors = 1e3 * keys.errors(source.motion)
        _draw_poses(axes["poses"], source, keys)
        _draw_timeline(axes["time"], source, keys, errors)
        _draw_methods(axes["mean"], axes["worst"], source)
        for name, error in (("mean", errors.mean()), ("worst", errors.max())):
            here = (100 * len(keys) / keys.length, max(error, _FLOOR))
            axes[name].plot(*here, "k*", markersize=12, label="this result")
        figure.legend(*axes["mean"].get_legend_handles_labels(), loc="outside lower center", ncols=7)


def _draw_poses(axes: Any, source: Source, keys: Keys) -> None:
    shown = even_frames(len(keys), min(len(keys), _MOST_POSES))
    joints = keys.poses.world()[0][shown]
    flat = joints @ _view(joints)
    flat[..., 0] -= (flat[..., 0].max(1) + flat[..., 0].min(1))[:, None] / 2
    widths = np.ptp(flat[..., 0], axis=1) + 0.12 * (np.ptp(flat[..., 1]) or 1.0)
    centres, parents = np.cumsum(widths) - widths / 2, keys.poses.skeleton.parents
    loose = not parents[1:].any()  # bare markers hang from one point, and have no bones to draw
    for pose, centre in zip(flat, centres, strict=True):
        pose = pose + np.array([centre, 0.0])
        if not loose:
            axes.plot(*np.stack([pose[1:], pose[parents[1:]]]).transpose(2, 0, 1), color=SERIES[0], lw=1.4)
        axes.plot(*pose.T, ".", color=SERIES[0], markersize=4 if loose else 2)
    axes.set_xticks(centres, [str(frame) for frame in keys.frames[shown] + source.first_frame])
    some = f"{len(shown)} of the key poses" if len(shown) < len(keys) else "Key poses"
    axes.set(title=f"{some}, by frame", yticks=[])
    axes.set_aspect("equal", adjustable="datalim")
    axes.spines["left"].set_visible(False)
    axes.grid(False)


def _view(joints: Floats) -> Floats:
    """(3, 2): across and up, seen from the side from which the poses differ most."""
    shapes = joints - joints.mean(1, keepdims=True)
    changes = (shapes - 0.9 * shapes.mean(0)).reshape(-1, 3)[:, ::2]
    x, z = np.linalg.eigh(changes.T @ changes)[1][:, -1]
    return np.array([[x, 0.0], [0.0, 1.0], [z, 0.0]])


def _draw_timeline(axes: Any, source: Source, keys: Keys, errors: Floats) -> None:
    frames = source.first_frame + np.arange(keys.length)
    axes.vlines(frames[keys.frames], 0, 1, transform=axes.get_xaxis_transform(), color=FAINT, zorder=0)
    axes.plot(frames, errors.max(1), color=MUTED, lw=1.2, label="worst joint")
    axes.plot(frames, errors.mean(1), color=SERIES[0], label="mean")
    axes.set(title="Error, mm, with a line at each key", xlabel="frame", ylim=(0, None))
    axes.grid(False)
    axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.95))


def _draw_methods(mean_axes: Any, worst_axes: Any, source: Source) -> None:
    motion = source.motion[:_MOST_FRAMES]
    for method, colour in _COLOURS.items():
        results = [Extractor(motion, method).by_rate(rate) for rate in _RATES]
        rates = [100 * len(keys) / keys.length for keys in results]
        errors = np.maximum([1e3 * keys.errors(motion) for keys in results], _FLOOR)
        mean_axes.plot(rates, errors.mean((1, 2)), "o-", color=colour, markersize=4, label=method)
        worst_axes.plot(rates, errors.max((1, 2)), "o-", color=colour, markersize=4)
    part = f", first {_MOST_FRAMES} frames" if len(source.motion) > _MOST_FRAMES else ""
    for axes, name in ((mean_axes, "Mean"), (worst_axes, "Worst")):
        axes.set(title=f"{name} error, mm{part}", xlabel="keys, % of the frames")
        log_scale(axes.xaxis)
        log_scale(axes.yaxis)
