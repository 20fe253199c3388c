"""A gamepad that SDL takes for a real one, for the kiosk benchmark and the tests."""

import ctypes
from typing import Self

import pygame

from game.input.pads import BUTTONS

TRIGGERS = {"lefttrigger": 4, "righttrigger": 5}
_PLUGGED_IN: "set[VirtualPad]" = set()  # SDL calls each one's rumble, so none may be collected
_Rumble = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_uint16, ctypes.c_uint16)


class _Description(ctypes.Structure):
    """SDL_VirtualJoystickDesc."""

    _fields_ = (
        *((name, ctypes.c_uint16) for name in ("version", "type", "axes", "buttons", "hats")),
        *((name, ctypes.c_uint16) for name in ("vendor", "product", "padding")),
        *((name, ctypes.c_uint32) for name in ("button_mask", "axis_mask")),
        ("name", ctypes.c_char_p),
        *((name, ctypes.c_void_p) for name in ("userdata", "update", "set_player_index")),
        ("rumble", _Rumble),
        *((name, ctypes.c_void_p) for name in ("rumble_triggers", "set_led", "send_effect")),
    )


class VirtualPad:
    """Plugged into SDL itself, once a game is open. `rumbles` collects each strength, from 0 to 1."""

    def __init__(self, name: str = "Virtual pad", mapped: bool = True) -> None:
        self.rumbles: list[float] = []
        self._sdl = sdl = ctypes.CDLL(pygame.base.__file__)
        sdl.SDL_JoystickOpen.restype = ctypes.c_void_p
        self._callback = _Rumble(self._rumble)
        shape = (1, 6, 15, 0) if mapped else (0, 4, 12, 1)
        description = _Description(1, *shape, name=name.encode(), rumble=self._callback)
        index = sdl.SDL_JoystickAttachVirtualEx(ctypes.byref(description))
        assert index >= 0
        self._handle = ctypes.c_void_p(sdl.SDL_JoystickOpen(index))
        _PLUGGED_IN.add(self)
        self.instance_id = sdl.SDL_JoystickInstanceID(self._handle)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.unplug()

    def axis(self, number: int, value: float) -> None:
        self._sdl.SDL_JoystickSetVirtualAxis(self._handle, number, ctypes.c_int16(round(32767 * value)))

    def stick(self, right: float, up: float, second: bool = False) -> None:
        self.axis(2 * second, right)
        self.axis(2 * second + 1, -up)

    def button(self, name: str | int, down: bool = True) -> None:
        """By SDL's name, or by number."""
        if isinstance(name, str) and name in TRIGGERS:
            self.axis(TRIGGERS[name], 1 if down else -1)
        else:
            number = BUTTONS.index(name) if name in BUTTONS else name
            self._sdl.SDL_JoystickSetVirtualButton(self._handle, number, int(down))

    def hat(self, bits: int) -> None:
        self._sdl.SDL_JoystickSetVirtualHat(self._handle, 0, bits)

    def unplug(self) -> None:
        for index in range(self._sdl.SDL_NumJoysticks()):
            if self._sdl.SDL_JoystickGetDeviceInstanceID(index) == self.instance_id:
                self._sdl.SDL_JoystickDetachVirtual(index)
                self._sdl.SDL_JoystickClose(self._handle)
        _PLUGGED_IN.discard(self)

    def _rumble(self, _: object, low: int, high: int) -> int:
        if low:
            self.rumbles.append(low / 65535)
        return 0
