"""Pads, the keyboard, the mouse and replays, all turned into the same `Controls`."""
