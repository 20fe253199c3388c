"""How far a stout character must hold its arms out."""

import numpy as np

from precompute.character.skin.mesh import SkinnedMesh
from solver.body import rotations as rot
from solver.body.humanoid import Humanoid

_USUAL = np.radians(12)  # people's arms hang about this far out already
_WIDEST = np.radians(45)


def arm_spread(mesh: SkinnedMesh, humanoid: Humanoid) -> float:
    """Radians beyond the usual that keep a hanging arm out of the trunk. The mesh stands facing +Z."""
    arm = humanoid.arms[0]
    shoulder, elbow, wrist = mesh.bind_positions[list(arm)]
    length, owners = np.linalg.norm(elbow - shoulder) + np.linalg.norm(wrist - elbow), mesh.joints[:, 0]
    forearm = mesh.positions[owners == arm.elbow] - elbow
    out, up, ahead = (mesh.positions[np.isin(owners, [humanoid.hips, *humanoid.spine])] - shoulder).T
    beside = (-up > 0.5 * length) & (-up < 1.2 * length) & (np.abs(ahead) < 0.25 * length)
    if not (len(forearm) and beside.any()):
        return 0.0
    radius = np.median(np.linalg.norm(np.cross(forearm, rot.unit(wrist - elbow)), axis=1))
    return float(np.clip(np.arctan2(out[beside] + radius, -up[beside]).max() - _USUAL, 0, _WIDEST))
