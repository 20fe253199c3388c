"""The commands that may open a window."""
