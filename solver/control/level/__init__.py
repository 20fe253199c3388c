"""A level's triangles, indexed so that kernels can ask for floors, ceilings and walls."""
