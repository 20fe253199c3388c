"""The kernels that the library's C calls, each with an example of its arguments."""

from collections.abc import Callable
from typing import Any

import numpy as np

from precompute.export import checks, skin
from precompute.export.contents import Kit, LevelData
from solver.control.level import indexing, queries
from solver.control.runner import readings, stepping

ANY_LEVEL = LevelData(np.zeros((3, 3)), np.zeros((1, 3), np.int32), (0.0, 0.0, 0.0), 0.0)


def entries(kit: Kit) -> list[tuple[Callable[..., Any], tuple[object, ...]]]:
    troupe, pose, skin_pose, footprints, arc = kit.blank
    both = kit.world, troupe
    terrain = kit.world.terrain
    mesh = ANY_LEVEL.vertices, ANY_LEVEL.triangles
    point = ANY_LEVEL.start
    return [
        (stepping.advance, (*both, 0.0, *pose)),
        (stepping.place, (*both, 0, *point, 0.0)),
        (readings.read, (*both, 0)),
        (readings.fill_footprints, (*both, 0, footprints)),
        (readings.fill_arc, (*both, 0, arc)),
        (skin.pose_skin, (kit.skin, terrain, pose, skin_pose)),
        (checks.get_setting, (*both, 0)),
        (checks.set_setting, (*both, 0, 0.0)),
        (checks.keep_sound_triangles, (*mesh, 0.0)),
        (indexing.terrain_sizes, mesh),
        (indexing.fill_terrain, (*mesh, terrain)),
        (queries.floor_below, (terrain, *point)),
        (queries.first_hit, (terrain, point, point)),
    ]
