"""Packages that serve one feature each, and that the install leaves out where they have no wheel."""

from importlib.util import find_spec

from solver.body.errors import InputError

_NEEDS = {
    "av": ("Recording a video needs the package av", "use macOS 14, or Python 3.14 or older"),
    "imgui_bundle": ("The editor needs the package imgui-bundle", "use macOS 14 or later"),
    "ufbx": ("Reading FBX needs the package ufbx", "use Python 3.13, or export GLB"),
}


def require(module: str) -> None:
    if find_spec(module) is None:
        need, otherwise = _NEEDS[module]
        raise InputError(
            f"{need}, which is left out where it has no wheel;"
            f" build it with `pip install {module.replace('_', '-')}`, or {otherwise}."
        )
