"""The arrays that the kernels work on, for any number of characters of one move set."""

import functools

import numpy as np

from solver.control.level.terrain import Terrain
from solver.control.pose.rig import empty_posture
from solver.control.records import records
from solver.control.runner.being import MOST_QUEUED, Scratch
from solver.control.runner.limbs.figure import Figure, figure_of
from solver.control.runner.limbs.memory import MEMORY_ROWS
from solver.control.runner.limbs.spin import SpinScratch
from solver.control.runner.moves.channels import ROTATIONS
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.moves.roles import LEFT_FOOT, STAND
from solver.control.runner.moves.table import MoveTable, bake
from solver.control.runner.planning.least_squares import empty_system
from solver.control.runner.state import MOST_PHASES, MOST_PRINTS, Footprint, Happening, Phase, State
from solver.control.runner.stepping import JUMP, Troupe, World
from solver.control.runner.surroundings.route import Route

LONGEST_STEP = 0.25  # seconds on the plan's clock, whose events `EVENTS_A_STEP` can hold
EVENTS_A_STEP = 12


@functools.lru_cache(maxsize=8)
def _baked(moves: MoveSet) -> tuple[MoveTable, Figure]:
    standing = moves.roles[STAND].rows[0, LEFT_FOOT, 0, ROTATIONS:].reshape(-1, 4)
    return bake(moves), figure_of(moves.body, moves.size, standing)


def world_of(moves: MoveSet, terrain: Terrain) -> World:
    return World(*_baked(moves), terrain, moves.size)


def empty_troupe(world: World, count: int) -> Troupe:
    channels = world.table.rows.shape[-1] + 1  # ELBOWS
    points = len(world.figure.masses)
    pose = empty_posture(len(world.figure.rig.parents))
    spin = SpinScratch(pose, np.zeros((MEMORY_ROWS, channels)), np.zeros((points, 3)))
    return Troupe(
        states=records(State, count),
        phases=records(Phase, count, MOST_PHASES),
        prints=records(Footprint, count, MOST_PRINTS),
        memories=np.zeros((count, MEMORY_ROWS, channels)),
        arms=np.zeros((count, points, 3)),
        queues=records(Happening, count, MOST_QUEUED),
        inputs=np.zeros((count, JUMP + 1)),
        shown=np.zeros((count, channels)),
        events=records(Happening, count * EVENTS_A_STEP),
        routes=records(Route, 1),
        work=Scratch(empty_system(), spin),
    )
