"""What to call each control on the device in use."""

from game.input.controls import Action
from game.input.device import Device
from game.input.pads import unmapped_number
from game.storage.settings import Settings

_SHARED = {"dpup": "up", "dpdown": "down", "dpleft": "left", "dpright": "right", "guide": "Home"}
_NAMES = ("a", "b", "x", "y", "leftshoulder", "rightshoulder", "lefttrigger", "righttrigger", "back", "start")
_PRINTED = {
    "xbox": ("A", "B", "X", "Y", "LB", "RB", "LT", "RT", "Back", "Start"),
    "nintendo": ("A", "B", "X", "Y", "L", "R", "ZL", "ZR", "−", "+"),
    "playstation": ("cross", "circle", "square", "triangle", "L1", "R1", "L2", "R2", "Share", "Options"),
}
_KEYS = {"escape": "Esc", "return": "Enter", "up": "up", "down": "down", "left": "left", "right": "right"}
_CLICKS = {"leftstick": "L3", "rightstick": "R3"}


def input_label(style: str, name: str) -> str:
    """For `Overlay.button`."""
    if style == "keyboard":
        return _KEYS.get(name, name.title())
    if name in _SHARED:
        return _SHARED[name]
    if style == "unmapped":
        return unmapped_number(name).removeprefix("button ")
    return _PRINTED[style][_NAMES.index(name)] if name in _NAMES else _CLICKS.get(name, name.title())


def control_labels(control: str, device: Device, settings: Settings) -> list[str]:
    """Of an `Action`, or of "move", "face", "walk", "accept", "back", "arrows" or "along"; maybe none."""
    keyboard, inputs = device.style == "keyboard", device.bindings(settings).inputs
    match control:
        case "move" if keyboard:
            names = [inputs[action] for action in (Action.UP, Action.LEFT, Action.DOWN, Action.RIGHT)]
        case "arrows" | "along" if keyboard:
            names = ["left", "right"] if control == "arrows" else ["up", "down"]
        case "arrows":
            return ["dpad"]
        case "move" | "along":
            return ["stick"]
        case "face":
            return ["R", "stick"] if device.style in _PRINTED and settings.right_stick == "facing" else []
        case "walk":
            return ["Shift"] if keyboard else []
        case "accept":
            names = ["return" if keyboard else "a"]
        case "back":
            names = ["escape" if keyboard else "b"]
        case _:
            names = [inputs[Action(control)]]
    return [input_label(device.style, name) for name in names]
