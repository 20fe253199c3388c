"""Seeded input that laps a level, and often strays from the route."""

import math

import numpy as np
from numpy.typing import NDArray

from game.courses.route import Route
from game.export.level import ExportedLevel
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.runner import Runner

# A frame with `places` begins by standing the character at (x, y, z). replay.c and replay.mjs read these.
FRAME = np.dtype(
    [(name, "<f8") for name in ("dt", "stick_x", "stick_z", "jump", "places", "x", "y", "z", "heading")]
)
Script = NDArray[np.void]
_FRAME_RATES = (30, 60, 60, 60, 144)
_STRAYING = 0.3  # the share of spells


def seeded_script(
    moves: MoveSet, level: ExportedLevel, seconds: float, seed: int = 1, rates: tuple[int, ...] = _FRAME_RATES
) -> Script:
    """Recorded from a player in Python, who is put back on the route only after a fall."""
    grounds = level.grounds
    assert grounds.route
    runner = Runner(moves, grounds.terrain, np.asarray(grounds.start).tolist(), grounds.heading)
    random = np.random.default_rng(seed)
    frames = []
    has_fallen = False
    while runner.time < seconds:
        dt = 1 / random.choice(rates)
        strays = random.random() < _STRAYING
        push = random.choice((0.0, 0.25, 0.6, 1.0, 1.0, 1.0))
        turn = random.uniform(-math.pi, math.pi) * strays
        held = random.uniform(0.05, 0.5) * (random.random() < 0.3)
        for frame in range(round(random.uniform(0.3, 1.2 if strays else 4.0) / dt)):
            restart: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0, 0.0)
            if has_fallen:
                restart = (1.0, *np.asarray(grounds.start).tolist(), grounds.heading)
                runner.place(restart[1:4], grounds.heading)
            heading, is_at_edge = _way(grounds.route, runner)
            stick = push * math.sin(heading + turn), push * math.cos(heading + turn)
            jump = is_at_edge or frame * dt < held
            has_fallen = any(event.kind == "fall" for event in runner.step(dt, stick, jump).events)
            frames.append((dt, *stick, jump, *restart))
    return np.array(frames, FRAME)


def _way(route: Route, runner: Runner) -> tuple[float, bool]:
    """The heading that follows the route, and whether it is time to jump."""
    position = runner.position
    line, along, *_ = route.locate(position)
    x, _, z = route.ahead(line, along + 3.0) - position
    jump = line.next_jump(along)
    return math.atan2(x, z), jump is not None and jump.edge - along < 1.4
