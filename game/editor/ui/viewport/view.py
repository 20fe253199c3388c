"""The 3D view: the game's renderer in a part of the window, with a camera and handles for the mouse."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from imgui_bundle import imgui

from game.editor.editor import Editor, Step
from game.editor.explorer import Explorer
from game.editor.source import Source
from game.editor.ui import theme, widgets
from game.editor.ui.gui import Gui
from game.editor.ui.viewport.gizmos import Gizmos, Grip
from game.editor.ui.viewport.handles import edit_handles, family_handles
from game.editor.ui.viewport.lens import Drag, Lens
from game.editor.ui.viewport.stage_set import add_ghost, placed_stances, scene_of
from game.editor.ui.widgets import Box
from game.render.camera import Camera
from game.render.renderer import Renderer
from game.window import Window
from solver.body.arrays import Floats
from solver.spacetime.edit import Edit

_ANY_BUTTON = imgui.ButtonFlags_.mouse_button_mask_ | imgui.ButtonFlags_.allow_overlap
_ORBIT_SPEED = 0.008  # radians a unit
_ROOM = 0.8  # metres of floor kept in view round each ground stage


class _Subject(NamedTuple):
    source: Source
    family: Explorer | None
    edit: Edit


def _outline(editor: Editor, room: float) -> Floats:
    """Points (n, 3) round the motion: the floor, and the top of the head."""
    source, explorer = editor.document.source, editor.blending
    floors = np.array([stance.floor for stance in placed_stances(source, editor.document.edit)])
    floors = explorer.landings.reshape(-1, 3) if explorer else floors
    x, up, z = np.eye(3)
    heads = editor.performance.trajectory.com + 0.85 * source.seed.body.leg_length * up
    return np.vstack([heads, *(floors + room * step for step in (x, -x, z, -z))])


class View:
    """pane: an off-screen window as large as the view. ghost: whether the original is shown."""

    def __init__(self, gui: Gui, editor: Editor, quality: str | None) -> None:
        self._gui, self._editor = gui, editor
        self.pane = Window(gui.window.ctx, (64, 64), owns_video=False)
        self.renderer = Renderer(self.pane, quality)
        self.camera, self.ghost = Camera(fov=math.radians(32), pitch_limits=(0.1, 1.45)), True
        self.gizmos = Gizmos(Lens(self.camera, Box(0, 0, 16, 9)))
        self.grip: Grip | None = None
        self._drag: Drag | None = None
        self._subject: _Subject | None = None
        self._focus = self.camera.target

    def fit(self) -> None:
        """Glide to where the whole motion is in view."""
        box, fitted = self.gizmos.lens.box, replace(self.camera)
        fitted.frame(_outline(self._editor, _ROOM), box.width / box.height)
        self._focus, self.camera.distance = fitted.target, fitted.distance

    def interact(self, box: Box, dt: float) -> None:
        """Inside an ImGui window that covers `box`."""
        editor, io = self._editor, imgui.get_io()
        imgui.set_cursor_screen_pos(box[:2])
        imgui.invisible_button("view", box[2:], _ANY_BUTTON)
        mouse, hovered = np.array([io.mouse_pos.x, io.mouse_pos.y]), imgui.is_item_hovered()
        camera = editor.driving.venue.camera if editor.driving else self.camera
        if not imgui.is_item_active():
            self._drag, self.grip = None, self.gizmos.pick(mouse) if hovered else None
        elif imgui.is_item_activated():
            self.grip = self.gizmos.pick(mouse) if imgui.is_mouse_down(0) else None
            self._drag = self.grip.begin(mouse) if self.grip else None
        elif io.mouse_delta.x or io.mouse_delta.y:
            self._move(camera, mouse, (io.mouse_delta.x, io.mouse_delta.y))
        if hovered and io.mouse_wheel:
            camera.distance = min(max(camera.distance * 0.9**io.mouse_wheel, 1.0), 30.0)
        self.gizmos = Gizmos(Lens(self.camera, box), self.grip.name if self.grip else "")
        self._aim(dt)
        with widgets.sized(theme.SMALL, bold=True):
            if editor.step is Step.EDIT and editor.peek is None:
                edit_handles(self.gizmos, editor)
            elif editor.blending:
                family_handles(self.gizmos, editor, editor.blending)

    def abandon_drag(self) -> None:
        if self._drag:
            self._drag = lambda _: None
            self._editor.document.abandon_change()

    def _move(self, camera: Camera, mouse: Floats, travel: tuple[float, float]) -> None:
        if self._drag:
            self._drag(mouse)
        elif imgui.is_mouse_down(0) or camera is not self.camera:
            camera.orbit(-_ORBIT_SPEED * travel[0], _ORBIT_SPEED * travel[1])
        else:
            scale = self.gizmos.lens.metres_per_unit(camera.target)
            camera.target = self._focus = (
                camera.target + scale * np.multiply(travel, (-1, 1)) @ camera.axes[:2]
            )

    def _aim(self, dt: float) -> None:
        """The camera is the user's, until there is something new to see or an edit leaves the view."""
        editor, lens = self._editor, self.gizmos.lens
        source, focus = editor.document.source, self._focus
        subject = _Subject(source, editor.blending, editor.document.edit)
        if subject != self._subject and not editor.live.busy and not imgui.is_any_item_active():
            last, self._subject = self._subject, subject
            if last is None or source.take is not last.source.take:
                self.camera.yaw, self.camera.pitch = source.stances[0].facing + math.radians(125), 0.4
                self.fit()
                self.camera.snap(focus := self._focus)
            elif subject[:2] != last[:2] or not lens.sees(_outline(editor, 0.1)):
                self.fit()
        if editor.peek is not None:
            x, _, z = source.captured_pose(editor.peek)[0][source.seed.body.humanoid.hips]
            focus = np.array([x, focus[1], z])
        self.camera.follow(focus, dt)

    def render(self) -> None:
        """Into the pane, at the size that the view has."""
        editor = self._editor
        self.renderer.avatar = editor.avatar
        if drive := editor.driving:
            self.renderer.draw(drive.scene(), drive.venue.camera)
            return
        scene = scene_of(editor)
        if self.ghost:
            add_ghost(scene, editor)
        self.renderer.draw(scene, self.camera)

    def show(self) -> None:
        """Carry the pane into the window."""
        window = self._gui.window
        window.framebuffer.use()
        window.framebuffer.viewport = self._gui.pixels(self.gizmos.lens.box)
        window.gpu.fill_with(self.pane.target.colour)
        window.framebuffer.viewport = (0, 0, *window.size)
