"""The places for free run: an endless floor, a bundled course, or the user's level."""

from pathlib import Path
from typing import NamedTuple

from game.courses import COURSES, ENDLESS_FLOOR, PLAYGROUND
from game.courses.course import bundled_course
from game.courses.route import Route
from game.render.parts.level_mesh import LevelMesh, mesh_of_surfaces
from game.render.scene import Ground, Vector
from precompute.levels.level import load_level
from solver.control.level.terrain import Terrain, endless_floor

_START_INSET = 2.5  # metres along a bundled route


class Grounds(NamedTuple):
    """floor: the height of the water or the ground. route: a lap for the autopilot, if there is one."""

    title: str
    terrain: Terrain
    start: Vector = (0.0, 0.0, 0.0)
    heading: float = 0.0
    ground: Ground = Ground.ARENA
    floor: float = 0.0
    mesh: LevelMesh | None = None
    route: Route | None = None


def grounds_named(name: str) -> Grounds:
    if name == ENDLESS_FLOOR:
        return Grounds("Endless floor", endless_floor())
    course = bundled_course(name)
    line = course.route.main
    title = "Playground" if name == PLAYGROUND else COURSES[name]
    start = line.point(_START_INSET)
    theme = course.theme
    return Grounds(title, course.terrain, start, 0.0, theme.ground, theme.floor, course.mesh, course.route)


def grounds_from(path: Path) -> Grounds:
    level = load_level(path)
    mesh = mesh_of_surfaces(level.surfaces)
    return Grounds(path.name, level.terrain, level.start, level.start_heading, Ground.SKY, mesh=mesh)
