import math

import numpy as np

from game.modes.mascot import Mascot
from game.render.scene import Scene
from precompute.character.mascot import HEIGHT, mascot
from solver.tween.quality import Gauge

FAR_AWAY = [(50.0, 50.0)]


def props_over(figure, seconds, players=FAR_AWAY):
    scene = Scene()
    for _ in range(round(60 * seconds)):
        figure.step(1 / 60, players)
        figure.draw(scene)
    return scene.props


def test_it_dances_on_the_spot_and_keeps_its_volume():
    shapes = np.array([prop.shape.positions for prop in props_over(Mascot((0, 0), 0), 2)])
    foot, gauge = mascot().poses[2, :, 1] < 1e-9, Gauge(mascot().poses, mascot().triangles)
    assert np.ptp(shapes[..., 0], axis=0).max() > 0.6
    assert np.ptp(shapes[:, foot], axis=0).max() < 0.01
    assert max(abs(gauge.measure(shape, 0).volume) for shape in shapes) < 0.03


def test_it_bows_smoothly_then_moves_to_the_new_ring():
    figure = Mascot((0, 0), 0)
    figure.bow_and_move((8, 0), 0)
    props = props_over(figure, 3)
    shapes = np.array([prop.shape.positions for prop in props])
    assert shapes[..., 1].max(1).min() < 0.85 * HEIGHT
    assert np.abs(np.diff(shapes, axis=0)).max() < 0.2
    assert math.dist(props[0].position, (0, 0, 0)) < 1.5 > math.dist(props[-1].position, (8, 0, 0))


def test_it_deflates_for_a_player_who_lands_on_it():
    figure = Mascot((0, 0), 0)
    x, _, z = props_over(figure, 0.1)[0].position
    props_over(figure, 0.5, [(x, z)])
    assert not props_over(figure, 0.1, [(x, z)])
    assert props_over(figure, 0.5)[-1].size[1] >= 1
