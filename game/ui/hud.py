"""The score, the clock and the prompts."""

import math

from game.input.controls import Action
from game.modes import MODES
from game.options import Switches
from game.render import palette
from game.render.flat.overlay import Overlay
from game.round import Round
from game.ui.prompts import Prompter

_HURRY = 10.0  # seconds
_GOAL_SHOWN = 3.5


def draw_score(overlay: Overlay, played: Round, best: int) -> None:
    mode = played.mode
    overlay.panel((24, 24, max(overlay.measure(str(mode.score), 54, "title") + 40, 168), 96))
    overlay.text(MODES[played.name].title.upper(), (44, 36), 15, palette.MIST, style="bold")
    overlay.text(str(mode.score), (42, 54), 54, palette.GOLD, style="title")
    lines = [line for line in (mode.status, f"Best {best}" if best else "") if line]
    for row, line in enumerate(lines):
        overlay.panel((24, 128 + 36 * row, overlay.measure(line, 18, "bold") + 40, 30), radius=15)
        overlay.text(line, (44, 143 + 36 * row), 18, anchor=(0, 0.5), style="bold")
    if mode.time_left is not None:
        seconds, middle = math.ceil(mode.time_left), overlay.width / 2
        overlay.panel((middle - 66, 24, 132, 58), palette.RED if seconds <= _HURRY else palette.PANEL, 29)
        overlay.text(f"{seconds // 60}:{seconds % 60:02}", (middle, 53), 38, anchor=(0.5, 0.5), style="title")


def draw_prompts(overlay: Overlay, prompter: Prompter, played: Round) -> None:
    mine, y = played.mode.prompts, overlay.height - 34
    warp = [(Action.COMPARE, "Compare")] if played.mode.can_warp else []
    shared = [(Action.EXPLAIN, "How it works"), *warp, (Action.SLOW, "Slow"), (Action.PAUSE, "Menu")]
    overlay.fade(
        (0, y - 56, overlay.width, 90), palette.faded(palette.INK, 0.0), palette.faded(palette.INK, 0.8)
    )
    needed = prompter.width(mine, 20) + prompter.width(shared, 16)
    shrink = min((overlay.width - 90) / needed, 1.0)
    prompter.draw(mine, (28, y), 20 * shrink)
    prompter.draw(shared, (overlay.width - 28, y), 16 * shrink, anchor=1.0)


def draw_notices(overlay: Overlay, switches: Switches, played: Round, speed: float, playing: bool) -> None:
    """The goal stays until the player has had a go."""
    top = 24 if played.mode.time_left is None and len(played.mode.figures()) == 1 else 118
    opacity = min(_GOAL_SHOWN - played.time, 1.0) if played.steered else 1.0
    is_split = len(played.mode.panes()) > 1
    if playing and opacity > 0 and not (played.mode.score or is_split):
        goal, middle = MODES[played.name].goal, overlay.width / 2
        if played.mode.time_left is None:
            _draw_goal(overlay, goal, (0, overlay.width), top, opacity)
            top += 66
        elif not switches.explain:  # beside the clock, as under it is where the athlete flies
            _draw_goal(overlay, goal, (middle + 82, overlay.width - 24), 24, opacity)
    if played.venue.warp:
        draw_badge(overlay, played.mode.comparison, top, palette.RED)
    if switches.slow:
        draw_badge(overlay, f"Slow motion {speed:.0%}", overlay.height - 112, palette.PANEL)


def _draw_goal(overlay: Overlay, goal: str, room: tuple[float, float], top: float, opacity: float) -> None:
    """Midway between the left and right edges of `room`, and smaller if need be."""
    natural, middle = overlay.measure(goal, 32, "title"), sum(room) / 2
    width = min(natural + 56, room[1] - room[0])
    size = 32 * (width - 56) / natural
    overlay.panel((middle - width / 2, top, width, 58), palette.faded(palette.GOLD, opacity), 29)
    overlay.text(goal, (middle, top + 29), size, palette.faded(palette.INK, opacity), (0.5, 0.5), "title")


def draw_badge(overlay: Overlay, text: str, top: float, colour: palette.Colour, size: float = 20) -> None:
    width = overlay.measure(text, size, "bold") + 2 * size
    overlay.panel(((overlay.width - width) / 2, top, width, 2 * size), colour, size)
    overlay.text(text, (overlay.width / 2, top + size), size, anchor=(0.5, 0.5), style="bold")
