import numpy as np
import pytest

from game.render.camera import Camera


def test_following_and_orbiting_do_not_depend_on_the_frame_rate():
    eyes = []
    for rate in (20, 240):
        camera = Camera()
        camera.orbit(1.0, 0.3)
        camera.zoom(0.5)
        for _ in range(rate // 5):
            camera.follow((3, 1, 2), 1 / rate)
            assert camera.target[0] < 3
        eyes.append(camera.eye)
    assert eyes[0] == pytest.approx(eyes[1], abs=1e-9)
    camera.follow((3, 1, 2), 1e3)
    assert np.linalg.norm(camera.eye - (3, 1, 2)) == pytest.approx(2.5)


@pytest.mark.parametrize("size", [(1280, 720), (500, 900)])
def test_picking_undoes_projection_and_agrees_with_what_is_drawn(size):
    camera, point = Camera(yaw=0.7, pitch=0.5), np.array([0.6, 0.25, -0.4])
    x, y, depth = camera.project(point, size)
    assert depth > 0 and camera.unproject((x, y), size, height=0.25) == pytest.approx(point)
    clip = camera.clip_from_world(size[0] / size[1]) @ (*point, 1)
    assert clip[:2] / clip[3] == pytest.approx((2 * x / size[0] - 1, 1 - 2 * y / size[1]))
    assert Camera(pitch=0).unproject((10, 10), size) is None


@pytest.mark.parametrize("yaw", [0, 1, 4])
def test_the_stick_moves_things_the_way_it_points_on_screen(yaw):
    camera = Camera(np.zeros(3), yaw=yaw)
    for stick, on_screen in (((1, 0), (1, 0)), ((0, 1), (0, -1))):
        x, z = camera.ground_direction(*stick)
        moved = camera.project((x, 0, z), (200, 200))[:2] - 100
        assert moved / np.linalg.norm(moved) == pytest.approx(on_screen, abs=1e-9)


@pytest.mark.parametrize("scale", [0.01, 500])
def test_framing_fits_things_of_any_size(scale):
    points, camera = scale * (np.random.default_rng(0).normal(size=(50, 3)) + 5), Camera(yaw=2)
    camera.frame(points)
    clip = np.column_stack([points, np.ones(50)]) @ camera.clip_from_world(16 / 9).T
    assert np.abs(clip[:, :3] / clip[:, 3:]).max() < 1 and np.abs(clip[:, :2] / clip[:, 3:]).max() > 0.8


def test_orbiting_never_goes_over_the_top_or_deep_under_the_floor():
    camera = Camera()
    for push, limit in zip((-9, 9), camera.pitch_limits, strict=True):
        camera.orbit(0, push)
        assert camera.pitch == limit
