from dataclasses import replace

import numpy as np
import pytest

from game.render.scene import Character, Scene
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import angle_values, pose
from precompute.character.skin.mesh import Sampling, TexturedPart, Wrap
from precompute.io.gltf.character.avatar_file import load_avatar
from precompute.io.gltf.writing.export import write_takes
from precompute.io.gltf.writing.figure import figure_of
from solver.body.kinematics import forward_kinematics


def test_the_users_character_is_drawn_with_its_texture_in_the_athletes_pose(tmp_path, renderer, picture):
    body = bundled_body()
    figure = figure_of(body.skeleton, body)
    mesh, green = figure.mesh, np.array([[[0, 255, 0, 255]]], np.uint8)
    paint = {"colours": np.ones_like(mesh.colours), "team": None, "uvs": mesh.positions[:, :2]}
    mesh = replace(mesh, textures=(TexturedPart(0, len(mesh.triangles), green),), **paint)
    write_takes(tmp_path / "green.glb", figure._replace(mesh=mesh), [], 30)
    local = pose(body, angle_values({"turn": 60, "hip": 60, "knee": 70, "left_arm": 150}))
    joints = forward_kinematics(body.skeleton, np.array([0, 0.85, 0]), local)

    def green_pixels(character):
        red, green, blue = np.moveaxis(picture(Scene(characters=[character])), -1, 0)
        return green > red + blue + 40

    without = green_pixels(Character(body, *joints))
    expected = green_pixels(Character(mesh, *joints)) & ~without
    renderer.avatar = load_avatar(tmp_path / "green.glb")
    try:
        drawn = green_pixels(Character(body, *joints)) & ~without
    finally:
        renderer.avatar = None
    assert expected.sum() > 200
    assert (drawn & expected).sum() > 0.7 * (drawn | expected).sum()


@pytest.mark.parametrize(
    ("wrap", "across", "green"),
    [
        (Wrap.REPEAT, 1.45, True),
        (Wrap.CLAMP, 1.45, False),
        (Wrap.MIRROR, 1.45, False),
        (Wrap.MIRROR, 1.55, True),
    ],
)
def test_a_texture_is_wrapped_and_enlarged_as_its_sampler_says(picture, wrap, across, green):
    body = bundled_body()
    mesh = figure_of(body.skeleton, body).mesh
    image = np.array([[[0, 255, 0, 255], [255, 0, 0, 255]]], np.uint8)
    part = TexturedPart(0, len(mesh.triangles), image, Sampling(across=wrap, sharp=True))
    uvs = np.tile([across, 0.5], (len(mesh.positions), 1))
    mesh = replace(mesh, textures=(part,), colours=np.ones_like(mesh.colours), team=None, uvs=uvs)
    joints = forward_kinematics(body.skeleton, np.array([0, 0.85, 0]), body.t_pose)
    drawn, empty = (picture(Scene(characters=cast)) for cast in ([Character(mesh, *joints)], []))
    greens = [(pixels[..., 1] > pixels[..., 0] + pixels[..., 2] + 40).sum() for pixels in (drawn, empty)]
    assert (greens[0] > greens[1] + 200) == green
