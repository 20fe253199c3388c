"""Film strips: evenly spaced frames of motions side by side, for judging them by eye."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from game.render import palette
from game.render.camera import Camera
from game.render.renderer import Renderer
from game.render.scene import Character, Ground, Scene
from game.window import Window, open_window
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.motion import Motion
from solver.body.t_pose import LEFT

# Where the camera looks, in degrees from the way the character faces at first, and its pitch.
VIEWS = {"side": (90, 4), "quarter": (140, 14), "front": (180, 6), "back": (0, 10)}
_ASPECT = 0.68
_FOV = math.radians(18)


def film_strip(
    clips: Sequence[tuple[str, Body, Motion]],
    count: int = 10,
    views: Sequence[str] = ("side", "quarter"),
    height: int = 240,
) -> Image.Image:
    """One row of `count` pictures for each labelled clip and view. The floor's squares are a metre wide."""
    if unknown := [view for view in views if view not in VIEWS]:
        raise InputError(f"There is no view '{unknown[0]}'; choose from {', '.join(VIEWS)}.")
    with open_window(size=(round(_ASPECT * height), height), headless=True) as window:
        renderer = Renderer(window, "high")
        rows = [_row(window, renderer, clip, view, count) for clip in clips for view in views]
    return Image.fromarray(np.concatenate(rows))


def _row(
    window: Window, renderer: Renderer, clip: tuple[str, Body, Motion], view: str, count: int
) -> NDArray[np.uint8]:
    label, body, motion = clip
    positions, rotations = motion.world()
    floor = float(positions[:, body.skeleton.subtree(body.humanoid.hips), 1].min()) - body.sole_depth
    floor = 0.0 if abs(floor) < 0.05 else floor
    (camera, targets), overlay = _shot(body, positions, rotations, view), renderer.overlay
    pictures: list[NDArray[np.uint8]] = []
    for frame in np.linspace(0, len(motion) - 1, count).round().astype(int):
        camera.snap(targets[frame])
        size = max(11, window.size[1] / 20) / overlay.scale
        overlay.text(
            f"{frame}   {frame / motion.fps:.2f} s",
            (size / 2, overlay.height - size / 2),
            size,
            anchor=(0, 1),
        )
        if not pictures:
            title = overlay.wrap(label, size, overlay.width - size, "bold")
            overlay.text(title, (size / 2, size / 2), size, palette.GOLD, style="bold")
        character = Character(body, positions[frame], rotations[frame])
        renderer.draw(Scene(Ground.GRID, floor, characters=[character]), camera)
        pictures.append(np.pad(window.screenshot()[1:, 1:], ((1, 0), (1, 0), (0, 0))))
    return np.concatenate(pictures, axis=1)


def _shot(body: Body, positions: Floats, rotations: Floats, view: str) -> tuple[Camera, Floats]:
    """The camera and its targets (frames, 3). It rises only when it must, so that a jump's height shows."""
    hips, (turn, pitch) = body.humanoid.hips, np.radians(VIEWS[view])
    left = rot.rotate(rotations[0, hips], body.in_joint_frame(hips, LEFT))
    camera = Camera(yaw=math.atan2(-left[2], left[0]) + turn, pitch=pitch, fov=_FOV)
    low, high = positions.min(1) - 0.25 * body.leg_length, positions.max(1) + 0.25 * body.leg_length
    high[:, 1] += 0.2 * body.leg_length  # room for the label
    width = np.ptp(positions @ camera.axes[0], axis=1).max() + 0.25 * body.leg_length
    height = min(high[:, 1].max() - low[:, 1].min(), 1.35 * (high - low)[:, 1].max())
    targets = (low + high) / 2
    targets[:, 1] = np.maximum(low[:, 1].min() + height / 2, high[:, 1] - height / 2)
    camera.distance = max(height * _ASPECT, width) / 2 / math.tan(_FOV / 2)
    return camera, targets
