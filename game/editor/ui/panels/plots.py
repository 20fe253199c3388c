"""Plots of the edit's momentum, with its splines, and of the ground force."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from imgui_bundle import imgui, implot

from game.editor.editor import Editor
from game.editor.ui import theme, widgets
from game.editor.ui.widgets import Box
from game.render import palette
from game.render.palette import Colour, faded
from solver.body.arrays import Floats, dense
from solver.spacetime.terms.force_terms import HUMAN_PEAK
from solver.spacetime.verdict import FLOOR_FRICTION

HEIGHT = 142
_SPLINE, _CONTROL, _KNOT, _FRICTION = palette.SKY, palette.GOLD, palette.PINK, palette.VIOLET
_BARE = implot.Flags_.canvas_only | implot.Flags_.no_inputs
_AXES = ("X", "Y", "Z")


def _line(xs: Floats, ys: Floats, colour: Colour, width: float = 2.0) -> None:
    implot.plot_line("##", dense(xs), dense(ys), implot.Spec(line_color=theme.vec(colour), line_weight=width))


def _dots(xs: Floats, ys: Floats, colour: Colour, size: float, marker: int = implot.Marker_.circle) -> None:
    paint = theme.vec(colour)
    spec = implot.Spec(marker=marker, marker_size=size, marker_fill_color=paint, marker_line_color=paint)
    implot.plot_scatter("##", dense(xs), dense(ys), spec)


def _ticks(low: float, high: float) -> list[float]:
    """Two to four round numbers."""
    decade = 10 ** math.floor(math.log10((high - low) / 4))
    step = next(decade * factor for factor in (1, 2, 5, 10) if (high - low) / (decade * factor) < 4.2)
    return [round(step * k, 9) for k in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _legend(*entries: tuple[str, Colour]) -> None:
    for words, colour in entries:
        imgui.same_line(0, 10)
        widgets.text(words, colour)


class Plots:
    """axis: which of X, Y and Z the momentum is shown along."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self.axis, self.shown = editor, 1, True

    def draw(self, box: Box) -> None:
        width = (box.width - 28) / 3
        left, middle, right = (
            Box(box.x + 14 + k * width, box.y + 32, width - 6, box.height - 32) for k in range(3)
        )
        with widgets.sized(theme.SMALL):
            imgui.push_style_var(imgui.StyleVar_.frame_padding, (4, 1))
            imgui.set_cursor_screen_pos((left.x, box.y + 8))
            widgets.text("Momentum per kg along")
            imgui.same_line()
            if (axis := widgets.choice(_AXES, self.axis, width=24)) is not None:
                self.axis = axis
            imgui.pop_style_var()
            _legend(
                ("· Clip", palette.MIST),
                ("— Fitted spline", _SPLINE),
                ("● Control points", _CONTROL),
                ("▲ Knots", _KNOT),
            )
            imgui.set_cursor_screen_pos((right.x, box.y + 9))
            widgets.text("Ground force")
            _legend(("— Vertical", theme.FORCE), ("— Friction", _FRICTION), ("● Too much", theme.EXCESS))
            self._momentum(left, self.axis, "Linear, m/s")
            self._momentum(middle, self.axis + 3, "Angular, m²/s")
            self._force(right)

    @contextmanager
    def _plot(self, box: Box, title: str, low: float, high: float) -> Iterator[None]:
        """Flights are shaded, and the playhead is drawn over what is plotted inside."""
        performance = self._editor.answer.solved.performance
        imgui.set_cursor_screen_pos(box[:2])
        implot.begin_plot(f"##{title}", box[2:], _BARE)
        implot.setup_axes("", "", implot.AxisFlags_.no_decorations, implot.AxisFlags_.no_tick_marks)
        implot.setup_axes_limits(0, performance.duration, low, high, implot.Cond_.always)
        ticks = _ticks(low, high)
        implot.setup_axis_ticks(implot.ImAxis_.y1, ticks, [f"{tick:>4g}" for tick in ticks])
        shade = implot.Spec(fill_color=theme.vec(faded(theme.FLIGHT, 0.1)))
        for flight in performance.flights:
            implot.plot_shaded(
                "##", performance.trajectory.times[list(flight)], np.full(2, high), float(low), shade
            )
        yield
        _line(
            np.full(2, performance.time_at(self._editor.playhead.node)),
            np.array([low, high]),
            palette.CORAL,
            1,
        )
        corner = implot.get_plot_pos()
        implot.get_plot_draw_list().add_text((corner.x + 6, corner.y + 2), theme.ink(palette.CREAM), title)
        implot.end_plot()

    def _momentum(self, box: Box, component: int, title: str) -> None:
        solved, captured = (
            self._editor.answer.solved,
            self._editor.document.source.seed.momentum[:, component],
        )
        trace, times = solved.trace(component), solved.performance.trajectory.times
        shown = np.concatenate([trace.values, trace.controls, captured, (-0.1, 0.1)])
        low, high = shown.min() - 0.18 * np.ptp(shown), shown.max() + 0.4 * np.ptp(shown)
        with self._plot(box, title, low, high):
            _dots((times[1:] + times[:-1]) / 2, captured, faded(palette.MIST, 0.7), 1.2)
            _line(trace.times, trace.values, _SPLINE)
            _dots(trace.control_times, trace.controls, _CONTROL, 2.2)
            _dots(
                trace.knots, np.full(len(trace.knots), low + 0.04 * (high - low)), _KNOT, 3, implot.Marker_.up
            )

    def _force(self, box: Box) -> None:
        """Friction is scaled so that one line marks both limits."""
        solved = self._editor.answer.solved
        demands, times = solved.demands, solved.performance.trajectory.times
        friction = demands.friction * HUMAN_PEAK / FLOOR_FRICTION
        worst = np.maximum(demands.force, friction)
        with self._plot(box, "Body weights", -0.4, max(1.4 * HUMAN_PEAK, 1.1 * worst.max())):
            _line(times[[0, -1]], np.full(2, HUMAN_PEAK), faded(theme.EXCESS, 0.8), 1)
            words, at = "Limit", implot.plot_to_pixels(times[-1], HUMAN_PEAK)
            size = imgui.calc_text_size(words)
            corner = at.x - size.x - 6, at.y - size.y
            implot.get_plot_draw_list().add_text(corner, theme.ink(faded(palette.MIST, 0.8)), words)
            _line(times, friction, _FRICTION, 1.5)
            _line(times, demands.force, theme.FORCE)
            _dots(times[demands.excessive], worst[demands.excessive], theme.EXCESS, 3)
