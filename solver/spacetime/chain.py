"""The chain family: the paper's two-jump motions, and the hops and links that need no foresight.

Each jump has one flight, solved between a standing start and a stop, which lies midway between
carrying on and turning back. A link solves only the stance, with both flights pinned. So a flight
does not depend on the jump after it, and the stick can be read until touchdown.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.trajectory import Trajectory
from solver.control.family import LINK_OVERLAP, Axis, Chain, SampleGrid
from solver.spacetime.cycle import find_cycle
from solver.spacetime.edit import Edit, first_guess, spin_heading
from solver.spacetime.hop_seeds import hop_seed, link_seed, standing_pose
from solver.spacetime.limits import Pins
from solver.spacetime.problem import Problem
from solver.spacetime.sampling import Index, Pending, Sample, collect, stacked, start_grid, values_at, workers
from solver.spacetime.seed import Seed
from solver.spacetime.solution import Solution, solve_edit, solve_problem
from solver.spacetime.variations import BlendError, EditGrid, solve_count

_TURNS = np.array([-90.0, 0.0, 90.0])
_NODE_FIELDS = ("com", "com_velocity", "heading", "rotations", "footholds", "contacts")


class SolvedChain(NamedTuple):
    """mirrored: whether a one-footed clip was made two-footed."""

    grid: SampleGrid
    chain: Chain
    blend_error: BlendError
    mirrored: bool


def _jump_axes(offsets: Floats, suffix: str = "") -> tuple[Axis, ...]:
    return (
        Axis(f"x{suffix}", "m", offsets),
        Axis(f"z{suffix}", "m", offsets),
        Axis(f"turn{suffix}", "deg", _TURNS),
    )


def _paper_axes(offsets: Floats) -> tuple[Axis, ...]:
    return tuple(Axis(name, "m", offsets) for name in ("d1x", "d1z", "d2x", "d2z"))


def chain_solve_count(offsets: Floats) -> int:
    hops = len(offsets) ** 2 * len(_TURNS)
    return solve_count(_paper_axes(offsets)) + hops + hops**2


def solve_chain(seed: Seed, offsets: Floats, solved_one: Callable[[], None]) -> SolvedChain:
    """`offsets` are the samples, in metres, of each jump's displacement along X and along Z."""
    cycle, standing = find_cycle(seed), standing_pose(seed)
    one, two = (hop_seed(seed.body, cycle, standing, jumps, seed.gravity[0]) for jumps in (1, 2))
    hop_axes, link_axes = _jump_axes(offsets), _jump_axes(offsets, "1") + _jump_axes(offsets, "2")
    with workers() as pool:
        pending = _start_hops(pool, one, hop_axes)
        paper = EditGrid(pool, two, _paper_axes(offsets), _two_jumps)  # fills the wait for the last hop
        hops = dict(collect(pending, solved_one))
        links = _solve_links(pool, two, hops, link_axes, solved_one)
        grid, error = paper.finish(solved_one)
    chain = Chain(
        SampleGrid(hop_axes, stacked(hop_axes, {index: hop.trajectory for index, hop in hops.items()})),
        SampleGrid(link_axes, stacked(link_axes, links)),
    )
    return SolvedChain(grid, chain, error, cycle.mirrored)


def _two_jumps(d: list[float]) -> Edit:
    return Edit(moves={1: (d[0], 0, d[1]), 2: (d[0] + d[2], 0, d[1] + d[3])})


