"""Mesh files: OBJ, PLY, OFF and GLB.

Read here and not by trimesh, which cuts quads into triangles, renumbers vertices at UV seams and refuses
a binary PLY with faces of mixed sizes.
"""
