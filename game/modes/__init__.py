"""The games, in the menu's order. Each one's module is imported only when it is played."""

import importlib
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from game.modes.base import Mode


class Listing(NamedTuple):
    """goal: what to do, in a few words for a passer-by. location: "module:Class".

    runs: it is played with the running character.
    """

    title: str
    goal: str
    location: str
    runs: bool = False


MODES = {
    "course": Listing("Course", "Race to the finish", "game.modes.run.race:Race", runs=True),
    "free": Listing("Free run", "Run, leap and climb as you like", "game.modes.run.free:FreeRun", runs=True),
    "hop": Listing("Hop", "Land in the golden ring", "game.modes.hop:Hop"),
    "stones": Listing("Stones", "Cross the lake and stay dry", "game.modes.stones:Stones"),
    "volley": Listing("Volley", "Spike the ball into the ring", "game.modes.strike.volley:Volley"),
    "header": Listing("Header", "Head the ball past the keeper", "game.modes.strike.header:Header"),
    "trampoline": Listing(
        "Trampoline", "Bounce high and somersault", "game.modes.trampoline.mode:Trampoline"
    ),
}


def mode_class(name: str) -> "type[Mode]":
    module, _, attribute = MODES[name].location.partition(":")
    found: type[Mode] = getattr(importlib.import_module(module), attribute)
    return found
