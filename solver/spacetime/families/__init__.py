"""Solving whole grids of edits."""
