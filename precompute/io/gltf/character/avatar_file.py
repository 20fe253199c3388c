"""Loading a skinned humanoid from a glTF or GLB file."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from precompute.character.rig.calibration import nearest_axis
from precompute.character.rig.mapping import read_mapping
from precompute.character.rig.recognition import recognise
from precompute.character.skin.mesh import SkinnedMesh
from precompute.io.formats.axes import UP_AXES
from precompute.io.formats.reading import LIBRARIES, split_animation
from precompute.io.gltf.character.avatar import Avatar
from precompute.io.gltf.character.skinning import worn_mesh
from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.document import Document
from precompute.io.gltf.container.tree import Tree
from precompute.io.gltf.skeleton.armature import find_armature, unturned_skeleton
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.humanoid import Arm, Humanoid, Leg
from solver.body.kinematics import forward_kinematics, local_rotations
from solver.body.mass import fit_masses, segments
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton
from solver.body.t_pose import LEFT, UP


def load_avatar(path: Path, rig: Path | None = None) -> Avatar:
    """`rig` is a mapping file, for a skeleton that is not recognised by itself."""
    path = split_animation(path)[0]
    if path.suffix.lower() in (".blend", ".dae", ".obj"):
        raise InputError(f"{path} is neither glTF nor FBX; open it in Blender and export it as GLB.")
    document = Document(path)
    if not (document.gltf.skins and document.gltf.meshes):
        raise document.error("it has no skinned mesh", "rig the character and export it with its skin")
    tree, accessors = Tree(document), Accessors(document)
    armature = find_armature(tree, accessors)
    whole = unturned_skeleton(tree, armature)
    still = Motion(whole, 1.0, whole.offsets[:1], rot.identity(1, len(whole)))
    given = read_mapping(rig).joints if rig else None
    try:
        humanoid = recognise(still, given)
    except InputError as error:
        cause = str(error).partition(";")[0]
        raise InputError(
            f"{path}: {cause}; use a humanoid, or name its joints with --character-rig."
        ) from error
    hands = {joint for arm in humanoid.arms for joint in _hand(whole, arm)}
    mesh = worn_mesh(tree, accessors, armature, hands)
    if np.ptp(mesh.positions, axis=0).max() < 1e-6:
        raise document.error("its mesh has no size")
    tips = mesh.bind_rotations[whole.parents[whole.end_sites]]
    mesh = replace(mesh, bind_positions=still.world()[0][0], bind_rotations=np.r_[mesh.bind_rotations, tips])
    return _avatar(whole, humanoid, _stood_up(mesh, humanoid))


def skinned_file(clips: Iterable[Path], rig: Path | None = None) -> Path | None:
    """The first of these clips' files that also holds a skinned humanoid."""
    for path in dict.fromkeys(split_animation(clip)[0] for clip in clips):
        if path.suffix.lower() in LIBRARIES:
            with suppress(InputError):
                load_avatar(path, rig)
                return path
    return None


def _hand(skeleton: Skeleton, arm: Arm) -> set[int]:
    """The joints that may hold a prop. With no hand bone, the fingers or the props hang from the forearm."""
    forearm = set() if skeleton.end_sites[arm.wrist] else set(skeleton.ancestors(arm.wrist))
    return set(skeleton.subtree(arm.elbow)) - forearm


def _stood_up(mesh: SkinnedMesh, humanoid: Humanoid) -> SkinnedMesh:
    """Facing +Z, with the hips over the origin and the soles on the floor."""
    at, (left, right) = mesh.bind_positions, humanoid.legs
    up = rot.unit(at[[arm.shoulder for arm in humanoid.arms]].mean(0) - at[[left.ankle, right.ankle]].mean(0))
    across = rot.unit(at[left.hip] - at[right.hip])
    turn = rot.align(_squared(up), _squared(across), UP, LEFT)
    positions, at = rot.rotate(turn, mesh.positions), rot.rotate(turn, at)
    on_legs = np.isin(mesh.joints[:, 0], [*left[1:], *right[1:]])  # a tail or a gown may hang lower
    floor = min(positions[on_legs, 1].min(initial=np.inf), at[[left.ball, right.ball], 1].mean())
    ground = np.array([at[humanoid.hips, 0], floor, at[humanoid.hips, 2]])
    return replace(
        mesh,
        positions=positions - ground,
        normals=rot.rotate(turn, mesh.normals),
        bind_positions=at - ground,
        bind_rotations=rot.multiply(turn, mesh.bind_rotations),
    )


