"""The editor's window: one frame's input, layout and drawing."""

import time
from collections.abc import Generator
from pathlib import Path
from typing import Self

import pygame
from imgui_bundle import imgui

from game.editor.editor import Editor, Step
from game.editor.tasks import sentence_for
from game.editor.ui import widgets
from game.editor.ui.dialogs.files import Files
from game.editor.ui.gui import Gui
from game.editor.ui.panels import plots, timeline
from game.editor.ui.panels.edit_panel import draw_edit_panel
from game.editor.ui.panels.family_panel import draw_family_panel
from game.editor.ui.panels.notices import draw_notices
from game.editor.ui.panels.play_panel import draw_play_panel
from game.editor.ui.panels.toolbar import draw_steps, draw_toolbar
from game.editor.ui.viewport.shots import shoot
from game.editor.ui.viewport.view import View
from game.editor.ui.viewport.view_bar import draw_view_bar
from game.editor.ui.widgets import Box
from game.input.devices import Devices
from game.recording import FPS
from game.sound.speaker import Speaker
from game.ui.prompts import Prompter

_TOP, _SIDE = 47, 330


class App:
    def __init__(self, gui: Gui, editor: Editor, quality: str | None = None) -> None:
        self.gui, self.editor, self.running = gui, editor, True
        self.view, self.files = View(gui, editor, quality), Files(editor, self._shoot)
        self._timeline, self._plots = timeline.Timeline(editor), plots.Plots(editor)
        self._devices, self._speaker = Devices(editor.settings), Speaker(enabled=not gui.window.headless)
        self._shot: Generator[None, None, None] | None = None
        self._title = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end_shot()
        self.editor.close()
        self._speaker.close()
        self._devices.close()
        self.view.pane.gpu.release_all()

    def frame(self, dt: float) -> None:
        editor, start = self.editor, time.perf_counter()
        dt = 1 / FPS if self._shot else dt
        with self.gui.frame(self._events(), dt):
            self._lay_out(dt)
            editor.update(dt, mid_gesture=imgui.is_any_item_active() and not self.files.showing)
            self._draw_view(dt)
        self.gui.show()
        self._film()
        if not editor.tasks.running and not self._shot:  # else the renderer is not to blame
            self.view.renderer.adapt(time.perf_counter() - start)
        title = widgets.printable(f"{editor.document.name}{'*' * editor.document.unsaved} - Hangtime editor")
        if title != self._title:
            self._title = title
            self.gui.window.set_title(title)

    def _events(self) -> list[pygame.Event]:
        events = pygame.event.get()
        for event in events:
            if event.type == pygame.QUIT:
                self.files.unless_unsaved(self._quit)
            elif event.type == pygame.DROPFILE:
                self.files.dialog = None
                self.files.open(Path(event.file))
        self._devices.poll(events)
        return events

    def _quit(self) -> None:
        self.running = False

    def _lay_out(self, dt: float) -> None:
        editor, (width, height) = self.editor, self.gui.size
        keys_free = not self.files.showing and not imgui.is_any_item_active()
        self._keys(keys_free)
        with widgets.region("toolbar", Box(0, 0, width - _SIDE, _TOP)):
            draw_toolbar(editor, self.files, keys_free)
        with widgets.region("steps", Box(width - _SIDE, 0, _SIDE, _TOP)):
            draw_steps(editor)
        with widgets.region("panel", Box(width - _SIDE, _TOP - 10, _SIDE, height - _TOP + 10), scrolls=True):
            self._side_panel()
        view = Box(0, _TOP, width - _SIDE, self._lower_panels(width - _SIDE, height) - _TOP)
        with widgets.region("view", view):
            self.view.interact(view, dt)
            draw_view_bar(editor, self.view, self._plots, view)
        draw_notices(editor, view)
        self.files.draw((width, height))

    def _side_panel(self) -> None:
        match self.editor.step:
            case Step.EDIT:
                draw_edit_panel(self.editor)
            case Step.FAMILY:
                draw_family_panel(self.editor)
            case Step.PLAY:
                draw_play_panel(self.editor, self._devices, self.files.ask_to_export)

    def _lower_panels(self, width: float, bottom: float) -> float:
        """Returns where they begin."""
        panels = [(self._timeline.draw, timeline.HEIGHT)] if self.editor.step is not Step.PLAY else []
        if self.editor.step is Step.EDIT and self._plots.shown:
            panels.append((self._plots.draw, plots.HEIGHT))
        for number, (draw, height) in enumerate(panels):
            box = Box(0, bottom := bottom - height, width, height)
            with widgets.region(f"lower {number}", box):
                draw(box)
        return bottom

    def _keys(self, free: bool) -> None:
        editor, performance = self.editor, self.editor.performance
        if imgui.is_key_pressed(imgui.Key.escape, False) and not self.files.showing:
            self.view.abandon_drag()
            self._end_shot()
            editor.message = None
        if not free or editor.step is Step.PLAY:
            return
        if imgui.is_key_pressed(imgui.Key.space, False):
            editor.playhead.toggle(performance)
        if imgui.is_key_chord_pressed(imgui.Key.f):
            self.view.fit()
        if frames := imgui.is_key_pressed(imgui.Key.right_arrow) - imgui.is_key_pressed(imgui.Key.left_arrow):
            now = performance.time_at(editor.playhead.node)
            editor.playhead.hold(performance.node_at(now + frames / editor.document.source.fps))

    def _draw_view(self, dt: float) -> None:
        view = self.view
        view.pane.resize(self.gui.pixels(view.gizmos.lens.box)[2:])
        if drive := self.editor.driving:
            if not self.files.showing and not imgui.get_io().key_ctrl:
                drive.step(dt, self._devices, self._speaker)
            overlay = view.renderer.overlay
            prompter = Prompter(overlay, self._devices.latest, self.editor.settings)
            width = prompter.width(drive.prompts, 26) + 48
            overlay.panel(((overlay.width - width) / 2, overlay.height - 78, width, 60), radius=30)
            prompter.draw(drive.prompts, (overlay.width / 2, overlay.height - 48), 26, anchor=0.5)
        view.render()
        view.show()

    def _shoot(self, path: Path) -> None:
        self._end_shot()
        self._shot = shoot(self.editor, self.view, path)

    def _film(self) -> None:
        try:
            if self._shot:
                next(self._shot)
        except StopIteration:
            self._shot = None
        except Exception as error:
            self._shot = None
            self.editor.fail(sentence_for(error))

    def _end_shot(self) -> None:
        if self._shot:
            self._shot.close()
        self._shot = None
