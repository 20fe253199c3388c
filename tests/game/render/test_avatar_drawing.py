from dataclasses import replace

import numpy as np

from game.render.scene import Character, Scene
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import angle_values, pose
from precompute.character.skin.mesh import TexturedPart
from precompute.io.gltf.avatar_file import load_avatar
from precompute.io.gltf.export import write_takes
from precompute.io.gltf.figure import figure_of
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
