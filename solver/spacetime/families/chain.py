"""The chain family: the paper's two-jump motions, and the hops and links that need no foresight.

Each jump has one flight, solved between a standing start and a stop, which lies midway between
carrying on and turning back. A link solves only the stance, with both flights pinned. So a flight
does not depend on the jump after it, and the stick can be read until touchdown.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError, SolveError
from solver.body.trajectory import Trajectory
from solver.control.family.family import LINK_OVERLAP, Axis, Chain, SampleGrid
from solver.spacetime.clip.seed import Seed
from solver.spacetime.edit import Edit, first_guess, spin_heading
from solver.spacetime.families.cycle import Cycle, Likeness, find_cycle, hopping_foot, steepest_tilt
from solver.spacetime.families.hop_seeds import hop_seed, link_seed, standing_pose
from solver.spacetime.families.playable import check_balanced, check_playable
from solver.spacetime.families.sampling import (
    Index,
    Pending,
    Sample,
    collect,
    stacked,
    start_grid,
    values_at,
    workers,
)
from solver.spacetime.families.variations import BlendError, EditGrid, solve_count
from solver.spacetime.problem import Problem
from solver.spacetime.solution import Solution, solve_edit, solve_problem
from solver.spacetime.terms.limits import Pins

_TURNS = np.array([-90.0, 0.0, 90.0])
_STEEPEST = np.radians(85)
_NODE_FIELDS = ("com", "com_velocity", "heading", "rotations", "footholds")


class SolvedChain(NamedTuple):
    """`cycle` is what it repeats, and `likeness` how close to the clip that could stay."""

    grid: SampleGrid
    chain: Chain
    blend_error: BlendError
    cycle: Cycle
    likeness: Likeness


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
    if (tilt := steepest_tilt(seed)) > _STEEPEST:
        raise InputError(
            f"The body tips over by {np.degrees(tilt):.0f}° in this jump, so it cannot repeat as a hop; "
            "choose an upright jump with --frames."
        )
    *closer, plainest = (
        each for each in Likeness if each is not Likeness.BOTH_FEET or hopping_foot(seed) is not None
    )
    for likeness in closer:
        with suppress(SolveError):
            return _solve_chain(seed, likeness, offsets, solved_one)
    return _solve_chain(seed, plainest, offsets, solved_one)


def _solve_chain(
    seed: Seed, likeness: Likeness, offsets: Floats, solved_one: Callable[[], None]
) -> SolvedChain:
    cycle, standing = find_cycle(seed, likeness), standing_pose(seed)
    hop_axes, link_axes = _jump_axes(offsets), _jump_axes(offsets, "1") + _jump_axes(offsets, "2")
    # In this order the workers have solves waiting while this thread prepares or gathers the others.
    with workers() as pool:
        one = hop_seed(seed.body, cycle, standing, 1, seed.gravity[0])
        two = pool.submit(hop_seed, seed.body, cycle, standing, 2, seed.gravity[0])
        pending = _start_hops(pool, one, hop_axes)
        paper = EditGrid(pool, two.result(), _paper_axes(offsets), _two_jumps)
        doubted = cycle.mirrored and likeness is not Likeness.PLAIN_LEGS
        links = _Links(pool, two.result(), link_axes, dict(collect(pending, solved_one)), doubted)
        grid, error = paper.finish(solved_one)
        chain = Chain(SampleGrid(hop_axes, links.flights), SampleGrid(link_axes, links.finish(solved_one)))
    return SolvedChain(grid, chain, error, cycle, likeness)


def _two_jumps(d: list[float]) -> Edit:
    return Edit(moves={1: (d[0], 0, d[1]), 2: (d[0] + d[2], 0, d[1] + d[3])})


def _start_hops(pool: Executor, seed: Seed, axes: tuple[Axis, ...]) -> Pending:
    on_the_spot = solve_edit(seed, Edit())
    on_the_spot.check("A repeating hop made of this jump", "Choose a plainer jump with --frames.")
    check_playable(on_the_spot)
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


class _Links:
    """Starts to solve the stance between any two of the `hops`. flights: those hops, stacked.

    doubted: whether to check each for balance, as a stance that was made from a stride may lack it.
    """

    def __init__(
        self,
        pool: Executor,
        two_jumps: Seed,
        axes: tuple[Axis, ...],
        hops: dict[Index, Sample],
        doubted: bool,
    ) -> None:
        self._doubted = doubted
        seed, span = link_seed(two_jumps)
        self.flights = stacked(axes[:3], {index: hop.trajectory for index, hop in hops.items()})
        self._axes, self._hops, self._landed = axes, hops, _from_landing(self.flights)
        (_, takeoff), (touchdown, _), last = *self.flights.stages, len(seed.gravity) - 1
        self._arriving, self._leaving = slice(touchdown - 1, touchdown + 1), slice(takeoff, takeoff + 2)
        self._pinned, self._problems = np.array([0, 1, last - 1, last]), {}
        pins = self._pins((0,) * 6)
        unturned = Problem(seed, pins=pins)
        for first, second in product(range(len(_TURNS)), repeat=2):
            heading = spin_heading(two_jumps, np.radians([-_TURNS[first], 0, _TURNS[second]]))[span]
            guess = replace(seed, nodes=seed.nodes._replace(heading=heading))
            self._problems[first, second] = unturned.moved(guess, pins=pins)
        self._pending = start_grid(pool, axes, self._solve)

    def finish(self, solved_one: Callable[[], None]) -> Trajectory:
        links = {index: link.trajectory for index, link in collect(self._pending, solved_one)}
        return _with_overlap(self._landed, stacked(self._axes, links), self.flights)

    def _pins(self, index: Index) -> Pins:
        first, second, arriving, leaving = index[:3], index[3:], self._arriving, self._leaving
        com = np.concatenate([self._landed.com[first][arriving], self.flights.com[second][leaving]])
        angles = np.concatenate([self._hops[first].angles[arriving], self._hops[second].angles[leaving]])
        return Pins(self._pinned, com, angles, self._pinned[:0])

    def _solve(self, index: Index, warm: Floats | None) -> Solution:
        link = solve_problem(self._problems[index[2], index[5]].repinned(self._pins(index)), warm)
        if self._doubted:
            check_balanced(link)
        return link


def _from_landing(hops: Trajectory) -> Trajectory:
    """Each hop's nodes in the frame of the stage that it lands on."""
    turns, origins = hops.turns[..., 1:], hops.anchors[..., 1:, :] * [1, 0, 1]
    back = rot.yaw(-turns)
    return hops._replace(
        com=rot.rotate(back, hops.com - origins),
        com_velocity=rot.rotate(back, hops.com_velocity),
        heading=hops.heading - turns,
        footholds=rot.rotate(back[..., None, :], hops.footholds - origins[..., None, :]),
    )


