"""Checks that run in Blender's own Python."""
