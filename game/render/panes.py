"""A camera's part of a split screen."""

from collections.abc import Sequence
from typing import NamedTuple

from numpy.typing import ArrayLike

from game.render.camera import Camera

Shares = tuple[float, float, float, float]  # left, top, width and height, as shares of the screen
_SPLITS: dict[int, Sequence[Shares]] = {
    1: [(0, 0, 1, 1)],
    2: [(0, 0, 0.5, 1), (0.5, 0, 0.5, 1)],
    3: [(0, 0, 0.5, 1), (0.5, 0, 0.5, 0.5), (0.5, 0.5, 0.5, 0.5)],
    4: [(0, 0, 0.5, 0.5), (0.5, 0, 0.5, 0.5), (0, 0.5, 0.5, 0.5), (0.5, 0.5, 0.5, 0.5)],
}


class Pane(NamedTuple):
    camera: Camera
    shares: Shares = (0, 0, 1, 1)

    def box(self, size: Sequence[float]) -> Shares:
        """Left, top, width and height on a screen of this size."""
        left, top, width, height = self.shares
        return left * size[0], top * size[1], width * size[0], height * size[1]

    def viewport(self, size: Sequence[int]) -> tuple[int, int, int, int]:
        """In pixels from the bottom left."""
        left, top, width, height = self.box(size)
        x = round(left)
        y = size[1] - round(top + height)
        return x, y, max(round(left + width) - x, 1), max(round(top + height) - round(top), 1)

    def place_of(self, point: ArrayLike, size: Sequence[float]) -> tuple[float, float] | None:
        """Where a point of the world shows on the screen; None behind the eye."""
        left, top, width, height = self.box(size)
        x, y, depth = self.camera.project(point, (width, height))
        return (left + x, top + y) if depth > 0 else None


def split(cameras: Sequence[Camera]) -> list[Pane]:
    return [Pane(camera, shares) for camera, shares in zip(cameras, _SPLITS[len(cameras)], strict=True)]
