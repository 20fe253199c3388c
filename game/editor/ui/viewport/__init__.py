"""The 3D view, and what the mouse can grab in it."""
