"""What the web page draws and races on, beyond the controller's own files."""

import json
from importlib import resources

import numpy as np

from game.courses.course import MEDALS, Course
from game.export.level import ExportedLevel
from game.export.models import level_glb, scenery_glb
from game.render.parts.sun import SUN
from game.render.scene import Ground
from game.render.scenery import landscape, sky
from game.render.scenery.sketch import HAZE, HAZE_DISTANCE

_VERSION = 1
_SPACING = 0.5  # metres between the points of a route
_FONTS = {
    "fonts/bold.ttf": "RedHatDisplay-Bold.ttf",
    "fonts/black-italic.ttf": "RedHatDisplay-BlackItalic.ttf",
    "public/font-licence.txt": "OFL.txt",
}


def page_files(level: ExportedLevel) -> dict[str, bytes]:
    grounds = level.grounds
    sketches = {"sky": sky.evening(), "hills": landscape.far_hills()}
    setting = {
        "version": _VERSION,
        "title": grounds.title,
        "ground": "grid" if grounds.mesh is None else "water" if grounds.ground is Ground.WATER else "none",
        "floor": grounds.floor,
        "sun": SUN.round(4).tolist(),
        "haze": HAZE,
        "hazeDistance": HAZE_DISTANCE,
        "course": _race(level.course) if level.course else None,
    }
    files = {"setting.json": json.dumps(setting).encode() + b"\n", "scenery.glb": scenery_glb(sketches)}
    if grounds.mesh:
        files["level.glb"] = level_glb(grounds.mesh, patterns=True)
    fonts = resources.files("font_rhd") / "files"
    return files | {name: (fonts / file).read_bytes() for name, file in _FONTS.items()}


def _race(course: Course) -> dict[str, object]:
    """Distances are metres along the main line, which has a point and a pace every `spacing` metres."""
    line = course.route.main
    marks = np.arange(0.0, line.marks[-1], _SPACING)
    return {
        "spacing": _SPACING,
        "points": [line.point(along).round(3).tolist() for along in marks],
        "paces": [round(min(line.pace(along, along), 99.0), 2) for along in marks],
        "jumps": [
            {name: round(float(value), 3) for name, value in jump._asdict().items()} for jump in line.jumps
        ],
        "gates": [round(float(gate), 3) for gate in course.gates],
        "medals": dict(zip(MEDALS, course.medals, strict=True)),
    }
