"""Kernels for what `Runner` and `Level` do in Python: they check and convert what a caller gives."""

import math

from solver.body.algebra import cross, sub, vec_at
from solver.body.arrays import Floats, Ints
from solver.body.momentum import GRAVITY
from solver.control.runner.runner import JUMP_HEIGHTS
from solver.control.runner.runners import GRAVITIES
from solver.control.runner.scheduling.effort import TOP_SPEED
from solver.control.runner.stepping import Troupe, World

SETTINGS = ("gravity", "top_speed", "jump_height", "landing_help")
_GRAVITY, _TOP_SPEED, _JUMP_HEIGHT, _LANDING_HELP = range(len(SETTINGS))
_ROUNDING = 1e-12


def get_setting(world: World, troupe: Troupe, setting: int) -> float:
    state = troupe.states[0]
    if setting == _GRAVITY:
        return round(GRAVITY * world.size * state.tempo**2, 12)
    if setting == _TOP_SPEED:
        return round(state.top_speed * world.size * state.tempo, 12)
    if setting == _JUMP_HEIGHT:
        return state.jump_height
    return state.landing_help if setting == _LANDING_HELP else math.nan


def set_setting(world: World, troupe: Troupe, setting: int, value: float) -> bool:
    """Whether the value is within its range, and so was taken."""
    state = troupe.states[0]
    speed_scale = world.size * state.tempo
    if setting == _GRAVITY and GRAVITIES[0] <= value <= GRAVITIES[1]:
        state.tempo = math.sqrt(value / GRAVITY / world.size)
    elif setting == _TOP_SPEED and 0.0 <= value <= TOP_SPEED * speed_scale + _ROUNDING:
        state.top_speed = value / speed_scale
    elif setting == _JUMP_HEIGHT and JUMP_HEIGHTS[0] <= value <= JUMP_HEIGHTS[1]:
        state.jump_height = value
    elif setting == _LANDING_HELP and 0.0 <= value <= 1.0:
        state.landing_help = value
    else:
        return False
    return True


def keep_sound_triangles(vertices: Floats, triangles: Ints, farthest: float) -> int:
    """Moves those with an area to the front and counts them. 0 if any has a missing or unusable corner."""
    kept = 0
    for face in range(len(triangles)):
        for vertex in triangles[face]:
            if not 0 <= vertex < len(vertices):
                return 0
            for coordinate in vertices[vertex]:
                if not abs(coordinate) <= farthest:
                    return 0
        a, b, c = vec_at(triangles, face)
        first = vec_at(vertices, a)
        if cross(sub(vec_at(vertices, b), first), sub(vec_at(vertices, c), first)) != (0.0, 0.0, 0.0):
            for corner in range(3):
                triangles[kept, corner] = triangles[face, corner]
            kept += 1
    return kept
