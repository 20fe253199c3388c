"""Things to look at, each built about the origin of the frame that it is given."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from game.courses.looks import BRIGHT_COUNT, FACADE_COUNT, LEAF_COUNT
from precompute.levels.solids import Solids

Random = np.random.Generator
GATE_HEIGHT = 4.3  # metres to the underside of the banner: the camera passes under it


def turned(frame: Solids, profile: Sequence[tuple[float, float]], sides: int, look: str) -> None:
    """Round the Y axis, through these radii and heights."""
    angles = np.arange(sides) * 2 * np.pi / sides
    rings = [np.column_stack([r * np.sin(angles), np.full(sides, y), r * np.cos(angles)]) for r, y in profile]
    for lower, upper in pairwise(rings):
        frame.prism(lower, upper, look=look)


def tree(frame: Solids, random: Random, size: float = 1.0) -> None:
    size *= random.uniform(0.8, 1.2)
    is_slim = random.random() < 0.4
    crown = (
        [(0.5, 0.7), (0.85, 1.4), (0.03, 4.8)]
        if is_slim
        else [(0.7, 1.3), (1.5, 2.2), (1.3, 3.2), (0.5, 3.8)]
    )
    leaves = random.integers(3) if is_slim else random.integers(LEAF_COUNT)
    frame = frame.at((0, 0, 0), random.uniform(0, 6))
    turned(frame, [(0.16 * size, 0), (0.12 * size, 1.4 * size)], 3, "bark")
    turned(frame, [(size * radius, size * y) for radius, y in crown], 6, f"leaves {leaves}")


def islet(frame: Solids, random: Random, radius: float) -> None:
    """Its origin is on the water."""
    frame = frame.at((0, 0, 0), random.uniform(0, 6))
    turned(frame, [(radius + 0.9, -0.05), (radius + 0.1, 0.3)], 9, "sand")
    turned(frame, [(radius, 0.25), (0.8 * radius, 0.75)], 9, "grass")
    for _ in range(1 + int(radius / 2)):
        tree(
            frame.at((0, 0.7, 0), random.uniform(0, 7)).at((0, 0, random.uniform(0.2, 0.7) * radius)), random
        )


def boat(frame: Solids, random: Random) -> None:
    frame = frame.at((0, 0, 0), random.uniform(0, 7))
    colour = f"bright {random.integers(BRIGHT_COUNT)}"
    frame.column([(-0.5, -1.5), (0.5, -1.5), (0.7, 0.2), (0, 1.9), (-0.7, 0.2)], (-0.1, 0.4), colour)
    for sail, look in (
        ([(0.6, 0.3), (4.2, 0.3), (0.7, -1.5)], "post"),
        ([(0.6, 0.45), (3.6, 0.45), (0.6, 1.8)], colour),
    ):
        frame.prism(*([(x, y, z) for y, z in sail] for x in (-0.02, 0.02)), look=look)


def balloon(frame: Solids, random: Random) -> None:
    first = random.integers(4)
    bands = pairwise([(0.5, 1.6), (2.4, 4.2), (3.0, 6.0), (2.5, 7.7), (1.0, 8.7)])
    for index, band in enumerate(bands):
        turned(frame, band, 10, "post" if index % 2 else f"bright {first}")
    frame.box((-0.45, 0.45), (0, 0.8), (-0.45, 0.45), "bark")


def water_tank(frame: Solids) -> None:
    for x in (-0.7, 0.7):
        for z in (-0.7, 0.7):
            frame.box((x - 0.06, x + 0.06), (0, 1.2), (z - 0.06, z + 0.06), "iron")
    turned(frame, [(1.15, 1.2), (1.15, 3.3)], 9, "tank")
    turned(frame, [(1.3, 3.3), (0.04, 4.2)], 9, "tiles")


def vents(frame: Solids, random: Random) -> None:
    for k in range(random.integers(1, 4)):
        frame.box((-0.55, 0.55), (0, 0.9), (1.4 * k - 1.4, 1.4 * k - 0.3), "vent")


def crane(frame: Solids, height: float) -> None:
    frame.box((-0.6, 0.6), (-30, height + 4), (-0.6, 0.6), "lattice")
    frame.box((-0.45, 0.45), (height, height + 1), (-6, 20), "lattice")
    frame.box((-0.9, 0.9), (height - 1.4, height), (-6, -3.5), "far roof")
    frame.box((-0.04, 0.04), (height - 5, height), (14, 14.08), "iron")
    frame.box((-0.7, 0.7), (height - 6.3, height - 5), (12.5, 15.5), "bright 0")


def building(frame: Solids, random: Random, half: Sequence[float], street: float, detailed: bool) -> None:
    """Its origin is the middle of its roof, and `street` is how far below that the ground lies."""
    x, z = half
    frame.box((-x, x), (-street, -0.5), (-z, z), f"far walls {random.integers(FACADE_COUNT)}")
    frame.box((-x - 0.2, x + 0.2), (-0.5, 0), (-z - 0.2, z + 0.2), "far roof")
    choice = random.integers(5)
    spot = frame.at((random.uniform(-0.4, 0.4) * x, 0, random.uniform(-0.4, 0.4) * z))
    if choice == 0:
        ends = ([(-x, 0, end), (x, 0, end), (0, 0.55 * x, end)] for end in (-z, z))
        frame.prism(*ends, look="tiles")
    elif choice == 1 or not detailed:
        spot.box((-0.4 * x, 0.4 * x), (0, 2.4), (-0.4 * z, 0.4 * z), "shed")
    elif choice == 2:
        water_tank(spot)
    elif choice == 3:
        vents(spot, random)
    else:
        frame.box((-x + 0.5, x - 0.5), (0, 0.25), (-z + 0.5, z - 0.5), "grass")
        tree(spot, random)
        tree(frame.at((-0.55 * x, 0, 0.55 * z)), random, 0.7)


def bunting(frame: Solids, half: float, height: float, sag: float) -> None:
    """Across the frame's X axis."""
    count = round(2 * half / 0.5)
    for flag in range(count):
        shares = (flag + np.array([0.08, 0.92, 0.5])) / count
        heights = height - 4 * sag * shares * (1 - shares) - (0, 0, 0.42)
        sides = (np.column_stack([half * (2 * shares - 1), heights, np.full(3, z)]) for z in (0, 0.01))
        frame.prism(*sides, look=f"bright {flag % BRIGHT_COUNT}")


def gate(frame: Solids, half: float, chequered: bool) -> None:
    """The banner and the line under it. The posts are solid, and so belong to the level."""
    if not chequered:
        frame.box((-half, half), (GATE_HEIGHT, GATE_HEIGHT + 0.6), (-0.1, 0.1), "banner")
        frame.box((-half, half), (-0.01, 0), (-0.2, 0.2), "line")
        return
    edges = np.linspace(-half, half, round(2 * half / 0.45) + 1)
    for column, xs in enumerate(pairwise(edges)):
        for row in range(2):
            look = "dark square" if (row + column) % 2 else "light square"
            frame.box(xs, (-0.01, 0), (0.45 * row - 0.45, 0.45 * row), look)
            frame.box(xs, (GATE_HEIGHT + 0.45 * row, GATE_HEIGHT + 0.45 * (row + 1)), (-0.1, 0.1), look)


def arrow(frame: Solids, size: float = 0.55) -> None:
    """A chevron on the floor, pointing along +Z."""
    for side in (-size, size):
        frame.column([(0, 0), (side, -size), (side, -0.35 * size), (0, 0.65 * size)], (-0.01, 0), "arrow")
