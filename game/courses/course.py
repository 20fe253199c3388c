"""A bundled course, built from its file in assets/courses."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assets import asset_path
from game.courses.layout import Layout
from game.courses.painting import painted
from game.courses.route import Line, Route
from game.courses.site import THEMES, Site, Theme
from game.courses.surroundings import surround
from game.render.parts.level_mesh import LevelMesh
from precompute.io.formats.text.toml_table import Table, read_table
from precompute.levels.solids import Solids
from solver.control.level.terrain import Terrain, terrain_of

MEDALS = ("gold", "silver", "bronze")
_LEAST_RUN_UP = 6.0  # metres of gangway at each end of a shortcut


@dataclass(frozen=True, eq=False)
class Course:
    """gates: metres along the main line, from the start to the finish. medals: seconds, as in MEDALS.

    camera_turn: the half-life in seconds with which the camera turns to the way ahead.
    """

    name: str
    theme: Theme
    level: Solids
    terrain: Terrain
    mesh: LevelMesh
    route: Route
    gates: Sequence[float]
    medals: Sequence[float]
    camera_turn: float

    def medal(self, seconds: float) -> str | None:
        return next(
            (medal for medal, limit in zip(MEDALS, self.medals, strict=True) if seconds <= limit), None
        )


@functools.cache
def bundled_course(name: str) -> Course:
    table = read_table(asset_path("courses", f"{name}.toml"))
    table.only("theme", "medals", "camera_turn", "route", "shortcut", "aside")
    site = Site(THEMES[table.choice("theme", THEMES)])
    main = Layout(site, site.level.at((0, 0, 0)))
    main.lay(table.rows("route", "piece"))
    route = Route(main.line(), [_shortcut(site, main, row) for row in table.rows("shortcut", "shortcut")])
    lines = [route.main, *route.shortcuts, *(_aside(site, row) for row in table.rows("aside", "aside"))]
    surround(
        site, np.array([line.point(along) for line in lines for along in np.arange(0, line.marks[-1], 2)])
    )
    terrain = terrain_of(*site.level.mesh())
    mesh = painted([*site.scenery.solids, *site.level.solids])
    medals = table.numbers("medals", len(MEDALS), (0, 0, 0))
    return Course(
        name,
        site.theme,
        site.level,
        terrain,
        mesh,
        route,
        main.gates,
        medals,
        table.positive("camera_turn", 0.16),
    )


def _shortcut(site: Site, main: Layout, table: Table) -> Line:
    """Straight from one mark to another, with gangways before and after its pieces to make up the length."""
    table.only("from", "to", "width", "pieces")
    start, end = (main.marks[table.choice(key, main.marks)] for key in ("from", "to"))
    x, rise, z = np.subtract(end.point, start.point)
    trial = Layout(Site(site.theme), Solids(), shortcut=True)
    trial.lay(table.rows("pieces", "piece"))
    _, climbed, length = trial.frame.position
    spare = math.hypot(x, z) - length
    if abs(climbed - rise) > 1e-3 or spare < 2 * _LEAST_RUN_UP:
        room = math.hypot(x, z) - 2 * _LEAST_RUN_UP
        raise table.error(f"its pieces must rise by {rise:.2f} m within {room:.1f} m; change them")
    layout = Layout(site, site.level.at(start.point, math.atan2(x, z)), shortcut=True)
    layout.width = table.positive("width")
    layout.gangway(spare / 2)
    layout.lay(table.rows("pieces", "piece"))
    layout.gangway(spare / 2)
    return layout.line((start.along, end.along))


def _aside(site: Site, table: Table) -> Line:
    """Pieces that are on no route."""
    table.only("at", "heading", "pieces")
    x, z = table.numbers("at", 2)
    layout = Layout(site, site.level.at((x, 0, z), math.radians(table.number("heading", 0.0))))
    layout.lay(table.rows("pieces", "piece"))
    return layout.line()
