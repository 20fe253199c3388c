"""What shows inverse control at work: the samples on the floor, the contact point and the ball's way."""

import numpy as np

from game.modes.strike.ball import RADIUS, Arc
from game.modes.strike.rally import Rally
from game.modes.strike.reach import Jump, Reach
from game.render import palette
from game.render.palette import Colour, faded
from game.render.scene import Character, Line, Mark, Marker, Prop, Scene, Shape
from solver.body import rotations as rot
from solver.body.arrays import Floats

_SAMPLE_RADIUS, _RING_GAP = 0.065, 0.06  # metres
_UNUSED = 0.2  # the opacity of a sample with no weight
_DASH, _TRAIL = 0.16, 0.25  # metres, seconds
_TURN = np.linspace(0, 2 * np.pi, 41)
_CIRCLE = np.c_[np.cos(_TURN), np.sin(_TURN)]
_SHARES = np.linspace(0, 1, 28)


def draw_samples(scene: Scene, reach: Reach, jump: Jump) -> None:
    """Each sample where it lands, as bright as its weight. Rings round a dot are its higher jumps."""
    weights = np.zeros(len(reach.landings))
    np.add.at(weights, jump.mix.samples, jump.mix.weights)
    for index, (place, brightness) in enumerate(zip(reach.landings, weights / weights.max(), strict=True)):
        level = index % reach.heights
        colour = faded(palette.CREAM, _UNUSED + (1 - _UNUSED) * brightness)
        radius = _SAMPLE_RADIUS + _RING_GAP * level
        scene.markers.append(Marker(Mark.RING if level else Mark.DISC, place, radius, colour))
    glows = weights.reshape(-1, reach.heights).sum(1)
    for place, glow in zip(reach.landings[:: reach.heights], glows, strict=True):
        if glow > 0.01:
            scene.markers.append(Marker(Mark.SHADOW, place, 0.45, faded(palette.GOLD, 0.9 * glow**0.5)))


def draw_ring(scene: Scene, centre: Floats, axes: Floats, colour: Colour, width: float) -> None:
    """`axes` (2, 3) are two radii at right angles. A dark edge keeps it clear against the crowd."""
    ring = centre + _CIRCLE @ axes
    scene.lines += [Line(ring, faded(palette.INK, 0.7), 1.9 * width), Line(ring, colour, width)]


def draw_ghost(scene: Scene, reach: Reach, jump: Jump) -> None:
    """The athlete as this jump meets the ball."""
    pose = reach.pose(jump, jump.contact_time)
    scene.characters.append(Character(reach.body, pose.positions, pose.world, palette.CREAM, 0.4))


def draw_rally(scene: Scene, rally: Rally, time: float, view: Floats) -> None:
    """The way that the ball has still to go, and a golden trail behind the shot."""
    (serve, shot, arrival), ahead = rally, faded(palette.CREAM, 0.8)
    if time < shot.time:
        _draw_arc(scene, serve, (max(serve.time, time), shot.time), ahead, _DASH)
        _draw_contact(scene, shot.place, view)
    _draw_arc(scene, shot, (max(shot.time, time), arrival), ahead, _DASH)
    _draw_arc(scene, shot, (max(shot.time, time - _TRAIL), min(time, arrival)), palette.GOLD)


def _draw_arc(scene: Scene, arc: Arc, span: tuple[float, float], colour: Colour, dash: float = 0.0) -> None:
    """The part of `arc` between two times."""
    start, end = span
    if end > start:
        scene.lines.append(Line(arc.at(start + (end - start) * _SHARES), colour, 0.028, dash))


def _draw_contact(scene: Scene, contact: Floats, view: Floats) -> None:
    """A ring for the ball to fly into, facing the camera whose right and up are `view` (2, 3)."""
    draw_ring(scene, contact, (RADIUS + 0.05) * view, palette.WHITE, 0.03)
    scene.props.append(Prop(Shape.SPHERE, contact, (2 * RADIUS,) * 3, faded(palette.WHITE, 0.4)))


def launcher_props(serve: Arc) -> list[Prop]:
    """A ball machine on three legs, pointing along the serve."""
    scene, along = Scene(), rot.unit(serve.velocity)
    pivot = serve.place - 0.42 * along
    scene.rod(pivot - 0.25 * along, serve.place - 0.05 * along, 0.15, palette.CREAM)
    scene.rod(serve.place - 0.15 * along, serve.place - 0.03 * along, 0.175, palette.CORAL)
    scene.props.append(Prop(Shape.SPHERE, pivot - 0.25 * along, (0.4,) * 3, palette.CORAL))
    for x, z in _CIRCLE[[0, 13, 27]]:
        scene.rod(pivot, (pivot[0] + 0.45 * x, 0.0, pivot[2] + 0.45 * z), 0.028, palette.INK)
    return scene.props
