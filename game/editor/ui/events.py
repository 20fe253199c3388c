"""Handing pygame's events to Dear ImGui, whose own pygame back end comes tied to a PyOpenGL renderer."""

from contextlib import suppress

import pygame
from imgui_bundle import imgui

from game.input.device import key_name

_BUTTONS = {pygame.BUTTON_LEFT: 0, pygame.BUTTON_RIGHT: 1, pygame.BUTTON_MIDDLE: 2}
_SAME_NAME = ("tab", "home", "end", "delete", "backspace", "space", "escape", *"abcdefghijklmnopqrstuvwxyz")
_KEYS = {
    **{name: imgui.Key[name] for name in _SAME_NAME},
    **{name: imgui.Key[f"{name}_arrow"] for name in ("left", "right", "up", "down")},
    "return": imgui.Key.enter,
    "enter": imgui.Key.enter,
}
_COMMANDING = pygame.KMOD_CTRL | pygame.KMOD_GUI
_MODIFIERS = {
    imgui.Key.mod_ctrl: pygame.KMOD_CTRL,
    imgui.Key.mod_shift: pygame.KMOD_SHIFT,
    imgui.Key.mod_alt: pygame.KMOD_ALT,
    imgui.Key.mod_super: pygame.KMOD_GUI,
}


def forward(event: pygame.Event, units_per_point: float) -> None:
    io = imgui.get_io()
    if event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
        io.add_mouse_pos_event(*(units_per_point * along for along in event.pos))
        if event.type != pygame.MOUSEMOTION and event.button in _BUTTONS:
            io.add_mouse_button_event(_BUTTONS[event.button], event.type == pygame.MOUSEBUTTONDOWN)
    elif event.type == pygame.MOUSEWHEEL:
        io.add_mouse_wheel_event(-event.precise_x, event.precise_y)
    elif event.type in (pygame.KEYDOWN, pygame.KEYUP):
        for key, mask in _MODIFIERS.items():
            io.add_key_event(key, bool(event.mod & mask))
        name, down = key_name(event), event.type == pygame.KEYDOWN
        # ImGui takes a frame over each press and release, so on a slow renderer typing would lag.
        typing = down and len(name) == 1 and io.want_text_input and not event.mod & _COMMANDING
        if name in _KEYS and not typing:
            io.add_key_event(_KEYS[name], down)
    elif event.type == pygame.TEXTINPUT:
        io.add_input_characters_utf8(event.text)
    elif event.type in (pygame.WINDOWFOCUSGAINED, pygame.WINDOWFOCUSLOST):
        io.add_focus_event(event.type == pygame.WINDOWFOCUSGAINED)


def _pasted(_: object) -> str:
    with suppress(pygame.error):
        return pygame.scrap.get_text()
    return ""


def _copy(_: object, text: str) -> None:
    with suppress(pygame.error):
        pygame.scrap.put_text(text)


def share_clipboard() -> None:
    platform = imgui.get_platform_io()
    platform.platform_get_clipboard_text_fn, platform.platform_set_clipboard_text_fn = _pasted, _copy
