"""How it works, in the scene: the samples, the centre of mass, the angular momentum and the ground force."""

import math

import numpy as np

from game.dynamometer import Readings
from game.modes.base import Figure, Label, Mode
from game.render import palette
from game.render.scene import Character, Line, Scene
from solver.body.arrays import Bools, Floats
from solver.body.body import Body

COM, SPIN, FORCE, IMPOSSIBLE, GHOST = palette.GOLD, palette.PINK, palette.MINT, palette.RED, palette.WHITE
FRICTION = 1.0  # of rubber soles on a court
_METRES_PER_WEIGHT, _METRES_PER_SPIN = 0.4, 2.5
_NOISE = 0.25  # body weights
_CONE_HEIGHT = 0.5
_MOST_GHOSTS = 4


def impossible(readings: Readings) -> Bools:
    """(n,): where the motion needs a force that no floor could give."""
    sideways, upward = np.hypot(readings.force[:, 0], readings.force[:, 2]), readings.force[:, 1]
    on_ground = sideways > FRICTION * upward + 2 * _NOISE
    return np.where(readings.airborne, np.hypot(sideways, upward) > 2 * _NOISE, on_ground)


def add_ghosts(scene: Scene, mode: Mode) -> list[Label]:
    """Returns each one's share, to write under its feet."""
    figure, labels = mode.figures()[0], []
    for weight, positions, rotations in sorted(mode.samples(), key=lambda one: -one.weight)[:_MOST_GHOSTS]:
        # One that coincides with the character would only speckle it.
        apart = min(float(np.abs(positions - figure.positions).mean()) / 0.05 - 1, 1.0)
        if weight > 0.02 and apart > 0:
            opacity = apart * min(0.25 + 0.7 * weight, 0.7)
            scene.characters.append(Character(figure.body, positions, rotations, GHOST, opacity))
            labels.append((f"{weight:.0%}", _sole(figure.body, positions) - (0, 0.22, 0), GHOST))
    return labels


def add_measurements(scene: Scene, figure: Figure, readings: Readings) -> list[Label]:
    """Returns what to write beside them."""
    com, recent = readings.com[-1], readings.times > readings.times[-1] - 1.2
    scene.lines.append(Line(readings.com[recent], palette.faded(COM, 0.9), 0.02, on_top=True))
    if readings.airborne[-1] and len(readings.times) > 1:
        scene.lines.append(Line(_parabola(readings, figure.gravity), COM, 0.02, dash=0.06, on_top=True))
    labels = [("Centre of mass", com, COM)]
    spin = _METRES_PER_SPIN * readings.spin[-3:].mean(0)
    if (length := float(np.linalg.norm(spin))) > 0.15:
        tip = com + spin * min(1.0, 1.2 / length)
        scene.arrow(com, tip, SPIN)
        labels.append(("Angular momentum", tip, SPIN))
    scene.dot(com, palette.INK, 0.06)
    scene.dot(com, COM, 0.045)
    if not figure.airborne:
        labels.append(_add_ground_force(scene, figure, readings))
    return labels


def _parabola(readings: Readings, gravity: float) -> Floats:
    """Free fall from here, down to the height at which the flight began."""
    com, grounded = readings.com[-1], np.flatnonzero(~readings.airborne)
    velocity = readings.velocity[-1] - (0, gravity * (readings.times[-1] - readings.times[-2]) / 2, 0)
    drop = max(com[1] - readings.com[max(grounded[-1] - 2, 0) if len(grounded) else 0, 1], 0.0)
    times = np.linspace(0, (velocity[1] + math.sqrt(velocity[1] ** 2 + 2 * gravity * drop)) / gravity, 20)
    return np.asarray(com + np.outer(times, velocity) - np.outer(times**2, (0, gravity / 2, 0)))


def _sole(body: Body, positions: Floats) -> Floats:
    """Between the feet, level with the lower one."""
    balls = positions[[leg.ball for leg in body.humanoid.legs]]
    return np.array([balls[:, 0].mean(), balls[:, 1].min() - body.sole_depth, balls[:, 2].mean()])


def _add_ground_force(scene: Scene, figure: Figure, readings: Readings) -> Label:
    foot = _sole(figure.body, figure.positions)
    colour = IMPOSSIBLE if impossible(readings)[-3:].any() else FORCE
    force = _METRES_PER_WEIGHT * readings.force[-2:].mean(0)
    tip = foot + force * min(1.0, 2.0 / max(float(np.linalg.norm(force)), 1e-9))
    rim = foot + np.array([0, _CONE_HEIGHT, 0])
    around = np.linspace(0, math.tau, 25)
    circle = FRICTION * _CONE_HEIGHT * np.column_stack([np.sin(around), 0 * around, np.cos(around)])
    scene.cone(foot, rim, FRICTION * _CONE_HEIGHT, palette.faded(colour, 0.22))
    scene.lines.append(Line(rim + circle, palette.faded(colour, 0.8), 0.012))
    scene.arrow(foot, tip, colour, 0.04)
    return "Feet would slip" if colour == IMPOSSIBLE else "Ground force", (foot + rim) / 2, colour
