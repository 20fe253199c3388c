"""Mesh files: OBJ, PLY, OFF and GLB.

trimesh reads GLB and material libraries. The faces of the other three are read here, because it cuts quads
into triangles, renumbers vertices at UV seams and refuses a binary PLY with faces of mixed sizes.
"""
