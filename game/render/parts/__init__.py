"""The parts of a frame, each of which draws one kind of thing in a scene."""
