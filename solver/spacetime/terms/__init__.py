"""The objectives and constraints of a solve, as rows."""
