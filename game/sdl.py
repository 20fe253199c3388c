"""The few functions of SDL that pygame does not wrap, from the copy of SDL that it has loaded."""

import ctypes
import functools
import sys

import pygame


@functools.cache
def library() -> ctypes.CDLL:
    # Elsewhere a module lends the functions of the libraries that it links to.
    sdl = ctypes.CDLL("SDL2.dll" if sys.platform == "win32" else pygame.base.__file__)
    sdl.SDL_GetWindowFromID.restype = ctypes.c_void_p
    sdl.SDL_RWFromConstMem.restype = ctypes.c_void_p
    return sdl


def drawable_size(window: pygame.Window) -> tuple[int, int]:
    """The window's size in pixels, which on HiDPI screens exceeds its size in points."""
    handle = ctypes.c_void_p(library().SDL_GetWindowFromID(window.id))
    width = ctypes.c_int()
    height = ctypes.c_int()
    library().SDL_GL_GetDrawableSize(handle, ctypes.byref(width), ctypes.byref(height))
    return width.value, height.value


def wait_for_refresh() -> None:
    """From now on each flip of the current window waits for the screen, where the driver can."""
    library().SDL_GL_SetSwapInterval(1)


def add_pad_mappings(lines: str) -> None:
    """Lines of a `gamecontrollerdb.txt`. Handed over as text: SDL misreads some paths on Windows."""
    data = lines.encode(errors="replace")
    stream = ctypes.c_void_p(library().SDL_RWFromConstMem(data, len(data)))
    library().SDL_GameControllerAddMappingsFromRW(stream, True)


def allow_bluetooth_rumble() -> None:
    """For PS4 and PS5 pads. Programs that use DirectInput then misread the pad until it is switched off."""
    library().SDL_SetHint(b"SDL_JOYSTICK_HIDAPI_PS4_RUMBLE", b"1")
