"""Levels: reading them from files, building them from solids, and choosing where to start."""
