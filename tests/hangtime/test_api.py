import subprocess
import sys

import numpy as np
import pytest

import hangtime
from hangtime import Aim, Controller, Crowd, Family, InputError
from tests.jumping import VOLUME, solved
from tests.support import CMU, needs_shared
from tests.test_docs import PAGES, blocks

EXAMPLES = [code for page in PAGES if page.name != "method.md" for code in blocks(page, "python")]
UNWANTED = """
import sys
heavy = "pygame", "moderngl", "game", "assets", "solver.spacetime", "scipy.optimize", "scipy.sparse"
assert not [name for name in heavy if name in sys.modules], sys.modules.keys() & heavy
# What from_clip needs.
import precompute.jumps.chain_cache, precompute.jumps.families, precompute.character.keyposes.reader
assert "assets" not in sys.modules and "game" not in sys.modules
"""


@pytest.fixture(scope="module")
def family():
    return Family.default()


def test_the_promised_names():
    promised = {"Aim", "Controller", "Crowd", "Event", "Family", "Hit", "InputError", "Pose", "SolveError"}
    promised |= {"Character", "CharacterCrowd", "Level", "Moves", "StepEvent"}
    assert set(dir(hangtime)) == promised and all(getattr(hangtime, name) for name in promised)


def test_importing_the_package_loads_no_numerics():
    code = "import sys, hangtime; assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_documented_examples_run_as_game_py_beside_the_users_own_assets(tmp_path):
    (tmp_path / "assets").mkdir()
    (tmp_path / "assets" / "__init__.py").write_text("")
    (tmp_path / "game.py").write_text("\n".join([*EXAMPLES, UNWANTED]), encoding="utf-8")
    done = subprocess.run([sys.executable, "game.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("landed") >= 4


def test_a_crowd_moves_exactly_as_its_members_would(family):
    rng = np.random.default_rng(0)
    places, headings = rng.normal(size=(5, 2)), rng.normal(size=5)
    crowd = Crowd(family, places, headings=headings)
    alone = [Controller(family, position=p, heading=h) for p, h in zip(places, headings, strict=True)]
    for _ in range(40):
        sticks, faces = rng.normal(size=(2, 5, 2)) * (rng.random((2, 5, 1)) < 0.6)
        hops = rng.random(5) < 0.2
        together = crowd.step(0.21, sticks, faces, hops)
        for k, controller in enumerate(alone):
            pose = controller.step(0.21, sticks[k], faces[k], hops[k])
            assert np.array_equal(pose.positions, together.positions[k])
            assert list(pose.events) == [e._replace(character=0) for e in together.events if e.character == k]


def test_an_empty_crowd_and_misshapen_input(family):
    assert Crowd(family, np.zeros((0, 2))).step(1.0).positions.shape == (0, len(family.joint_names), 3)
    for make in (
        lambda: Crowd(family, [1.0, 2.0]),
        lambda: Crowd(family, np.zeros((3, 2)), headings=[0, 1]),
        lambda: Crowd(family, np.zeros((3, 2))).step(0.1, np.zeros((4, 2))),
        lambda: Controller(family, facing="north"),
        lambda: Controller(family, position=(0, np.nan)),
        lambda: Controller(Family(solved(*VOLUME))),
    ):
        with pytest.raises(InputError):
            make()


def test_a_pose_is_the_callers_to_keep(family):
    controller = Controller(family)
    first = controller.step(0.3, (0, 1))
    kept = first.positions.copy()
    assert not np.allclose(controller.step(0.3, (0, 1)).positions, kept)
    assert np.array_equal(first.positions, kept)


def test_aiming_with_a_saved_family(tmp_path):
    Family(solved(*VOLUME)).save(str(tmp_path / "volume.npz"))
    family = Family.load(str(tmp_path / "volume.npz"))
    head = family.joint_names.index("Head")
    assert list(family.parameters) == ["x1", "z1", "apex0"] and family.parents[head] < head
    hit = Aim(family, "head").at(family.pose((0.1, 0.2, 0.2), 0.8).positions[head], 0.8)
    assert (
        np.allclose(family.pose(hit.parameters, hit.time).positions[head], hit.position) and hit.miss < 1e-4
    )


@needs_shared
def test_a_family_from_a_clip_jumps():
    controller = Controller(Family.from_clip(str(CMU / "49_02.bvh"), slice(121, 345)))
    assert controller.step(0.7, (0, 1)).events[0].target == controller.target and controller.target[1] > 0.8
