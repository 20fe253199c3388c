"""The family presets, kept apart from the solver so that a command's help can list them at once."""

from typing import NamedTuple


class Defaults(NamedTuple):
    """extent: metres either way; a circle's is its radius, by default the length of the jump."""

    extent: float | None
    samples: int


PRESETS = {
    "line": Defaults(0.5, 5),
    "grid": Defaults(0.5, 3),
    "circle": Defaults(None, 9),
    "chain": Defaults(0.9, 3),
}
SAMPLES = 2, 1000  # the fewest and the most on one axis
