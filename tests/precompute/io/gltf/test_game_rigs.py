"""Rigs as game tools export them: feet on IK controls, copies of limbs, overlong tips and props."""

from dataclasses import replace

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_capture, write_motion
from precompute.io.gltf.character.avatar_file import load_avatar
from tests import game_clips as made
from tests.gltf_support import join_glb, split_glb


class Rig:
    """The JSON of a skinned GLB, whose rest pose is a T-pose with no rotation, to be tampered with."""

    def __init__(self, folder):
        self.path = made.write_library(folder / "rig.glb", Jump=made.jump()[0])
        self.plain = load_avatar(self.path)
        self.json, self.rest = split_glb(self.path)
        self.nodes = self.json["nodes"]
        self.at = {node["name"]: number for number, node in enumerate(self.nodes)}

    def parent(self, number):
        return next((k for k, node in enumerate(self.nodes) if number in node.get("children", ())), None)

    def place(self, number):
        above = self.parent(number)
        return np.array(self.nodes[number].get("translation", (0, 0, 0))) + (
            0 if above is None else self.place(above)
        )

    def add(self, name, parent, place, **fields):
        self.nodes.append({"name": name, "translation": (place - self.place(parent)).tolist(), **fields})
        self.nodes[parent].setdefault("children", []).append(len(self.nodes) - 1)
        return len(self.nodes) - 1

    def saved(self):
        join_glb(self.path, self.json, self.rest)
        return self.path

    def assert_as_plain(self):
        avatar = load_avatar(self.saved())
        names = [
            [
                each.body.skeleton.names[j]
                for limb in (*each.body.humanoid.legs, *each.body.humanoid.arms)
                for j in limb
            ]
            for each in (avatar, self.plain)
        ]
        assert names[0] == names[1]
        assert np.allclose(avatar.mesh.positions, self.plain.mesh.positions, atol=1e-4)


@pytest.fixture
def rig(tmp_path):
    return Rig(tmp_path)


def test_feet_that_hang_from_controls_go_to_their_shins(rig):
    root = rig.parent(rig.at["Hips"])
    for side in ("Left", "Right"):
        foot = rig.at[f"{side}Foot"]
        place = rig.place(foot)
        rig.nodes[rig.parent(foot)].pop("children")
        control = rig.add(f"foot_IK.{side[0]}", root, place, children=[foot])
        rig.add(f"knee.{side[0]}", control, place + np.array([0, 0.4, 0.6]))
        rig.nodes[foot]["translation"] = [0, 0, 0]
    rig.assert_as_plain()


def test_overlong_tips_hide_neither_the_body_nor_its_size(rig, tmp_path):
    del rig.json["animations"][0]["channels"][0]
    skeleton = made.body().skeleton
    for name in np.array(skeleton.names)[skeleton.end_sites]:
        node = rig.nodes[rig.at[name]]
        node["translation"] = [100 * value for value in node["translation"]]
        rig.json["animations"][0]["channels"] = [
            each for each in rig.json["animations"][0]["channels"] if each["target"]["node"] != rig.at[name]
        ]
    rig.json["skins"][0].pop("inverseBindMatrices")
    long = replace(skeleton, offsets=skeleton.offsets * np.where(skeleton.end_sites, 100, 1)[:, None])
    write_motion(tmp_path / "long.bvh", replace(made.jump()[0], skeleton=long))
    for path in (rig.saved(), tmp_path / "long.bvh"):
        capture = read_capture(path)
        positions = capture.motion.world()[0][0]
        assert positions[capture.humanoid.hips, 1] == pytest.approx(
            made.jump()[0].root_positions[0, 1], abs=1e-3
        )
        assert np.ptp(positions, axis=0).max() < 2.2


def test_a_prop_on_a_finger_beside_the_hand_is_left_out(rig):
    forearm, hand = rig.at["LeftForeArm"], rig.place(rig.at["LeftHand"])
    finger = rig.add("Pinky1.L", forearm, hand + np.array([0, 0, -0.03]))
    rig.add("Sword", finger, hand, mesh=0)
    rig.json["skins"].append({"joints": [forearm, finger]})
    rig.assert_as_plain()
