"""The base of every report: one house style, no display, and an atomic save."""

import io
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from precompute.io.output import replacing
from solver.body.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

EXTENSIONS = (".png", ".svg", ".pdf")
INK, MUTED, FAINT = "#1d2433", "#7b8496", "#e4e7ee"
SERIES = ("#1f6fd6", "#e4572e", "#17a07a", "#e0a100", "#8a5cd0", "#c9458f", MUTED)
"""Ours is drawn in the first colour, and a baseline in the last."""

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a joint or a file may be called "$x$"
    "font.size": 9.5,
    "text.color": INK,
    "figure.titlesize": 13,
    "figure.titleweight": "bold",
    "axes.titlesize": 10.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": FAINT,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "lines.linewidth": 1.8,
    "lines.solid_capstyle": "round",
    "legend.frameon": False,
    "svg.fonttype": "none",
}


def check_report_path(path: Path) -> None:
    """Call this before the work, so that a wrong name costs no time."""
    if path.suffix.lower() not in EXTENSIONS:
        raise InputError(f"Cannot write the report {path}: its name must end in {', '.join(EXTENSIONS)}.")


@contextmanager
def report(path: Path, title: str, size: tuple[float, float] = (11.0, 7.0)) -> Iterator["Figure"]:
    """Yields an empty figure, `size` inches, which is saved to `path` if the block succeeds."""
    check_report_path(path)
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it talks about its font cache and its folders
    from matplotlib import style
    from matplotlib.figure import Figure
    from matplotlib.rcsetup import cycler

    colours = {"axes.prop_cycle": cycler(color=SERIES)}
    with style.context(["default", _STYLE | colours]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # names in scripts that the font lacks
        warnings.filterwarnings("ignore", "Attempting to set identical")  # a curve that is flat
        figure = Figure(figsize=size, dpi=110, layout="constrained")
        figure.suptitle(title, x=0.01, horizontalalignment="left")
        yield figure
        drawn = io.BytesIO()  # on a full disk, matplotlib's PDF writer fails again as it clears up
        figure.savefig(drawn, format=path.suffix.lower()[1:])
        with replacing(path) as temporary:
            temporary.write_bytes(drawn.getvalue())


def log_scale(axis: Any) -> None:
    """Make `axes.xaxis` or `axes.yaxis` logarithmic, with plain numbers: the usual labels need mathtext."""
    from matplotlib import ticker

    axis.axes.set(**{f"{axis.axis_name}scale": "log"})
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(ticker.NullFormatter())
