"""Reading a glTF or GLB animation as a motion."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.io.formats.limits import MAX_JOINTS, check_size
from precompute.io.gltf.animation.curves import curves_of, frame_rate
from precompute.io.gltf.animation.library import Entry, Library
from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.document import Document
from precompute.io.gltf.container.stamp import Stamp, read_stamp
from precompute.io.gltf.container.tree import Curves, Tree, rotations_of
from precompute.io.gltf.skeleton.armature import Armature, find_armature, parents_among, unturned_skeleton
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

_BATCH = 200_000  # matrices at a time
_RIGID = 2e-6  # a bone that varies by less than this share of the skeleton's size has a constant length


class Animated(NamedTuple):
    """A file of `ours` gives back the skeleton and style that were written.

    seams: where several animations were joined, the first frame of each after the first.
    """

    motion: Motion
    ours: bool
    seams: tuple[int, ...]


class AnimatedFile:
    """A glTF or FBX file, opened once to read any of its `library`'s animations."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._document = Document(path)
        self._tree = Tree(self._document)
        self._accessors = Accessors(self._document)
        self._stamp = read_stamp(self._document)
        self.library = Library(self._document)

    def read(self, entry: Entry) -> Animated:
        """The motion in the file's world, with scales folded into the bones."""
        document, tree = self._document, self._tree
        parts = [curves_of(document, self._accessors, document.gltf.animations[k]) for k in entry.numbers]
        own = self._stamp and _stamped(tree, self._stamp)
        if self._stamp and own:
            armature, skeleton = own
            fps = self._stamp.fps
        else:
            armature = find_armature(tree, self._accessors, {node for curves in parts for node, _ in curves})
            skeleton = unturned_skeleton(tree, armature)
            fps = None
        carriers = tree.with_ancestors(armature.nodes)
        keys = [[curve.times for (node, _), curve in curves.items() if node in carriers] for curves in parts]
        if not all(keys):
            raise document.error(
                "that animation does not move the skeleton", "choose another with --animation"
            )
        fps = fps or max(map(frame_rate, keys))
        poses = [
            _world_poses(
                tree, armature, curves, _frame_times(document, times, fps, len(carriers) * len(parts))
            )
            for curves, times in zip(parts, keys, strict=True)
        ]
        positions, world, seams = _end_to_end(poses)
        return Animated(_motion(skeleton, fps, positions, world), bool(own), seams)


def _end_to_end(parts: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats, tuple[int, ...]]:
    """A part that starts again at the origin is moved on, and a frame that two parts share is kept once."""
    (positions, world), seams = parts[0], []
    for later, later_world in parts[1:]:
        size = np.linalg.norm(np.ptp(positions[-1], axis=0))
        gap = np.median(positions[-1] - later[0], axis=0) * [1, 0, 1]
        if np.linalg.norm(gap) > 0.15 * size:
            later = later + gap
        repeated = int(len(later) > 1 and np.abs(later[0] - positions[-1]).max() < 1e-3 * size)
        seams.append(len(positions) - repeated)
        positions = np.concatenate([positions, later[repeated:]])
        world = np.concatenate([world, later_world[repeated:]])
    return positions, world, tuple(seams)


def _stamped(tree: Tree, stamp: Stamp) -> tuple[Armature, Skeleton] | None:
    """The skeleton that we wrote, in its own axes and without the root bone; None if it has been changed."""
    by_name = {node.name: index for index, node in enumerate(tree.nodes)}
    nodes = [by_name[name] for name in dict.fromkeys(stamp.joints) if name in by_name]
    if not 0 < len(nodes) == len(stamp.joints) <= MAX_JOINTS:
        return None
    parents = parents_among(tree, nodes)
    if (parents[1:] < 0).any() or (parents >= np.arange(len(nodes))).any():
        return None
    ends = np.isin(stamp.joints, stamp.end_sites) & ~np.isin(np.arange(len(nodes)), parents) & (parents >= 0)
    offsets = np.array([tree.nodes[node].translation for node in nodes])
    skeleton = Skeleton(stamp.joints, parents, offsets, ends, stamp.style)
    return Armature(nodes, parents, np.tile(np.eye(4), (len(nodes), 1, 1))), skeleton


def _frame_times(document: Document, key_times: list[Floats], fps: float, joints: int) -> Floats:
    start, end = min(times[0] for times in key_times), max(times[-1] for times in key_times)
    frames = round((end - start) * fps) + 1
    check_size(document.path, frames, joints)
    return np.asarray(start + np.arange(frames) / fps)


def _world_poses(tree: Tree, armature: Armature, curves: Curves, times: Floats) -> tuple[Floats, Floats]:
    """Positions (frames, nodes, 3), and rotations (frames, nodes, 4) away from the bind pose."""
    unbind, positions, world = np.linalg.pinv(armature.bind[:, :3, :3]), [], []
    step = max(1, _BATCH // len(tree.with_ancestors(armature.nodes)))
    for start in range(0, len(times), step):
        matrices = tree.world(armature.nodes, curves, times[start : start + step])
        positions.append(matrices[..., :3, 3].copy())
        world.append(rotations_of(tree.sane(matrices[..., :3, :3] @ unbind)))
    return np.concatenate(positions), np.concatenate(world)


def _motion(skeleton: Skeleton, fps: float, positions: Floats, world: Floats) -> Motion:
    """Joints after the posed ones are End Sites, which follow their parents."""
    posed, parents = positions.shape[1], skeleton.parents
    world = np.concatenate([world, world[:, parents[posed:]]], axis=1)
    bones, above = np.tile(skeleton.offsets, (len(world), 1, 1)), parents[1:posed]
    bones[:, 1:posed] = rot.rotate(rot.inverse(world[:, above]), positions[:, 1:] - positions[:, above])
    slack = _RIGID * np.linalg.norm(np.ptp(positions[0], axis=0))
    rigid = np.ptp(bones, axis=0).max(1) <= slack
    offsets = np.where(rigid[:, None], bones[0], skeleton.offsets)
    rotations = rot.continuous(local_rotations(skeleton, world))
    roots = positions[:, 0].copy()
    return Motion(replace(skeleton, offsets=offsets), fps, roots, rotations, None if rigid.all() else bones)
