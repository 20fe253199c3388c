"""The bundled courses and the playground: from their files to solids, routes and scenery."""

COURSES = {"park": "Lake park", "rooftops": "Rooftops", "skyline": "Skyline"}  # titles, the easiest first
FIRST_COURSE = next(iter(COURSES))
PLAYGROUND, ENDLESS_FLOOR = "playground", "floor"
LEVEL_NAMES = (PLAYGROUND, ENDLESS_FLOOR, *COURSES)


def course_after(name: str, steps: int) -> str:
    names = list(COURSES)
    return names[(names.index(name) + steps) % len(names)]
