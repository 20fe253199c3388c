"""Checks that a family is whole. Kernels trust their indices, so nothing unchecked may reach them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.body.body import Body
from solver.control.family.family import LINK_OVERLAP, Chain, MotionFamily, SampleGrid

MOST_FRAMES = 50_000  # of one jump; a rate that gives more is a mistake, and would take gigabytes


def require(holds: object, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def _check_arrays(kinds: str, **arrays: tuple[NDArray[Any], tuple[int, ...]]) -> None:
    for name, (array, shape) in arrays.items():
        require(array.shape == shape and array.dtype.kind in kinds, f"'{name}' has the wrong shape or type")
        require(np.isfinite(array).all(), f"'{name}' holds values that are not finite")


def check_body(body: Body) -> None:
    skeleton = body.skeleton
    humanoid = body.humanoid
    mass = body.mass
    joints = len(skeleton)
    _check_arrays("ib", parents=(skeleton.parents, (joints,)), end_sites=(skeleton.end_sites, (joints,)))
    _check_arrays("f", offsets=(skeleton.offsets, (joints, 3)), t_pose=(body.t_pose, (joints, 4)))
    _check_arrays("f", masses=(mass.masses, (joints,)), centres=(mass.centres, (joints, 3)))
    _check_arrays("f", inertias=(mass.inertias, (joints, 3, 3)))
    ordered = all(0 <= parent < joint for joint, parent in enumerate(skeleton.parents) if joint)
    require(joints and skeleton.parents[0] == -1 and ordered, "its joints do not form a tree")
    parts = np.r_[
        humanoid.hips, humanoid.neck, humanoid.head, *humanoid.spine, *humanoid.legs, *humanoid.arms
    ]
    require(parts.min() >= 0 and parts.max() < joints, "a body part is not one of its joints")
    require(mass.masses.sum() > 0, "its body has no mass")


def _check_grid(grid: SampleGrid, joints: int) -> None:
    require(grid.axes, "it has no axes")
    for name, _, values in grid.axes:
        _check_arrays("fi", axis=(values, (max(values.size, 1),)))
        require((np.diff(values) > 0).all(), f"the values of axis '{name}' do not increase")
    samples = grid.samples
    shape = tuple(len(axis.values) for axis in grid.axes)
    nodes = len(samples.contacts)
    stages = len(samples.stages)
    _check_arrays("bi", contacts=(samples.contacts, (nodes, 2)), stages=(samples.stages, (stages, 2)))
    per_node = {"times": (), "com": (3,), "com_velocity": (3,), "heading": (), "footholds": (2, 3)}
    tails = {name: (nodes, *tail) for name, tail in (per_node | {"rotations": (joints, 4)}).items()}
    tails |= {"anchors": (stages, 3), "turns": (stages,), "gravity": (stages - 1,)}
    _check_arrays("f", **{name: (getattr(samples, name), shape + tail) for name, tail in tails.items()})
    require(nodes >= 3 and (np.diff(samples.times) > 0).all(), "its times do not increase")
    gaps = np.diff(np.r_[0, samples.stages.ravel(), nodes - 1])
    require((gaps >= 0).all() and (gaps[2:-1:2] > 0).all(), "its ground stages are out of order")
    require(all(0 <= stage < stages for pair in grid.orbits for stage in pair), "an orbit names no stage")


def _check_chain(chain: Chain, grid: SampleGrid) -> None:
    hops = chain.hops.samples
    links = chain.links.samples
    require((len(chain.hops.axes), len(chain.links.axes), len(grid.axes)) == (3, 6, 4), "axes are missing")
    require((len(hops.stages), len(links.stages)) == (2, 1), "its jumps have the wrong ground stages")
    require(links.stages[0, 0] == LINK_OVERLAP, "its stances do not overlap its flights")
    spans = np.r_[np.diff(hops.stages.ravel()), np.diff(links.stages.ravel())]
    require(spans.min() >= 2, "a stance or flight is too short to chain")


def check_family(family: MotionFamily) -> None:
    """Raises a ValueError that says what is wrong."""
    check_body(family.body)
    require(0 < family.fps < np.inf, "its frame rate is not a positive number")
    frames = family.fps * np.ptp(family.grid.samples.times, axis=-1).max()
    require(not frames > MOST_FRAMES, f"at {family.fps:g} fps a motion has over {MOST_FRAMES:,} frames")
    for grid in (family.grid, *(family.chain or ())):
        _check_grid(grid, len(family.body.skeleton))
    if family.chain:
        _check_chain(family.chain, family.grid)
