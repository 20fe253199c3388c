"""Lines, dots and dust as rows for stroke.glsl, and markers as rows for marker.glsl."""

from collections.abc import Iterable

import numpy as np

from game.render.device.gpu import packed
from game.render.dust import Dust
from game.render.palette import rgba
from game.render.scene import Line, Marker
from solver.body.arrays import Floats

STROKE_LAYOUT = ("4f 4f 4f 4f 4f/i", "start", "start_way", "end", "end_way", "colour")
MARKER_LAYOUT = ("3f 3f 4f/i", "place", "form", "colour")


def marker_rows(markers: Iterable[Marker]) -> bytes:
    return packed(
        [
            (*at, mark, radius, heading, *rgba(colour))
            for mark, at, radius, colour, heading in markers
            if radius > 0
        ]
    )


def line_rows(lines: Iterable[Line]) -> bytes:
    return b"".join(map(_line_rows, lines))


def dust_rows(dust: Dust | None) -> bytes:
    if not dust:
        return b""
    starts, ends, radii, colours = dust.shapes()
    way = np.column_stack([ends - starts, dust.particles["blur"]])
    return packed(np.column_stack([starts, radii, way, ends, radii, way, colours]))


def _line_rows(line: Line) -> bytes:
    points = np.asarray(line.points, float).reshape(-1, 3)
    if len(points) <= 1:
        return packed([(*(*point, line.width / 2, 0, 0, 0, 0) * 2, *rgba(line.colour)) for point in points])
    steps = points[1:] - points[:-1]
    knots: Floats = np.zeros((len(points), 8))  # position, half width, direction, distance along the line
    knots[:, :3], knots[:, 3] = points, line.width / 2
    knots[1:, 4:7] = steps
    knots[:-1, 4:7] += steps
    knots[1:, 7] = np.sqrt((steps * steps).sum(1)).cumsum()
    if not knots[-1, 7] > 0:
        return b""
    if line.head:
        knots = _with_head(knots, min(line.head, 0.6 * knots[-1, 7]))
    knots[:, 7] *= 1 / line.dash if line.dash else 0
    rows = np.empty((len(knots) - 1, 20), np.float32)
    rows[:, :8], rows[:, 8:16], rows[:, 16:] = knots[:-1], knots[1:], rgba(line.colour)
    if line.head:
        rows[-1, (7, 15)] = 0  # the head is never dashed
    return rows.tobytes()


def _with_head(knots: Floats, length: float) -> Floats:
    """The last `length` metres become a triangle."""
    neck = knots[-1, 7] - length
    after = int(np.searchsorted(knots[:, 7], neck))
    a, b = knots[after - 1], knots[after]
    base = a + (b - a) * (neck - a[7]) / (b[7] - a[7])
    head = np.array([base, base, knots[-1]])
    head[1:, 3], head[:, 4:7] = (0.45 * length, 0.0), knots[-1, :3] - base[:3]
    return np.concatenate([knots[:after], head])
