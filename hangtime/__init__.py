"""Hangtime: the public Python API. Only the names exported here, and the command line, are public."""

import importlib
from typing import TYPE_CHECKING

from solver.body.errors import InputError, SolveError

if TYPE_CHECKING:
    from hangtime.aim import Aim
    from hangtime.character import Character, CharacterCrowd
    from hangtime.characters import Controller, Crowd
    from hangtime.family import Family
    from hangtime.level import Level
    from hangtime.moves import Moves
    from solver.control.aim.inverse import Hit
    from solver.control.events import Event, Pose
    from solver.control.runner.events import StepEvent

__all__ = [
    "Aim",
    "Character",
    "CharacterCrowd",
    "Controller",
    "Crowd",
    "Event",
    "Family",
    "Hit",
    "InputError",
    "Level",
    "Moves",
    "Pose",
    "SolveError",
    "StepEvent",
]

# Imported on first use, so that the command line starts without NumPy and numba.
_HOMES = {
    "Aim": "hangtime.aim",
    "Character": "hangtime.character",
    "CharacterCrowd": "hangtime.character",
    "Controller": "hangtime.characters",
    "Crowd": "hangtime.characters",
    "Event": "solver.control.events",
    "Family": "hangtime.family",
    "Hit": "solver.control.aim.inverse",
    "Level": "hangtime.level",
    "Moves": "hangtime.moves",
    "Pose": "solver.control.events",
    "StepEvent": "solver.control.runner.events",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'hangtime' has no attribute '{name}'")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
