"""The timeline: the whole take with the range in use, and under it the motion's stages and contacts."""

from itertools import pairwise

import numpy as np
from imgui_bundle import imgui

from game.editor.editor import Editor, Step
from game.editor.source import boundary_limits, with_boundary, with_range
from game.editor.ui import icons, theme, widgets
from game.editor.ui.panels.lane import Lane
from game.editor.ui.widgets import Box
from game.render import palette
from game.render.palette import faded
from solver.body.arrays import runs

HEIGHT = 122
_GUTTER = 206
_SHORTEST_RANGE = 8  # frames
_SPEEDS = (1.0, 0.5, 0.25)


class Timeline:
    """A range or a boundary is read again when its handle is let go; until then the view shows that frame."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._range: tuple[int, int] | None = None
        self._boundary: tuple[int, float] | None = None

    def draw(self, box: Box) -> None:
        editor = self._editor
        self._finish_drag()
        self._transport()
        x, width, duration = box.x + _GUTTER, box.width - _GUTTER - 14, editor.performance.duration
        with widgets.sized(theme.SMALL):
            self._take(Box(x, box.y + 12, width, 18))
            self._motion(Lane(Box(x, box.y + 44, width, 70), 0.0, duration))

    def _finish_drag(self) -> None:
        editor = self._editor
        if editor.peek is not None and not imgui.is_mouse_down(0):
            if self._range:
                editor.reread(with_range(*editor.work, *self._range))
            elif self._boundary:
                editor.reread(with_boundary(*editor.work, self._boundary[0], editor.peek))
            editor.peek = None
        if editor.peek is None and "load" not in editor.tasks.running:
            self._range = self._boundary = None

    def _transport(self) -> None:
        editor, playhead = self._editor, self._editor.playhead
        sign = icons.PAUSE if playhead.playing else icons.PLAY
        if widgets.button(f"{sign}###transport", "Play or pause (Space)", width=46):
            playhead.toggle(editor.performance)
        imgui.same_line()
        if widgets.button(
            f"{icons.LOOP}##loop", "Loop", fill=theme.SELECTED if playhead.looping else (), width=46
        ):
            playhead.looping = not playhead.looping
        if widgets.button(f"{playhead.speed:g}× speed###speed", "Slow the playback down", width=98):
            playhead.speed = _SPEEDS[(_SPEEDS.index(playhead.speed) + 1) % len(_SPEEDS)]
        frame = editor.peek if editor.peek is not None else editor.document.source.frame_at(playhead.node)
        seconds = f"{editor.performance.time_at(playhead.node):.2f} s"
        widgets.aside(seconds if editor.blending else f"{seconds}\nFrame {frame}")

    def _take(self, box: Box) -> None:
        editor, source = self._editor, self._editor.document.source
        lane = Lane(box, min(source.take.frames.start, source.jumps.frames.start), source.take.frames.stop)
        start, stop = self._range or (source.jumps.frames.start, source.jumps.frames.stop)
        lane.name("Whole take")
        lane.bars([(lane.first, lane.last)], theme.WELL)
        lane.bars([(start, stop)], theme.LIT)
        lane.bars(source.take.in_file(source.take.staging.flights), faded(theme.FLIGHT, 0.4), 5)
        lane.bars(source.flights, theme.FLIGHT, 5)
        if editor.step is not Step.EDIT:
            return
        if (frame := lane.grip("range start", start, f"First frame to use: {start}")) is not None:
            editor.peek = max(min(round(frame), stop - _SHORTEST_RANGE), 0)
            self._range = editor.peek, stop
        if (frame := lane.grip("range stop", stop, f"Last frame to use: {stop - 1}")) is not None:
            editor.peek = max(round(frame), start + _SHORTEST_RANGE) - 1
            self._range = start, editor.peek + 1

    def _motion(self, whole: Lane) -> None:
        editor, performance, box = self._editor, self._editor.performance, whole.box
        self._scrub(whole)
        times, stages = performance.trajectory.times, whole._replace(box=box._replace(height=26))
        edges = times[performance.trajectory.stages.ravel()]
        if self._boundary and self._boundary[0] + 2 < len(edges):  # an undo may have taken that flight
            edges[self._boundary[0] + 1] = self._boundary[1]
        self._stages(stages, edges.tolist())
        self._contacts(whole)
        x, draw = whole.x(performance.time_at(editor.playhead.node)), imgui.get_window_draw_list()
        draw.add_line((x, box.y - 4), (x, box.bottom), theme.ink(palette.CORAL), 2)
        draw.add_triangle_filled(
            (x - 5.5, box.y - 9), (x + 6.5, box.y - 9), (x + 0.5, box.y), theme.ink(palette.CORAL)
        )
        if editor.step is Step.EDIT:
            self._boundaries(stages, edges[1:-1].tolist())

    def _scrub(self, whole: Lane) -> None:
        """A click on a ground stage selects it too."""
        editor, performance, box = self._editor, self._editor.performance, whole.box
        imgui.set_cursor_screen_pos((box.x, box.y - 8))
        imgui.invisible_button("scrub", (box.width, box.height + 8), imgui.ButtonFlags_.allow_overlap)
        if imgui.is_item_active():
            editor.playhead.hold(performance.node_at(whole.under_mouse()))
        if imgui.is_item_activated() and editor.step is Step.EDIT:
            for stage, (first, last) in enumerate(performance.trajectory.stages):
                editor.stage = stage if first <= editor.playhead.node <= last else editor.stage

    def _contacts(self, whole: Lane) -> None:
        editor, path = self._editor, self._editor.performance.trajectory
        for foot, name in enumerate(("Left foot", "Right foot")):
            lane = whole._replace(box=whole.box._replace(y=whole.box.y + 36 + 18 * foot, height=12))
            lane.name(name)
            lane.bars([(0, whole.last)], theme.WELL)
            lane.bars(((path.times[a], path.times[b]) for a, b in runs(path.contacts[:, foot])), theme.FORCE)
            if not editor.blending:
                excess = editor.answer.solved.demands.excessive & path.contacts[:, foot]
                lane.bars(((time - 0.017, time + 0.017) for time in path.times[excess]), theme.EXCESS)

    def _stages(self, lane: Lane, edges: list[float]) -> None:
        lane.name("Stages")
        for k, span in enumerate(pairwise(edges)):
            number, flying = divmod(k, 2)
            lane.bars([span], theme.FLIGHT if flying else theme.LIT)
            words = f"Flight {number}" if flying else widgets.stage_name(number)
            lane.write(words, *span, palette.INK if flying else palette.CREAM)

    def _boundaries(self, lane: Lane, times: list[float]) -> None:
        editor, source, performance = self._editor, self._editor.document.source, self._editor.performance
        for boundary, frame in enumerate(np.ravel(source.flights)):
            hint = f"{('Take-off', 'Touchdown')[boundary % 2]} at frame {frame}; drag to correct it"
            if (time := lane.grip(f"boundary {boundary}", times[boundary], hint)) is not None:
                first, last = boundary_limits(source, boundary)
                editor.peek = min(max(source.frame_at(performance.node_at(time)), first), last)
                node = source.unedited.performance.node_at(
                    (editor.peek - source.jumps.frames.start) / source.fps
                )
                self._boundary = boundary, performance.time_at(node)
