"""Markers as joints: a tree where a table gives one, else a star. Both keep every point exactly."""

from contextlib import suppress

import numpy as np

from precompute.character.markers.points import Markers, best_rotations, hinge_axis, typical_length
from precompute.character.rig.recognition import recognise
from precompute.io.formats.reading import unique_names
from precompute.io.formats.tree import parents_first
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.errors import InputError
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton


def fit_tree(markers: Markers) -> Motion:
    """The first frame is the rest pose. Several markers without a parent hang from a new root."""
    names, points = markers.names, markers.points
    parents = np.full(len(names), -1) if markers.parents is None else markers.parents
    if (parents < 0).sum() > 1:
        names, parents = unique_names(("Centre", *names)), np.concatenate([[-1], parents + 1])
        points = np.concatenate([points.mean(1, keepdims=True), points], axis=1)
    order, parents = parents_first(parents)
    points = points[:, order]
    offsets = _bones(points[:1], parents)[0]
    skeleton = Skeleton(tuple(names[k] for k in order), parents, offsets, np.zeros(len(order), bool))
    if markers.parents is None:
        return _posed(skeleton, points, rot.identity(*points.shape[:2]), markers.fps)
    motion = _posed(skeleton, points, _world_rotations(skeleton, points, {}), markers.fps)
    with suppress(InputError):
        humanoid = recognise(motion)
        hinges = {limb[0]: limb[1:3] for limb in (*humanoid.legs, *humanoid.arms)}
        return _posed(skeleton, points, _world_rotations(skeleton, points, hinges), markers.fps)
    return motion


def _bones(points: Floats, parents: Ints) -> Floats:
    return np.where(parents[:, None] < 0, points, points - points[:, parents])


def _posed(skeleton: Skeleton, points: Floats, world: Floats, fps: float) -> Motion:
    translations = rot.rotate(rot.inverse(world[:, skeleton.parents]), _bones(points, skeleton.parents))
    return Motion(skeleton, fps, points[:, 0], rot.continuous(local_rotations(skeleton, world)), translations)


def _world_rotations(skeleton: Skeleton, points: Floats, hinges: dict[int, tuple[int, int]]) -> Floats:
    """A joint turns to follow its children. `hinges` gives the knee and ankle that set a hip's twist."""
    world, bones = rot.identity(*points.shape[:2]), _bones(points, skeleton.parents)
    for joint, parent in enumerate(skeleton.parents):
        below, carried = skeleton.children(joint), world[:, max(parent, 0)]
        world[:, joint] = carried
        if len(below) == 1:
            aim = rot.swing(rot.rotate(carried, bones[0, below[0]]), bones[:, below[0]])
            world[:, joint] = rot.multiply(aim, carried)
        elif below:  # the parent's axes count a little, in case the children lie in one line
            axes = 0.03 * typical_length(bones[:, below]) * np.eye(3)
            moved = np.concatenate([bones[:, below], rot.rotate(carried[:, None], axes)], axis=1)
            world[:, joint] = best_rotations(np.concatenate([bones[0, below], axes]), moved)
        if joint in hinges:
            world[:, joint] = _twisted(
                world[:, joint], *np.diff(points[:, [joint, *hinges[joint]]], axis=1).swapaxes(0, 1)
            )
    return world


def _twisted(turns: Floats, upper: Floats, lower: Floats) -> Floats:
    """The same aim (frames, 4), twisted so that the limb always bends about one axis of its own."""
    own = rot.unit(rot.rotate(rot.inverse(turns), np.cross(upper, lower)).mean(0))
    guess = rot.rotate(turns, own)
    return rot.multiply(rot.align(upper, guess, upper, hinge_axis(upper, lower, guess, 6)), turns)
