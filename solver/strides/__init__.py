"""Solving the moves of a running character under momentum constraints."""
