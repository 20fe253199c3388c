"""The list of skills, and the ring that shows when to push off."""

from game.modes.trampoline.skills import GROUP_TITLES, GROUPS, Skill
from game.render import palette
from game.render.flat.overlay import Overlay

_LEFT, _TOP, _WIDTH, _ROW = 24, 190, 232, 30
_RING, _RING_SPEED = 26.0, 110.0  # layout units, and as many a second
RING_TIME = 0.7  # seconds before touchdown at which the ring appears


def draw_skills(overlay: Overlay, chosen: Skill, reachable_speed: float) -> None:
    """Dots count the taps. Skills that need more height than one good push gives are dimmed."""
    rows = sum(len(group) + 1 for group in GROUPS.values())
    overlay.panel((_LEFT, _TOP, _WIDTH, rows * _ROW + 16))
    y = _TOP + 8 + _ROW / 2
    for button, group in GROUPS.items():
        overlay.text(GROUP_TITLES[button].upper(), (_LEFT + 16, y + 2), 14, palette.SKY, (0, 0.5), "bold")
        for taps, skill in enumerate(group, 1):
            y += _ROW
            colour = palette.faded(palette.CREAM, 1.0 if skill.least_speed <= reachable_speed else 0.35)
            if skill == chosen:
                overlay.panel((_LEFT + 6, y - _ROW / 2, _WIDTH - 12, _ROW), palette.GOLD, 9)
                colour = palette.INK
            for dot in range(taps):
                overlay.circle((_LEFT + 20 + 11 * dot, y), 3.6, colour)
            overlay.text(skill.title, (_LEFT + 58, y), 19, colour, (0, 0.5), "bold")
            overlay.text(f"{skill.difficulty:.1f}", (_LEFT + _WIDTH - 16, y), 19, colour, (1, 0.5))
        y += _ROW


def draw_timing(overlay: Overlay, until_touchdown: float, pushed: bool) -> None:
    """The outer ring closes on the inner one at touchdown."""
    centre = overlay.width / 2 + 255, 0.6 * overlay.height
    overlay.circle(centre, _RING + 5, palette.PANEL)
    overlay.circle(centre, _RING, palette.MINT if pushed else palette.CREAM, 3)
    overlay.text("PUSH", centre, 14, palette.MINT if pushed else palette.CREAM, (0.5, 0.5), "bold")
    if not pushed and 0 < until_touchdown < RING_TIME:
        colour = palette.faded(palette.GOLD, min(1.0, 4 * (1 - until_touchdown / RING_TIME)))
        overlay.circle(centre, _RING + _RING_SPEED * until_touchdown, colour, 5)
