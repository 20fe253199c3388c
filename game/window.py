"""A window, or its headless twin. Both are drawn through a framebuffer of our own."""

from pathlib import Path
from typing import Self

import moderngl
import numpy as np
import pygame
from numpy.typing import NDArray

from game import display, sdl
from game.render.device.gpu import Gpu, Target
from game.render.pictures import save_picture


class Window:
    """The headless window, and what every window offers. Keep one open at a time."""

    headless = True

    def __init__(self, ctx: moderngl.Context, size: tuple[int, int], owns_video: bool) -> None:
        self.ctx, self.gpu = ctx, Gpu(ctx)
        self.target = Target(self.gpu, size)
        self.fullscreen = False
        self._owns_video, self._open = owns_video, True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def framebuffer(self) -> moderngl.Framebuffer:
        return self.target.framebuffer

    @property
    def size(self) -> tuple[int, int]:
        """In pixels."""
        return self.target.size

    @property
    def points(self) -> tuple[int, int]:
        """The size in the mouse's units."""
        return self.size

    def present(self) -> None:
        """Show what was drawn."""
        self.ctx.finish()

    def resize(self, size: tuple[int, int]) -> None:
        self._fit_target(size)

    def set_fullscreen(self, fullscreen: bool) -> None:
        self.fullscreen = fullscreen

    def set_title(self, title: str) -> None:
        """A headless window has nowhere to show it."""

    def screenshot(self) -> NDArray[np.uint8]:
        """The last frame drawn, (height, width, 3), top row first."""
        width, height = self.size
        pixels = np.frombuffer(self.framebuffer.read(components=4), np.uint8).reshape(height, width, 4)
        return pixels[::-1, :, :3].copy()

    def save_screenshot(self, path: Path) -> None:
        save_picture(path, self.screenshot())

    def close(self) -> None:
        if self._open:
            self._open = False
            self._destroy()
            if self._owns_video:
                pygame.display.quit()

    def _destroy(self) -> None:
        with self.ctx:  # leaving it unbinds an EGL context, which would block a later window's
            self.gpu.release_all()
        self.ctx.release()

    def _fit_target(self, size: tuple[int, int]) -> None:
        if size != self.size and min(size) > 0:  # a minimised window may report no size
            old, self.target = self.target, Target(self.gpu, size)
            self.framebuffer.use()
            self.gpu.fill_with(old.colour)  # so that a screenshot before the next frame is not blank
            old.release()


class _ScreenWindow(Window):
    headless = False

    def __init__(self, window: pygame.Window, ctx: moderngl.Context, owns_video: bool) -> None:
        super().__init__(ctx, sdl.drawable_size(window), owns_video)
        self._window = window

    @property
    def points(self) -> tuple[int, int]:
        return self._window.size

    def present(self) -> None:
        size = sdl.drawable_size(self._window)
        screen = self.ctx.screen
        screen.viewport = screen.scissor = (0, 0, *size)
        screen.use()
        self.gpu.fill_with(self.target.colour)
        self._window.flip()
        self._fit_target(size)

    def resize(self, size: tuple[int, int]) -> None:
        self._window.size = size
        self._fit_target(sdl.drawable_size(self._window))

    def set_fullscreen(self, fullscreen: bool) -> None:
        if fullscreen:
            self._window.set_fullscreen(desktop=True)
        else:
            self._window.set_windowed()
        self.fullscreen = fullscreen

    def set_title(self, title: str) -> None:
        self._window.title = title

    def _destroy(self) -> None:
        super()._destroy()
        self._window.destroy()


def open_window(
    title: str = "Hangtime",
    size: tuple[int, int] = (1280, 720),
    headless: bool = False,
    fullscreen: bool = False,
) -> Window:
    """Raises `InputError` on a machine without OpenGL 3.3."""
    owns_video, window = False, None
    try:
        owns_video = display.start_video(headless)
        if headless:
            ctx = display.headless_context()
        else:
            display.request_core_profile()
            if fullscreen:  # a bare X server, as kiosks often run, has no window manager to stretch it
                size = pygame.display.get_desktop_sizes()[0]
            window = pygame.Window(title, size, opengl=True, resizable=True, allow_high_dpi=True)
            window.minimum_size = (min(320, size[0]), min(180, size[1]))
            ctx = display.window_context()
            sdl.wait_for_refresh()  # macOS does not by default
            pygame.key.stop_text_input()  # or a held key opens the input method's window
    except Exception as error:  # SDL, moderngl and glcontext share no narrower type
        if window is not None:
            window.destroy()
        if owns_video:
            pygame.display.quit()
        raise display.no_opengl(error) from error
    opened = Window(ctx, size, owns_video) if window is None else _ScreenWindow(window, ctx, owns_video)
    if fullscreen:
        opened.set_fullscreen(True)
    return opened
