from dataclasses import replace

import numpy as np
import pytest

from game.render import palette
from game.render.camera import Camera
from game.render.dust import Dust
from game.render.mesh import Mesh
from game.render.parts.sun import SUN
from game.render.quality import LEVELS
from game.render.scene import Character, Ground, Line, Mark, Marker, Mat, Prop, Scene, Shape
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import angle_values, pose
from precompute.character.skin.athlete import athlete
from precompute.character.skin.mesh import SkinnedMesh, TexturedPart
from solver.body import rotations as rot
from solver.body.kinematics import forward_kinematics
from tests.skinning import posed

SIZE = (320, 180)
SQUARE = np.array(
    [(1.0, 2, 0), (1, 0, 0), (-1, 0, 0), (-1, 2, 0)]
)  # from the top left, as the camera sees it
HALVES = np.array([(0, 1, 2), (0, 2, 3)])


def crouching(at=(0.0, 0.8, 0.0), **looks):
    body = bundled_body()
    angles = angle_values({"turn": 60, "lean": 30, "hip": 80, "knee": 90, "left_arm": 150, "elbow": 40})
    return Character(body, *forward_kinematics(body.skeleton, np.array(at), pose(body, angles)), **looks)


def changed(picture, scene, camera=None):
    """Pixels that differ from the empty scene's."""
    return np.abs(picture(scene, camera) - picture(Scene(scene.ground), camera)).max(-1) > 6


def pixel(camera, point):
    x, y, _ = camera.project(point, SIZE)
    return int(y), int(x)


def extent(mask):
    rows, columns = np.nonzero(mask)
    return np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1])


@pytest.mark.parametrize("quality", LEVELS)
def test_the_character_is_drawn_where_an_engine_would_skin_it(picture, renderer, quality):
    renderer.set_quality(quality)
    camera, character = Camera(yaw=2.0, distance=3.5), crouching()
    mask = changed(picture, Scene(Ground.NONE, characters=[character]), camera)
    vertices = camera.project(posed(athlete(character.body), character.positions, character.rotations), SIZE)
    assert extent(mask) == pytest.approx([*vertices[:, :2].min(0), *vertices[:, :2].max(0)], abs=2)
    assert all(mask[pixel(camera, character.positions[leg.knee])] for leg in character.body.humanoid.legs)


def test_the_sign_of_a_joints_quaternion_does_not_matter(picture):
    character = crouching()
    signs = np.where(np.arange(len(character.rotations)) % 2, -1.0, 1.0)[:, None]
    flipped = character._replace(rotations=character.rotations * signs)
    assert np.abs(picture(Scene(characters=[character])) - picture(Scene(characters=[flipped]))).max() <= 1


@pytest.mark.parametrize("ground", [Ground.ARENA, Ground.WATER, Ground.GRID])
def test_shadows_fall_away_from_the_sun_and_ghosts_cast_none(picture, ground):
    at = np.array([40.0, 1.6, -70.0])
    camera = Camera(at * (1, 0, 1), pitch=1.2, distance=6)
    spot, lit = pixel(camera, at - SUN * at[1] / SUN[1]), picture(Scene(ground), camera)
    ball = Prop(Shape.SPHERE, at, (0.4, 0.4, 0.4))
    for scene in (Scene(ground, characters=[crouching(at)]), Scene(ground, props=[ball])):
        assert picture(scene, camera)[spot].sum() < 0.8 * lit[spot].sum()
    assert (picture(Scene(ground, characters=[crouching(at, opacity=0.5)]), camera)[spot] == lit[spot]).all()


def test_mats_cover_the_ground_and_overlapping_shadows_darken_them_once(picture):
    camera, mats = (
        Camera(np.zeros(3), pitch=1.2),
        [Mat((-2, 0), (-1, 1), (1, 1, 1)), Mat((0, 2), (-1, 1), (1, 1, 1))],
    )
    bare, ball = picture(Scene(mats=mats), camera), Prop(Shape.SPHERE, 2 * SUN)
    assert (bare[90, 100:220] == 255).all() and (bare[5] < 255).any(-1).all()
    once, twice = (picture(Scene(mats=mats, props=[ball] * count), camera)[90, 160] for count in (1, 2))
    assert (once == twice).all() and once.max() < 200


def test_a_ghost_is_as_strong_as_its_opacity(picture):
    empty = picture(Scene())
    strengths = [
        np.abs(picture(Scene(characters=[crouching(opacity=a)])) - empty).sum() for a in (0, 0.1, 0.5)
    ]
    assert 0 == strengths[0] < strengths[1] < 0.5 * strengths[2]


def test_ghosts_in_the_players_own_pose_do_not_veil_it(picture):
    alone, ghost = picture(Scene(characters=[crouching()])), crouching(colour=palette.WHITE, opacity=0.3)
    veiled = np.abs(picture(Scene(characters=[ghost, crouching(), ghost])) - alone).max(-1) > 6
    assert veiled.sum() < 0.1 * changed(picture, Scene(Ground.NONE, characters=[crouching()])).sum()