def _with_overlap(firsts: Trajectory, links: Trajectory, seconds: Trajectory) -> Trajectory:
    """Each link's stance between the very nodes of its two hops, so that the seams are exact."""
    (_, takeoff), (touchdown, _) = firsts.stages
    before, after = slice(touchdown - LINK_OVERLAP, touchdown + 1), slice(takeoff, takeoff + LINK_OVERLAP + 1)

    def joined(first: Floats, link: Floats, second: Floats, inner: slice = slice(2, -2)) -> Floats:
        parts = first[:, :, :, None, None, None], link[:, :, :, :, :, :, inner], second[None, None, None]
        return np.concatenate([np.broadcast_to(p, link.shape[:6] + p.shape[6:]) for p in parts], axis=6)

    fields = {
        name: joined(
            getattr(firsts, name)[:, :, :, before],
            getattr(links, name),
            getattr(seconds, name)[:, :, :, after],
        )
        for name in _NODE_FIELDS
    }
    steps = np.diff(firsts.times[..., before]), np.diff(links.times), np.diff(seconds.times[..., after])
    return links._replace(
        times=np.insert(joined(*steps, slice(1, -1)).cumsum(-1), 0, 0.0, axis=-1),
        contacts=np.concatenate([firsts.contacts[before], links.contacts[2:-2], seconds.contacts[after]]),
        stages=links.stages + LINK_OVERLAP - 1,
        **fields,
    )
