"""Solving every sample of a grid on all cores, each warm-started from its solved neighbours."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.trajectory import Trajectory
from solver.control.family.family import Axis
from solver.spacetime.solution import Solution

Index = tuple[int, ...]
_WAKINGS = 50  # of the caller, in one grid; each takes the GIL from a worker
_SHARED_FIELDS = ("contacts", "stages")


class Sample(NamedTuple):
    """What is kept of a solution; all of them would take many times the memory."""

    trajectory: Trajectory
    angles: Floats
    change: Floats


Pending = dict[Index, Future[Sample]]


def values_at(axes: Sequence[Axis], index: Index) -> list[float]:
    return [float(axis.values[k]) for axis, k in zip(axes, index, strict=True)]


def describe(axes: Sequence[Axis], index: Index) -> str:
    return ", ".join(
        f"{axis.name} = {axis.values[k]:g} {axis.unit}" for axis, k in zip(axes, index, strict=True)
    )


@contextmanager
def workers() -> Iterator[Executor]:
    """A thread for each core. Leaving abandons the solves that have not begun."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def start_grid(
    pool: Executor, axes: Sequence[Axis], solve: Callable[[Index, Floats | None], Solution]
) -> Pending:
    """Works outwards from the sample nearest zero. `solve` takes a sample's index and a warm start.

    Each waits for the same neighbours every time, so the result does not depend on timing.
    """
    centre = tuple(int(np.abs(axis.values).argmin()) for axis in axes)
    futures: Pending = {}

    def ring(index: Index) -> int:
        return sum(abs(k - c) for k, c in zip(index, centre, strict=True))

    def work(index: Index) -> Sample:
        solution = solve(index, _warm_start(futures, index, centre))
        if not solution.converged:
            solution.check(f"The sample at {describe(axes, index)}", "Narrow the family, with --extent.")
        compact = solution.trajectory._replace(rotations=solution.trajectory.rotations.astype(np.float32))
        return Sample(compact, solution.angles, solution.change)

    for index in sorted(np.ndindex(*(len(axis.values) for axis in axes)), key=ring):
        futures[index] = pool.submit(work, index)
    return futures


def collect(futures: Pending, solved_one: Callable[[], None]) -> Iterator[tuple[Index, Sample]]:
    """The samples, as they become ready. `solved_one` may raise to cancel."""
    queue, stride = list(futures.values()), len(futures) // _WAKINGS + 1
    for k, (index, future) in enumerate(futures.items()):
        if k % stride == 0:
            queue[min(k + stride, len(queue)) - 1].exception()
        sample = future.result()
        solved_one()
        yield index, sample


def _warm_start(futures: Pending, index: Index, centre: Index) -> Floats | None:
    """Off the axes, the fourth corner of a parallelogram of solved samples; on one, the neighbour."""

    def inwards(*axes: int) -> Floats:
        moved = [k + (1 if k < centre[a] else -1) if a in axes else k for a, k in enumerate(index)]
        return futures[tuple(moved)].result().change

    away = [axis for axis, k in enumerate(index) if k != centre[axis]]
    if len(away) < 2:
        return inwards(*away) if away else None
    return inwards(away[0]) + inwards(away[-1]) - inwards(away[0], away[-1])


def stacked(axes: Sequence[Axis], trajectories: dict[Index, Trajectory]) -> Trajectory:
    """One trajectory with the sample axes in front."""
    shape = tuple(len(axis.values) for axis in axes)
    columns = zip(*(trajectories[index] for index in np.ndindex(*shape)), strict=True)
    return Trajectory(
        *(
            column[0] if name in _SHARED_FIELDS else np.array(column).reshape(shape + column[0].shape)
            for name, column in zip(Trajectory._fields, columns, strict=True)
        )
    )
