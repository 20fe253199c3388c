"""Figures that the commands draw for `--report`."""
