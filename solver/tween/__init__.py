"""In-betweens of a mesh with no skeleton, from deformation gradients (Guan, Guan and Fu, 2006)."""
