"""Sparse least squares whose normal matrix is banded in time."""
