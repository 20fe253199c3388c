"""Starting SDL's video and finding an OpenGL context, on each kind of machine."""

import os
import sys

import moderngl
import pygame

from game.muffle import muffled_stderr
from solver.body.errors import InputError

_INVISIBLE_DRIVERS = ("dummy", "evdev", "offscreen")


def no_opengl(cause: object) -> InputError:
    remedy = "update the graphics driver"
    if sys.platform == "linux":
        remedy += ", or install the packages libgl1, libegl1 and libgl1-mesa-dri"
    reason = " ".join(str(cause).split()).rstrip(".")
    return InputError(f"Cannot start OpenGL 3.3 ({reason}); {remedy}.")


def start_video(headless: bool = False) -> bool:
    """Start SDL's video, which its events need too. True if it was not running before."""
    if pygame.display.get_init():
        return False
    os.environ.setdefault(
        "SDL_WINDOWS_DPI_SCALING", "1"
    )  # sizes in points and every pixel drawn, as on macOS
    chosen = os.environ.get("SDL_VIDEODRIVER")
    if headless:
        os.environ["SDL_VIDEODRIVER"] = "dummy"
    try:
        with muffled_stderr():
            pygame.display.init()
    finally:
        os.environ.pop("SDL_VIDEODRIVER", None)
        if chosen is not None:
            os.environ["SDL_VIDEODRIVER"] = chosen
    return True


def has_display() -> bool:
    """Whether somebody could see a window."""
    try:
        started = start_video()
    except pygame.error:
        return False
    visible = pygame.display.get_driver() not in _INVISIBLE_DRIVERS
    if started:
        pygame.display.quit()
    return visible


def request_core_profile() -> None:
    """Before the window opens. macOS gives a modern context only when asked in exactly this way."""
    for attribute, value in (
        (pygame.GL_CONTEXT_MAJOR_VERSION, 3),
        (pygame.GL_CONTEXT_MINOR_VERSION, 3),
        (pygame.GL_CONTEXT_PROFILE_MASK, pygame.GL_CONTEXT_PROFILE_CORE),
        (pygame.GL_CONTEXT_FLAGS, pygame.GL_CONTEXT_FORWARD_COMPATIBLE_FLAG),
        (pygame.GL_DEPTH_SIZE, 0),
    ):
        pygame.display.gl_set_attribute(attribute, value)


def window_context() -> moderngl.Context:
    """The context of the window just opened. This loader finds it through EGL (Wayland) as well as GLX."""
    moderngl.init_context()
    context = moderngl.get_context()
    if context.version_code < 330:
        raise RuntimeError(f"the driver offers version {context.version_code / 100:.1f}")
    return context


def headless_context() -> moderngl.Context:
    if sys.platform == "linux":
        try:
            return moderngl.create_context(330, standalone=True, backend="egl")
        except Exception:  # glcontext raises nothing more specific
            if not os.environ.get("DISPLAY"):
                raise
    return moderngl.create_context(330, standalone=True)
