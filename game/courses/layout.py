"""Laying pieces end to end. Each is a table whose first key names its kind: see docs/running-games.md."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from game.courses import ornaments
from game.courses.route import Jump, Line
from game.courses.site import Site
from game.render.scene import Ground
from precompute.io.formats.text.toml_table import Table
from precompute.levels.solids import Solids

_FULL_PACE = 6.0  # m/s
_RISER, _TREAD = 0.17, 0.36
_KERB = 0.2  # a higher step takes a jump
_RAIL_HEIGHT, _RAIL_THICKNESS = 0.8, 0.4
_TRACK = 1.3  # half the painted lane
_LANE_EDGE = 0.07
_TAKE_OFF = 2.8  # metres of paint before an edge
_GATE_INSET = 2.0
_PAINT = (-0.01, 0.0)
_ANYWHERE = ("width", "rails", "pace", "mark")


class Mark(NamedTuple):
    """A named point of the main line, and how many metres along it that is."""

    point: Sequence[float]
    along: float


class Layout:
    """`frame` is where the next piece begins. `width` and `rails` hold until a piece changes them.

    A `shortcut` is a bare, pink gangway. `gates` are metres along the line.
    """

    def __init__(self, site: Site, frame: Solids, shortcut: bool = False) -> None:
        self.site = site
        self.frame = frame
        self.gates: list[float] = []
        self.marks: dict[str, Mark] = {}
        self.width = 7.0
        self._shortcut = shortcut
        self._rails = False
        self._points = [frame.position]
        self._along = [0.0]
        self._paces = [_FULL_PACE]
        self._pace = _FULL_PACE
        self._jumps: list[Jump] = []
        self._run_up = 0.0  # metres of level floor just behind

    @property
    def along(self) -> float:
        return self._along[-1]

    def lay(self, pieces: Iterable[Table]) -> None:
        kinds: dict[str, tuple[Callable[[Table], None], tuple[str, ...]]] = {
            "deck": (self._deck, ("gate", "roof")),
            "bridge": (self._bridge, ()),
            "left": (self._turn, ("size",)),
            "right": (self._turn, ("size",)),
            "gap": (self._gap, ("rise",)),
            "step": (self._step, ()),
            "box": (self._box, ("height",)),
            "stairs": (self._stairs, ("riser", "tread")),
            "ramp": (self._ramp, ("rise",)),
            "stones": (self._stones, ("size", "apart", "sway")),
            "sheds": (self._sheds, ()),
        }
        for piece in pieces:
            kind = next(iter(piece.values), "")
            if kind not in kinds:
                raise piece.error(f"there is no piece '{kind}'; choose from {', '.join(kinds)}")
            build, extras = kinds[kind]
            piece.only(kind, *extras, *_ANYWHERE)
            self.width = piece.positive("width", self.width)
            self._rails = bool(piece.values.get("rails", self._rails))
            self._pace = piece.positive("pace", _FULL_PACE)
            build(piece)

    def line(self, progress: tuple[float, float] | None = None) -> Line:
        """`progress` is where a shortcut leaves and joins the main line."""
        marks = np.array(self._along)
        on_main = marks if progress is None else np.interp(marks, (0, self.along), progress)
        return Line(np.array(self._points), marks, on_main, np.array(self._paces), self._jumps)

    def gangway(self, length: float) -> None:
        look = "shortcut" if self._shortcut else self.site.theme.bridge
        self.frame.box(self._across, (-0.22, 0), (0, length), look)
        self.site.legs(self.frame, self.width / 2, length)
        for z in np.arange(1.5, length - _TAKE_OFF, 3.0):
            ornaments.arrow(self._seen.at((0, 0, z)), 0.4)
        self._advance((0, 0, length), level=True)

    @property
    def _across(self) -> tuple[float, float]:
        return -self.width / 2, self.width / 2

    @property
    def _seen(self) -> Solids:
        return self.site.seen(self.frame)

    def _pass(self, point: Sequence[float]) -> None:
        """Lead the line through a point of the frame."""
        world = self.frame.to_world(point)
        self._along.append(self.along + math.dist(world[::2], self._points[-1][::2]))
        self._points.append(world)
        self._paces.append(self._pace)

    def _advance(self, end: Sequence[float], turn: float = 0.0, level: bool = False) -> None:
        self._pass(end)
        self.frame = self.frame.at(end, turn)
        self._run_up = self._run_up + end[2] if level else 0.0

    def _floor(self, length: float, lane: bool = True) -> None:
        left, right = self._across
        self.site.platform(self.frame, np.array([(left, 0), (right, 0), (right, length), (left, length)]))
        self._fence([(left, 0), (left, length)], [(right, length), (right, 0)])
        if lane:
            half = min(_TRACK, right - 0.4)
            self._seen.box((-half, half), _PAINT, (0, length), "lane edge")
            self._seen.box((_LANE_EDGE - half, half - _LANE_EDGE), _PAINT, (0, length), "lane")
            for z in np.arange(2.0, length - _TAKE_OFF - 0.5, 4.0):
                ornaments.arrow(self._seen.at((0, 0, z)))

    def _fence(self, *runs: Sequence[Sequence[float]]) -> None:
        """Just inside each run of corners (x, z), which goes with the floor on its +X hand."""
        for run in runs if self._rails else ():
            for start, end in pairwise(run):
                edge = self.frame.at(
                    (start[0], 0, start[1]), math.atan2(end[0] - start[0], end[1] - start[1])
                )
                if (length := math.dist(start, end)) > 0.3:
                    edge.box((0, _RAIL_THICKNESS), (0, _RAIL_HEIGHT), (0, length), self.site.theme.rail)

    def _jump(self, length: float, rise: float = 0.0, edge: float = 0.0) -> None:
        self._jumps.append(Jump(self.along + edge, length, rise))
        if self._run_up + edge > 0.5:
            half = min(_TRACK, self.width / 2)
            self._seen.box(
                (-half, half), _PAINT, (edge - min(_TAKE_OFF, self._run_up + edge), edge), "take-off"
            )

    def _deck(self, piece: Table) -> None:
        length = piece.positive("deck")
        self._floor(length)
        if "gate" in piece:
            self._gate(piece.choice("gate", ("start", "checkpoint", "finish")), length)
        if "roof" in piece:
            height = piece.positive("roof")
            left, right = self._across
            for xs in ((left - 0.3, left), (right, right + 0.3)):
                self.frame.box(xs, (0, height), (0, length), "parapet")
            self.frame.box((left - 0.4, right + 0.4), (height, height + 0.2), (0, length), "block")
        self._advance((0, 0, length), level=True)

    def _gate(self, kind: str, length: float) -> None:
        """The start and the finish are closed off by a rail."""
        inset = length - _GATE_INSET if kind == "start" else _GATE_INSET
        half = self.width / 2 - _RAIL_THICKNESS / 2
        self.gates.append(self.along + inset)
        for x in (-half, half):
            self.frame.stone((x, inset), 0.3, (0, ornaments.GATE_HEIGHT + 1.1), "post", 6)
        ornaments.gate(self._seen.at((0, 0, inset)), half, chequered=kind != "checkpoint")
        ornaments.bunting(self._seen.at((0, 0, inset - 0.15)), half, ornaments.GATE_HEIGHT + 0.05, 0.25)
        if kind != "checkpoint":
            z = 0.0 if kind == "start" else length - _RAIL_THICKNESS
            self.frame.box(
                (-half, half), (0, _RAIL_HEIGHT - 0.01), (z, z + _RAIL_THICKNESS), self.site.theme.rail
            )

    def _bridge(self, piece: Table) -> None:
        self.gangway(piece.positive("bridge"))

    def _turn(self, piece: Table) -> None:
        """One corner building. The line rounds its middle, which is what `mark` names."""
        side = 1.0 if "left" in piece else -1.0
        angle = side * math.radians(piece.number("left" if side > 0 else "right", within=(5, 90)))
        half = self.width / 2
        mitre = half * math.tan(abs(angle) / 2)
        size = piece.number("size", mitre + 3.0, (mitre + 0.5, 50))
        way = np.array([math.sin(angle), math.cos(angle)])
        leftward = np.array([way[1], -way[0]])
        middle = np.array([0.0, size])
        end = middle + size * way
        outer = [(-side * half, 0.0), (-side * half, size + mitre), tuple(end - side * half * leftward)]
        inner = [tuple(end + side * half * leftward), (side * half, 0.0)]
        self.site.platform(self.frame, np.array(outer + inner))
        if "mark" not in piece:  # a shortcut needs a way out
            self._fence(outer[:: int(side)], inner[:: int(side)])
        shares = np.linspace(0, 1, 13)[:, None]
        bend = 2 * shares * (1 - shares) * middle + shares**2 * end
        self._paint_bend(bend, (1 - shares) * (0.0, 1.0) + shares * way)
        for index, (x, z) in enumerate(bend[1:-1], 1):
            self._pass((x, 0, z))
            if "mark" in piece and index == len(bend) // 2:
                self.marks[piece.text("mark")] = Mark(self.frame.to_world((0, 0, size)).tolist(), self.along)
        self._advance((end[0], 0, end[1]), angle)

    def _paint_bend(self, points: np.ndarray, ways: np.ndarray) -> None:
        across = ways[:, ::-1] * (1, -1) / np.linalg.norm(ways, axis=1, keepdims=True)
        for half, look in ((_TRACK, "lane edge"), (_TRACK - _LANE_EDGE, "lane")):
            lefts = points + half * across
            rights = points - half * across
            for k in range(len(points) - 1):
                self._seen.column([rights[k], lefts[k], lefts[k + 1], rights[k + 1]], _PAINT, look)
        for k in (3, 9):
            ornaments.arrow(self._seen.at((points[k, 0], 0, points[k, 1]), math.atan2(*ways[k])))

    def _gap(self, piece: Table) -> None:
        length = piece.positive("gap")
        rise = piece.number("rise", 0.0)
        self._jump(length, rise)
        self._advance((0, rise, length))

    def _step(self, piece: Table) -> None:
        if (rise := piece.number("step")) > _KERB:
            self._jump(0.0, rise)
            self._seen.box(self._across, (0, rise - 0.005), (-0.015, 0), "crate")
        self.frame = self.frame.at((0, rise, 0))
        self._run_up = 0.0
        self._pass((0, 0, 0.01))

    def _box(self, piece: Table) -> None:
        """Right across the way, to be jumped onto."""
        length = piece.positive("box")
        height = piece.positive("height", 0.45)
        inset = _RAIL_THICKNESS if self._rails else 0.0
        self._floor(length, lane=False)
        self._jump(0.0, height)
        self.frame.box((inset - self.width / 2, self.width / 2 - inset), (0, height), (0, length), "crate")
        self._advance((0, 0, length))

    def _stairs(self, piece: Table) -> None:
        steps = piece.whole("stairs", within=(-40, 40))
        riser = math.copysign(piece.positive("riser", _RISER), steps)
        end = self.frame.stairs(self._across, abs(steps), riser, piece.positive("tread", _TREAD), look="step")
        self._flight(end)

    def _ramp(self, piece: Table) -> None:
        rise = piece.number("rise")
        self._flight(self.frame.ramp(self._across, piece.positive("ramp"), rise, look=self.site.theme.bridge))

    def _flight(self, end: Sequence[float]) -> None:
        """What stairs and ramps stand on, and their rails."""
        _, rise, length = end
        left, right = self._across
        outline = np.array([(left, 0), (right, 0), (right, length), (left, length)])
        self.site.platform(self.frame.at((0, min(rise, 0.0) - 0.19, 0)), outline)
        for xs in ((left, left + _RAIL_THICKNESS), (right - _RAIL_THICKNESS, right)) if self._rails else ():
            raised = self.frame.at((0, _RAIL_HEIGHT, 0))
            raised.ramp(np.add(xs, (-0.01, 0.01)).tolist(), length, rise, _RAIL_HEIGHT, self.site.theme.rail)
        self._advance(end)

    def _stones(self, piece: Table) -> None:
        size = piece.positive("size", 1.2)
        apart = piece.positive("apart", 2.4)  # from middle to middle
        sway = piece.number("sway", 0.0)
        count = piece.whole("stones", within=(1, 40))
        depth = self.frame.position[1] - self.site.theme.floor
        self._jump(apart - size)
        for index in range(count):
            x = sway * (-1) ** index
            z = (index + 1) * apart - size / 2
            self.frame.stone((x, z), size, (-0.35, 0), "stone")
            self.frame.stone((x, z), 0.7 * size, (-depth - 0.3, -0.35), "pillar", 6)
            if self.site.theme.ground is Ground.WATER:
                self._seen.stone((x, z), size + 0.2, (-depth, 0.01 - depth), "foam")
            self._pass((x, 0, z))
            self._jumps.append(Jump(self.along + size / 2, apart - size))
        self._advance((0, 0, (count + 1) * apart - size))

    def _sheds(self, piece: Table) -> None:
        """Walls from each side in turn, to weave between."""
        count = piece.whole("sheds", within=(1, 10))
        apart = 8.0
        self._floor(apart * count + 4, lane=False)
        for index in range(count):
            side = (-1) ** index
            z = apart * index + 6
            self.frame.box((side * 0.2, side * (self.width / 2 - 0.02)), (0, 1.5), (z - 0.6, z + 0.6), "shed")
            self._pass((-side * 1.3, 0, z))
            ornaments.arrow(self._seen.at((-side * 1.3, 0, z)))
            ornaments.arrow(self._seen.at((-side * 0.4, 0, z - 3), -side * 0.35))
        self._advance((0, 0, apart * count + 4))
