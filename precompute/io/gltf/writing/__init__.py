"""Writing motions, families and mesh animations as GLB."""