def test_a_users_mesh_shows_its_texture_the_right_way_up_with_holes(picture):
    image = np.zeros((16, 16, 4), np.uint8)
    image[:8, :8], image[8:, :8] = (255, 0, 0, 255), (0, 255, 0, 255)
    mesh = SkinnedMesh(
        SQUARE,
        np.tile((0.0, 0, -1), (4, 1)),
        HALVES,
        np.zeros((4, 4), int),
        np.tile((1.0, 0, 0, 0), (4, 1)),
        np.zeros((1, 3)),
        rot.identity(1),
        colours=np.ones((4, 3)),
        uvs=np.array([(0.0, 0), (0, 1), (1, 1), (1, 0)]),
        textures=(TexturedPart(0, 2, image),),
    )
    camera, scene = (
        Camera(),
        Scene(Ground.NONE, characters=[Character(mesh, np.zeros((1, 3)), rot.identity(1))]),
    )
    drawn = picture(scene, camera)
    assert [drawn[pixel(camera, (0.5, y, 0))].argmax() for y in (1.5, 0.5)] == [0, 1]
    assert not changed(picture, scene, camera)[pixel(camera, (-0.5, 1, 0))]


@pytest.mark.parametrize("shape", Shape)
def test_every_shape_fills_its_size(picture, shape):
    camera = Camera(np.zeros(3), pitch=0, distance=30, fov=0.1)
    mask = changed(
        picture, Scene(Ground.NONE, props=[Prop(shape, size=(3, 2, 1), colour=palette.GOLD)]), camera
    )
    corners = camera.project([(1.5, 1, 0), (-1.5, -1, 0)], SIZE)[:, :2]
    assert extent(mask) == pytest.approx(corners.ravel(), abs=16 if shape is Shape.STONE else 5)


def test_two_shapes_of_one_mesh_are_drawn_in_the_same_frame(picture):
    mesh, camera = Mesh(SQUARE / 2, HALVES), Camera()
    props = [Prop(mesh.moved(mesh.positions + np.array([x, 0, 0]))) for x in (-1.5, 1.5)]
    mask = changed(picture, Scene(Ground.NONE, props=props), camera)
    assert [mask[pixel(camera, (x, 0.5, 0))] for x in (-1.5, 0, 1.5)] == [True, False, True]


def test_lines_are_as_wide_as_asked_and_hide_behind_props_unless_on_top(picture):
    camera, line = Camera(pitch=0), Line([(-2, 1, 0), (2, 1, 0)], (1, 1, 1), width=0.4)
    expected = pixel(camera, (0, 0.8, 0))[0] - pixel(camera, (0, 1.2, 0))[0]
    assert changed(picture, Scene(Ground.NONE, lines=[line]), camera)[:, 160].sum() == pytest.approx(
        expected, abs=2
    )
    wall = Prop(Shape.BOX, (0, 1, -1), colour=palette.INK)
    for on_top in (False, True):
        drawn = picture(Scene(props=[wall], lines=[line._replace(on_top=on_top)]), camera)
        assert (drawn[90, 160] == 255).all() == on_top


@pytest.mark.parametrize("mark", Mark)
def test_a_marker_lies_within_its_radius(picture, mark):
    camera = Camera(np.zeros(3), pitch=np.pi / 2)
    mask = changed(picture, Scene(markers=[Marker(mark, (1, 0, 0.5), 0.8, heading=1.0)]), camera)
    centre = pixel(camera, (1, 0, 0.5))
    farthest = np.linalg.norm(np.argwhere(mask) - centre, axis=1).max()
    assert 0.7 < farthest / (centre[0] - pixel(camera, (1, 0, 1.3))[0]) < 1.2


def test_things_of_no_size_draw_nothing(picture):
    scene = Scene(lines=[Line(np.zeros((0, 3))), Line(np.ones((3, 3)), head=0.1)], dust=Dust())
    scene.arrow((0, 1, 0), (0, 1, 0), palette.GOLD)
    scene.cone((0, 1, 0), (0, 1, 0), 0.3, palette.GOLD)
    scene.markers.append(Marker(Mark.RING, (0, 0, 0), radius=0))
    scene.props.append(Prop(Shape.SPHERE, (0, 1, 0), (0, 0, 0)))
    assert not changed(picture, scene).any()


def test_dust_shows_then_settles_and_stays_bounded(picture):
    dust = Dust()
    for _ in range(20):
        dust.puff((0, 0, 0))
        dust.splash((1, 0, 0))
        dust.confetti((-1, 1, 0))
    dust.step(0.2)
    assert len(dust) <= 600 and changed(picture, Scene(dust=dust)).sum() > 200
    dust.step(3.0)
    assert len(dust) == 0


def test_a_window_too_large_for_the_level_gets_the_same_picture_stretched(picture, renderer):
    for level in (LEVELS["low"], LEVELS["medium"]):
        renderer.quality = level
        sharp = picture(Scene(characters=[crouching()]))
        renderer.quality = level._replace(max_pixels=160 * 90)
        assert 0 < np.abs(picture(Scene(characters=[crouching()])) - sharp).mean() < 6


def test_nothing_leaks_through_resizes_quality_changes_and_discarded_meshes(window, renderer):
    def settled_count():
        renderer.set_quality("low")
        window.resize((16, 9))
        for _ in range(125):
            renderer.draw(Scene(Ground.NONE))
        return renderer.gl_objects

    def churn():
        for step, quality in enumerate(LEVELS):
            window.resize((40 + step, 30))
            renderer.set_quality(quality)
            character = crouching()._replace(body=replace(bundled_body()))
            renderer.draw(Scene(characters=[character], props=[Prop(Mesh(SQUARE, HALVES.copy()))]))

    churn()
    before = settled_count()
    churn()
    assert renderer.gl_objects > before
    assert settled_count() == before
