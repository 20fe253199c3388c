"""Key poses, recipes, baked families and shaders. `precompute.bundled` finds them."""
