"""The level that an export carries."""

import os
from pathlib import Path
from typing import NamedTuple

import numpy as np

from game.courses import COURSES, ENDLESS_FLOOR, LEVEL_NAMES
from game.courses.course import Course, bundled_course
from game.modes.run.grounds import Grounds, grounds_named
from game.render.parts.level_mesh import mesh_of_surfaces
from game.render.scene import Ground
from precompute.export.data_files import level_file
from precompute.levels.level import level_from_arrays, load_level
from solver.body.arrays import Floats, Ints


class ExportedLevel(NamedTuple):
    """vertices (n, 3) and triangles (m, 3): what can be stood on. course: if the level is a race."""

    grounds: Grounds
    vertices: Floats
    triangles: Ints
    course: Course | None = None

    def data(self) -> bytes:
        return level_file(self.vertices, self.triangles, self.grounds.start, self.grounds.heading)


def exported_level(name: str) -> ExportedLevel:
    """One of LEVEL_NAMES, or a file, which wins if it has such a name."""
    if name not in LEVEL_NAMES or os.path.isfile(name):
        return _from_file(Path(name))
    if name == ENDLESS_FLOOR:
        return ExportedLevel(grounds_named(name), np.zeros((0, 3)), np.zeros((0, 3), np.int64))
    course = bundled_course(name)
    level = level_from_arrays(*course.level.mesh())
    grounds = grounds_named(name)._replace(terrain=level.terrain)
    return ExportedLevel(grounds, level.vertices, level.triangles, course if name in COURSES else None)


def _from_file(path: Path) -> ExportedLevel:
    level = load_level(path)
    lowest = float(level.vertices[level.triangles, 1].min())
    mesh = mesh_of_surfaces(level.surfaces)
    grounds = Grounds(path.stem, level.terrain, level.start, level.start_heading, Ground.SKY, lowest, mesh)
    return ExportedLevel(grounds, level.vertices, level.triangles)
