"""Which key or pad button does what."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from game.input.controls import Action


@dataclass
class Bindings:
    """inputs: each action's key or button, by SDL's name. spares: work while nothing else claims them."""

    inputs: dict[Action, str]
    spares: Mapping[str, Action] = field(default_factory=dict)

    def actions(self, names: Collection[str]) -> frozenset[Action]:
        if not names:
            return frozenset()
        meanings = {**self.spares, **{name: action for action, name in self.inputs.items()}}
        return frozenset(meanings[name] for name in names if name in meanings)

    def bind(self, action: Action, name: str) -> None:
        """An action that had this input gets the other's old one, so that none is left without."""
        for other in self.inputs:
            if self.inputs[other] == name:
                self.inputs[other] = self.inputs[action]
        self.inputs[action] = name

    def update(self, saved: Mapping[str, str]) -> None:
        for action in self.inputs:
            if action in saved:
                self.bind(action, saved[action].lower())


def default_keys() -> Bindings:
    names = ("space", "j", "k", "l", "h", "c", "z", "escape", "q", "e", "w", "s", "a", "d")
    arrows = {action.value: action for action in (Action.UP, Action.DOWN, Action.LEFT, Action.RIGHT)}
    return Bindings(dict(zip(Action, names, strict=True)), {**arrows, "p": Action.PAUSE})


def default_pad() -> Bindings:
    names = (
        *("a", "x", "y", "b", "leftshoulder", "rightshoulder", "back", "start"),
        *("lefttrigger", "righttrigger", "dpup", "dpdown", "dpleft", "dpright"),
    )
    return Bindings(dict(zip(Action, names, strict=True)))
