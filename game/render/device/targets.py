"""The images that a scene passes through on its way to the window's framebuffer."""

import math
from itertools import pairwise

from game.render.device.gpu import Target
from game.render.quality import Quality
from game.window import Window


class SceneTargets:
    """A multisampled image, a smaller one to be stretched, both or neither, as the quality level asks."""

    def __init__(self, window: Window) -> None:
        self._window = window
        self._targets: list[Target] = []

    def first(self, quality: Quality) -> Target:
        """Where to draw the scene."""
        window = self._window
        shrink = min(1.0, math.sqrt(quality.max_pixels / math.prod(window.size)))
        size = (math.ceil(window.size[0] * shrink), math.ceil(window.size[1] * shrink))
        samples = min(quality.samples, window.ctx.max_samples)
        wanted = [(size, samples)] * (samples > 1) + [(size, 0)] * (size != window.size)
        if wanted != [(target.size, target.samples) for target in self._targets]:
            for target in self._targets:
                target.release()
            self._targets = [Target(window.gpu, *form) for form in wanted]
        return (*self._targets, window.target)[0]

    def finish(self) -> None:
        """Carry the scene into the window's framebuffer, and leave that in use."""
        window = self._window
        for source, destination in pairwise((*self._targets, window.target)):
            destination.framebuffer.use()
            if source.samples:
                window.ctx.copy_framebuffer(destination.framebuffer, source.framebuffer)
            else:
                window.gpu.fill_with(source.colour)
