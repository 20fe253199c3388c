"""Saving what is played, as motion or as video, at 60 frames a second."""

FPS = 60