def _start_hops(pool: Executor, seed: Seed, axes: tuple[Axis, ...]) -> Pending:
    on_the_spot = solve_edit(seed, Edit())
    on_the_spot.check("A repeating hop made of this jump", "Choose a plainer jump with --frames.")
    com, angles, ends = (
        on_the_spot.trajectory.com[0],
        on_the_spot.angles[[0, 0]],
        np.array([0, len(seed.gravity) - 1]),
    )
    # At rest and in balance at both ends, except that the crouch may begin at once.
    splines = seed.curves.splines
    stilled = np.concatenate(
        [s.columns[: 1 if s.component == 1 else 2] if s.first == 0 else s.columns[-2:] for s in splines]
    )

    unedited = Problem(seed, pins=Pins(ends, np.array([com, com]), angles, stilled))

    def solve(index: Index, warm: Floats | None) -> Solution:
        x, z, degrees = values_at(axes, index)
        turn = np.radians(degrees)
        move = rot.rotate(rot.yaw(turn / 2), [x, 0, z])
        guess, _ = first_guess(seed, Edit(moves={1: tuple(move)}, turns={1: turn}))
        pins = Pins(ends, np.array([com, move + rot.rotate(rot.yaw(turn), com)]), angles, stilled)
        return solve_problem(unedited.moved(guess, pins=pins), warm)

    return start_grid(pool, axes, solve)


def _solve_links(
    pool: Executor,
    two_jumps: Seed,
    hops: dict[Index, Sample],
    axes: tuple[Axis, ...],
    solved_one: Callable[[], None],
) -> dict[Index, Trajectory]:
    seed, span = link_seed(two_jumps)
    (_, takeoff), (touchdown, _) = next(iter(hops.values())).trajectory.stages
    landed = {index: _from_landing(hop.trajectory) for index, hop in hops.items()}
    arriving, leaving, last = (
        slice(touchdown - 1, touchdown + 1),
        slice(takeoff, takeoff + 2),
        len(seed.gravity) - 1,
    )
    pinned = np.array([0, 1, last - 1, last])

    def pins(index: Index) -> Pins:
        first, second = index[:3], index[3:]
        com = np.concatenate([landed[first].com[arriving], hops[second].trajectory.com[leaving]])
        angles = np.concatenate([hops[first].angles[arriving], hops[second].angles[leaving]])
        return Pins(pinned, com, angles, pinned[:0])

    problems = {}
    for first, second in product(range(len(_TURNS)), repeat=2):
        heading = spin_heading(two_jumps, np.radians([-_TURNS[first], 0, _TURNS[second]]))[span]
        guess = replace(seed, nodes=seed.nodes._replace(heading=heading))
        problems[first, second] = Problem(guess, pins=pins((0,) * 6))

    def solve(index: Index, warm: Floats | None) -> Solution:
        return solve_problem(problems[index[2], index[5]].repinned(pins(index)), warm)

    return {
        index: _with_overlap(landed[index[:3]], link.trajectory, hops[index[3:]].trajectory)
        for index, link in collect(start_grid(pool, axes, solve), solved_one)
    }


def _from_landing(hop: Trajectory) -> Trajectory:
    """The hop's nodes in the frame of the stage that it lands on."""
    back, origin = rot.yaw(-hop.turns[1]), hop.anchors[1] * [1, 0, 1]
    return hop._replace(
        com=rot.rotate(back, hop.com - origin),
        com_velocity=rot.rotate(back, hop.com_velocity),
        heading=hop.heading - hop.turns[1],
        footholds=rot.rotate(back, hop.footholds - origin),
    )


def _with_overlap(first: Trajectory, link: Trajectory, second: Trajectory) -> Trajectory:
    """The link's stance between the very nodes of its two hops, so that the seams are exact."""
    (_, takeoff), (touchdown, _) = first.stages
    before, after = slice(touchdown - LINK_OVERLAP, touchdown + 1), slice(takeoff, takeoff + LINK_OVERLAP + 1)
    fields = {
        name: np.concatenate(
            [getattr(first, name)[before], getattr(link, name)[2:-2], getattr(second, name)[after]]
        )
        for name in _NODE_FIELDS
    }
    steps = np.concatenate(
        [np.diff(first.times[before]), np.diff(link.times[1:-1]), np.diff(second.times[after])]
    )
    return link._replace(times=np.cumsum([0, *steps]), stages=link.stages + LINK_OVERLAP - 1, **fields)
