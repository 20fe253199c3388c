"""Linear blend skinning, as an engine does it."""

from solver.body import rotations as rot


def posed(mesh, positions, rotations):
    """Vertices (vertices, 3), from world joint positions (joints, 3) and rotations (joints, 4)."""
    turns = rot.multiply(rotations, rot.inverse(mesh.bind_rotations))[mesh.joints]
    moved = rot.rotate(turns, mesh.positions[:, None] - mesh.bind_positions[mesh.joints])
    return ((moved + positions[mesh.joints]) * mesh.weights[..., None]).sum(1)
