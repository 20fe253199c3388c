"""The volleyball court and the football pitch. The athlete's mark is the origin, and play is along +Z."""

from functools import cache
from itertools import pairwise

import numpy as np

from game.render import palette
from game.render.scene import Mat, Prop, Scene, Shape
from solver.body import rotations as rot

NET_Z, NET_HEIGHT = 1.8, 2.13  # metres
GOAL_Z, GOAL_DEPTH = 6.4, 1.5
_GOAL_HALF_WIDTH, _GOAL_HEIGHT = 3.2, 2.35
_PAINT = 0.07  # the width of a line
_FAR_HALF, _NEAR_HALF = (0.07, 0.46, 0.52), (0.10, 0.29, 0.50)
_TURF = ((0.17, 0.55, 0.38), (0.20, 0.61, 0.41))

Span = tuple[float, float]


def draw_court(scene: Scene) -> None:
    scene.props += _court().props
    scene.mats += _court().mats


def draw_pitch(scene: Scene) -> None:
    scene.props += _pitch().props
    scene.mats += _pitch().mats


def _outline(xs: Span, zs: Span) -> list[Mat]:
    half = _PAINT / 2
    along = [((x - half, x + half), (zs[0] - half, zs[1] + half)) for x in xs]
    across = [(xs, (z - half, z + half)) for z in zs]
    return [Mat(*line, palette.CREAM) for line in along + across]


@cache
def _court() -> Scene:
    scene, sides, ends = Scene(), (-4.2, 4.2), (NET_Z - 8, NET_Z + 8)
    scene.mats += [Mat(sides, (ends[0], NET_Z), _NEAR_HALF), Mat(sides, (NET_Z, ends[1]), _FAR_HALF)]
    scene.mats += _outline(sides, ends) + _outline(sides, (NET_Z - 3, NET_Z + 3))[2:]
    scene.props.append(Prop(Shape.NET, (0, NET_HEIGHT - 0.35, NET_Z), (9.0, 0.7, 1), palette.CREAM))
    for height, width in ((NET_HEIGHT - 0.035, 0.07), (NET_HEIGHT - 0.7, 0.035)):
        scene.props.append(Prop(Shape.BOX, (0, height, NET_Z), (9.0, width, 0.015), palette.WHITE))
    for x in (-4.55, 4.55):
        scene.rod((x, 0, NET_Z), (x, NET_HEIGHT + 0.12, NET_Z), 0.045, palette.CREAM)
        scene.rod((x, 0, NET_Z), (x, 1.25, NET_Z), 0.11, palette.GOLD)
    for x in sides:
        for stripe, (low, high) in enumerate(pairwise(np.linspace(NET_HEIGHT - 0.7, NET_HEIGHT + 0.7, 9))):
            scene.rod((x, low, NET_Z), (x, high, NET_Z), 0.016, (palette.WHITE, palette.RED)[stripe % 2])
    return scene


@cache
def _pitch() -> Scene:
    scene, wide, high, back = Scene(), _GOAL_HALF_WIDTH, _GOAL_HEIGHT, GOAL_Z + GOAL_DEPTH
    for stripe, zs in enumerate(pairwise(np.arange(-5.0, 9.1, 2.0))):
        scene.mats.append(Mat((-8.0, 8.0), zs, _TURF[stripe % 2]))
    scene.mats += _outline((-7.4, 7.4), (-1.5, GOAL_Z)) + _outline((-4.6, 4.6), (GOAL_Z - 2.6, GOAL_Z))[:3]
    scene.props.append(Prop(Shape.NET, (0, high / 2, back), (2 * wide, high, 1)))
    roof, side = rot.exp([np.pi / 2, 0, 0]), rot.yaw(np.pi / 2)
    middle = GOAL_Z + GOAL_DEPTH / 2
    scene.props.append(Prop(Shape.NET, (0, high, middle), (2 * wide, GOAL_DEPTH, 1), rotation=roof))
    for z, radius in ((GOAL_Z, 0.06), (back, 0.022)):
        scene.rod((-wide, high, z), (wide, high, z), radius, palette.WHITE)
        for x in (-wide, wide):
            scene.rod((x, 0, z), (x, high + radius, z), radius, palette.WHITE)
    for x in (-wide, wide):
        scene.props.append(Prop(Shape.NET, (x, high / 2, middle), (GOAL_DEPTH, high, 1), rotation=side))
        scene.rod((x, high, GOAL_Z), (x, high, back), 0.022, palette.WHITE)
    return scene
