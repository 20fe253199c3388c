"""Writing skeletal animations as GLB."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from precompute.io.gltf.container import stamp
from precompute.io.gltf.container.builder import GlbBuilder, Track
from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.writing.figure import Figure, figure_of
from precompute.io.gltf.writing.surfaces import add_skinned_mesh
from precompute.io.gltf.writing.takes import KeyCurves, Take, take_of_keys, take_of_motion
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

_FIRST_JOINT = 1  # its node
_STILL = 1e-7  # metres, or quaternion components: below single precision


def write_glb(path: Path, motion: Motion, body: Body | None = None, name: str | None = None) -> None:
    """Every frame, on the athlete; with no `body`, on a stick figure."""
    figure = figure_of(motion.skeleton, body)
    write_takes(path, figure, [take_of_motion(name or path.stem, figure, motion)], motion.fps)


def write_keys(path: Path, skeleton: Skeleton, keys: KeyCurves, body: Body | None = None) -> None:
    """Only the keys, which an engine replays as `Curve.at` does."""
    figure = figure_of(skeleton, body)
    write_takes(path, figure, [take_of_keys(path.stem, figure, keys)], keys.fps)


def write_takes(path: Path, figure: Figure, takes: Iterable[Take], fps: float) -> None:
    """The mesh is the first node, or Panda3D leaves it out of its Actor. The joints follow, then the root."""
    glb, skeleton = GlbBuilder(), figure.skeleton
    glb.add("nodes", name=_free_name(skeleton, "character"), mesh=add_skinned_mesh(glb, figure.mesh), skin=0)
    offsets, rotations = _rest_pose(figure)
    for joint, name in enumerate(skeleton.names):
        rest = {"translation": offsets[joint].tolist(), "rotation": rotations[joint].tolist()}
        glb.add(
            "nodes", name=name, children=[_FIRST_JOINT + child for child in skeleton.children(joint)], **rest
        )
    root_bone = _free_name(skeleton, "root")
    root = glb.add("nodes", name=root_bone, children=[_FIRST_JOINT])
    binds = glb.floats(_inverse_binds(figure))
    joints = [*range(_FIRST_JOINT, root + 1)]
    glb.add("skins", name="Armature", joints=joints, skeleton=root, inverseBindMatrices=binds)
    for take in takes:
        glb.animation(take.name, _tracks(take, root, offsets))
    if not figure.borrowed:
        glb.json["asset"]["extras"] = stamp.extras(skeleton, fps, root_bone)
    glb.save(path)


def _free_name(skeleton: Skeleton, name: str) -> str:
    """Unreal ignores letter case in bone names."""
    taken = {joint.casefold() for joint in skeleton.names}
    while name in taken:
        name += "_motion"
    return name


def _rest_pose(figure: Figure) -> tuple[Floats, Floats]:
    """Local translations (joints, 3) and rotations (joints, 4) of the bind pose."""
    at, world, parents = figure.mesh.bind_positions, figure.mesh.bind_rotations, figure.skeleton.parents
    offsets = rot.rotate(rot.inverse(world[parents]), at - at[parents])
    offsets[0] = at[0]
    return offsets, rot.normalise(local_rotations(figure.skeleton, world))


def _inverse_binds(figure: Figure) -> Floats:
    """(joints + 1, 4, 4), column by column; the last is the root bone's."""
    unturn = rot.inverse(figure.mesh.bind_rotations)
    matrices = np.tile(np.eye(4), (len(unturn) + 1, 1, 1))
    matrices[:-1, :3, :3] = rot.to_matrix(unturn).swapaxes(1, 2)
    matrices[:-1, 3, :3] = -rot.rotate(unturn, figure.mesh.bind_positions)
    return matrices


def _tracks(take: Take, root: int, offsets: Floats) -> Iterator[Track]:
    yield Track(root, "translation", take.travel)
    yield Track(root, "rotation", take.turn)
    for joint, (translation, rotation) in enumerate(zip(take.translations, take.rotations, strict=True)):
        if joint == 0 or not _stays_at(translation, offsets[joint]):
            yield Track(_FIRST_JOINT + joint, "translation", _thinned(translation))
        yield Track(_FIRST_JOINT + joint, "rotation", _thinned(rotation))


def _stays_at(curve: Curve, value: Floats) -> bool:
    level = curve.rates is None or np.abs(curve.rates).max() < _STILL
    return bool(level and np.abs(curve.values - value).max() < _STILL)


def _thinned(curve: Curve) -> Curve:
    """A constant curve needs only its ends."""
    if len(curve.times) > 2 and _stays_at(curve, curve.values[0]):
        return Curve(curve.times[[0, -1]], curve.values[[0, 0]])
    return curve