def _squared(direction: Floats) -> Floats:
    """The modeller's own axis, where `direction` is close to one."""
    axis = np.asarray(UP_AXES[nearest_axis(direction)], float)
    return axis if axis @ direction > 0.95 else direction


def _avatar(whole: Skeleton, humanoid: Humanoid, mesh: SkinnedMesh) -> Avatar:
    """The hips and what is below them, in the bones' own axes. Other bones' vertices go to the nearest."""
    limbs = {joint for limb in (*humanoid.legs, *humanoid.arms) for joint in limb} | {
        humanoid.head,
        humanoid.neck,
    }
    kept = [joint for joint in whole.subtree(humanoid.hips) if joint in limbs or not whole.end_sites[joint]]
    at, world = mesh.bind_positions[kept], mesh.bind_rotations[kept]
    rows = np.linalg.norm(mesh.bind_positions[:, None] - at, axis=2).argmin(1)
    rows[kept] = np.arange(len(kept))
    parents = np.r_[-1, rows[whole.parents[kept[1:]]]]
    offsets = np.r_[at[:1], rot.rotate(rot.inverse(world[parents[1:]]), at[1:] - at[parents[1:]])]
    skeleton = Skeleton(tuple(whole.names[joint] for joint in kept), parents, offsets, whole.end_sites[kept])
    humanoid = _renumbered(humanoid, rows.tolist())
    t_pose = local_rotations(skeleton, _t_pose_world(skeleton, humanoid, at, world))
    t_at, t_world = forward_kinematics(skeleton, np.zeros(3), t_pose)
    body = Body(skeleton, humanoid, t_pose, fit_masses(segments(humanoid, t_at), t_at, t_world))
    mesh = replace(mesh, joints=rows[mesh.joints], bind_positions=at, bind_rotations=world)
    return Avatar(body, mesh, float(at[[leg.ball for leg in humanoid.legs], 1].mean()))


def _renumbered(humanoid: Humanoid, rows: list[int]) -> Humanoid:
    legs = [Leg(*(rows[joint] for joint in leg)) for leg in humanoid.legs]
    arms = [Arm(*(rows[joint] for joint in arm)) for arm in humanoid.arms]
    spine = tuple(rows[joint] for joint in humanoid.spine)
    return Humanoid(
        0, spine, rows[humanoid.neck], rows[humanoid.head], (legs[0], legs[1]), (arms[0], arms[1])
    )


def _t_pose_world(skeleton: Skeleton, humanoid: Humanoid, at: Floats, world: Floats) -> Floats:
    """Limbs swung straight the shortest way. One modelled pose cannot show hinges, but its feet are flat."""
    turns = rot.identity(len(skeleton))
    for limb, direction in zip((*humanoid.legs, *humanoid.arms), (-UP, -UP, LEFT, -LEFT), strict=True):
        for joint, end in (limb[:2], limb[1:3]):
            swing = rot.swing(rot.rotate(turns[joint], at[end] - at[joint]), direction)
            turns[skeleton.subtree(joint)] = rot.multiply(swing, turns[joint])
    for leg in humanoid.legs:
        x, _, z = at[leg.ball] - at[leg.ankle]
        turns[skeleton.subtree(leg.ankle)] = rot.yaw(-np.arctan2(x, z) if z > abs(x) else 0.0)
    return rot.multiply(turns, world)
