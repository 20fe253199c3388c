"""What surrounds the 3D view."""
