"""What the tuning panel changes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from game.input.bindings import Bindings, default_keys, default_pad


class Slider(NamedTuple):
    """`shown` formats the value."""

    label: str
    low: float
    high: float
    step: float
    shown: str = "{:.0%}"


class Choice(NamedTuple):
    label: str
    values: tuple[str, ...]


TUNABLE: dict[str, Slider | Choice] = {
    "gravity": Slider("Gravity", 4.81, 19.81, 0.5, "{:.1f} m/s²"),
    "top_speed": Slider("Top speed", 0.4, 1.0, 0.05),
    "jump_height": Slider("Jump height", 0.3, 1.3, 0.05),
    "landing_help": Slider("Landing help", 0.0, 1.0, 0.05),
    "reach": Slider("Longest jump", 0.3, 1.0, 0.05),
    "turn": Slider("Widest turn", 0.0, 1.0, 0.05),
    "bend": Slider("Late steering", 0.0, 1.0, 0.05),
    "breath": Slider("Breathing", 0.0, 1.0, 0.05),
    "facing": Choice("Facing", ("travel", "fixed")),
    "foresight": Choice("Two-jump foresight", ("off", "on")),
    "dead_zone": Slider("Dead zone", 0.05, 0.5, 0.01),
    "right_stick": Choice("Right stick", ("facing", "camera")),
    "camera_lag": Slider("Camera lag", 0.04, 0.6, 0.02, "{:.2f} s"),
    "slow_motion": Slider("Slow motion", 0.05, 0.75, 0.05),
    "volume": Slider("Volume", 0.0, 1.0, 0.05),
    "rumble": Slider("Rumble", 0.0, 1.0, 0.05),
    "quality": Choice("Quality", ("auto", "high", "medium", "low")),
    "idle_seconds": Slider("Kiosk resets after", 10.0, 300.0, 5.0, "{:.0f} s"),
}

RUNNING = ("gravity", "top_speed", "jump_height", "landing_help")
HOPPING = ("reach", "turn", "bend", "breath", "facing", "foresight", "right_stick")


@dataclass
class Settings:
    gravity: float = 9.81
    top_speed: float = 1.0
    jump_height: float = 1.0
    landing_help: float = 1.0
    reach: float = 1.0
    turn: float = 1.0
    bend: float = 1.0
    breath: float = 1.0
    facing: str = "travel"
    foresight: str = "off"
    dead_zone: float = 0.2
    right_stick: str = "facing"
    camera_lag: float = 0.16
    slow_motion: float = 0.25
    volume: float = 0.8
    rumble: float = 1.0
    quality: str = "auto"
    idle_seconds: float = 30.0
    keys: Bindings = field(default_factory=default_keys)
    pad: Bindings = field(default_factory=default_pad)

    @classmethod
    def from_fields(cls, fields: Mapping[str, Any]) -> Self:
        settings = cls()
        for name in TUNABLE.keys() & fields.keys():
            settings.set(name, fields[name])
        settings.keys.update(fields.get("keys", {}))
        settings.pad.update(fields.get("pad", {}))
        return settings

    def fields(self) -> dict[str, object]:
        tuned = {name: getattr(self, name) for name in TUNABLE}
        return {**tuned, "keys": self.keys.inputs, "pad": self.pad.inputs}

    def set(self, name: str, value: Any) -> None:
        """A number is kept within its slider; a value of the wrong kind raises ValueError or TypeError."""
        match TUNABLE[name]:
            case Slider(_, low, high) if math.isfinite(number := float(value)):
                setattr(self, name, round(min(max(number, low), high), 4))
            case Choice(_, values) if (word := str(value).strip().lower()) in values:
                setattr(self, name, word)
            case _:
                raise ValueError(f"{name} cannot be {value}")

    def nudge(self, name: str, steps: int) -> None:
        match TUNABLE[name]:
            case Slider(step=step):
                self.set(name, getattr(self, name) + steps * step)
            case Choice(values=values):
                self.set(name, values[(values.index(getattr(self, name)) + steps) % len(values)])

    def running_mark(self) -> str:
        """Spells the settings that change how fast a course can be run; nothing for the defaults."""
        names = ("gravity", "top_speed", "jump_height")
        is_default = all(getattr(self, name) == getattr(Settings, name) for name in names)
        return "" if is_default else "".join(f"-{getattr(self, name):g}" for name in names)

    def restore_tuning(self) -> None:
        for name in TUNABLE:
            setattr(self, name, getattr(Settings, name))

    def restore_bindings(self) -> None:
        self.keys, self.pad = default_keys(), default_pad()
