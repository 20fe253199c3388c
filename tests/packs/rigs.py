"""The skeletons of well-known packs, laid over any body.

A bone is written name<parent@place. `*` is L or R, `~` is l or r, and `%` is Left or Right.
A place is a part of the body, which carries the bone. `a+b` is halfway from a to b, `a/x,y,z` is that many
leg lengths outwards, up and forwards in the T-pose, and `=` before a place marks a bone that moves no vertex.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.body import Body


class Bone(NamedTuple):
    """carrier: the body's joint that it rides on, or −1 for the floor. at: (3,), in the T-pose, metres."""

    name: str
    parent: str
    carrier: int
    at: Floats
    deforms: bool


def _chain(parent: str, names: str, places: str) -> str:
    bones = names.split()
    links = zip(bones, [parent, *bones], places.split(), strict=False)
    return " ".join(f"{name}<{above}@{place}" for name, above, place in links) + " "


def _leg(parent: str, names: str) -> str:
    return _chain(parent, names, "hip knee ankle ball ball/0,0,.09 =ball/0,0,.18")


def _arm(parent: str, names: str) -> str:
    return _chain(parent, names, "collar shoulder elbow wrist")


def _back(parent: str, names: str) -> str:
    return _chain(parent, names, "hips waist chest neck head =head/0,.2,0")


def _fingers(hand: str, name: str) -> str:
    return "".join(
        _chain(
            hand,
            " ".join(name.format(finger, joint) for joint in (1, 2, 3)),
            " ".join(f"wrist/{reach},0,{aside}" for reach in (0.11, 0.15, 0.18)),
        )
        for finger, aside in (("Index", 0.03), ("Middle", 0), ("Pinky", -0.04))
    )


def _dangling(parent: str, name: str, carrier: str, aside: float, top: float, back: float) -> str:
    """Hair or cloth, in bones as long as a child's limbs."""
    places = (f"{carrier}/{aside + 0.02 * k},{top - 0.2 * k},{-back - 0.01 * k * k}" for k in range(5))
    return _chain(parent, " ".join(f"{name}{k}" for k in range(5)), " ".join(places))


_RIGIFY_LIMBS = (
    _chain(
        "{0}",
        "DEF-thigh.* DEF-thigh.*.001 DEF-shin.* DEF-shin.*.001 DEF-foot.* DEF-toe.*",
        "hip hip+knee knee knee+ankle ankle ball",
    )
    + _chain(
        "{1}",
        "DEF-upper_arm.* DEF-upper_arm.*.001 DEF-forearm.* DEF-forearm.*.001 DEF-hand.*",
        "shoulder shoulder+elbow elbow elbow+wrist wrist",
    )
    + _fingers("DEF-hand.*", "DEF-f_{}.0{}.*")
    + _back("root", "DEF-spine DEF-spine.001 DEF-spine.003 DEF-spine.004 DEF-spine.006")
    + "DEF-shoulder.*<{1}@collar DEF-pelvis.*<{0}@hips DEF-breast.*<{2}@chest/.1,0,.08 "
    + "DEF-chin<{2}@head/0,-.04,.12 DEF-brow.*<{2}@head/.04,.1,.1 "
)

RIGS = {
    "Mixamo": _back("", "m:Hips m:Spine m:Spine2 m:Neck m:Head m:HeadTop_End")
    + _leg("m:Hips", "m:%UpLeg m:%Leg m:%Foot m:%ToeBase m:%Toe_End m:%Toe_End_end")
    + _arm("m:Spine2", "m:%Shoulder m:%Arm m:%ForeArm m:%Hand")
    + _fingers("m:%Hand", "m:%Hand{}{}"),
    "Unreal": "root<@=floor "
    + _back("root", "pelvis spine_01 spine_05 neck_01 head")
    + _leg("pelvis", "thigh_~ calf_~ foot_~ ball_~")
    + _arm("spine_05", "clavicle_~ upperarm_~ lowerarm_~ hand_~")
    + _fingers("hand_~", "{}_0{}_~")
    + "thigh_twist_01_~<thigh_~@hip+knee calf_twist_01_~<calf_~@knee+ankle "
    "upperarm_twist_01_~<upperarm_~@shoulder+elbow lowerarm_twist_01_~<lowerarm_~@elbow+wrist "
    "calf_correctiveRoot_~<calf_~@knee calf_knee_~<calf_correctiveRoot_~@knee/0,0,.06 "
    "ankle_fwd_~<foot_~@ankle/0,0,.05 ankle_bck_~<foot_~@ankle/0,0,-.05 "
    "ik_foot_root<root@=floor ik_foot_~<ik_foot_root@=ankle ik_hand_root<root@=floor "
    "ik_hand_gun<ik_hand_root@=wrist ik_hand_~<ik_hand_gun@=wrist center_of_mass<root@=floor",
    "Synty": "Root<@=floor "
    + _back("Root", "Hips Spine_01 Spine_03 Neck Head")
    + _leg("Hips", "UpperLeg_* LowerLeg_* Ankle_* Ball_* Toes_*")
    + _arm("Spine_03", "Clavicle_* Shoulder_* Elbow_* Hand_*")
    + _fingers("Hand_*", "{}Finger_0{}_*")
    + "Eyes<Head@head/0,.1,.1 Prop_*<Hand_*@=wrist/.1,0,0 "
    + _dangling("Spine_03", "Cape_*", "chest", 0.1, 0.1, 0.15),
    "KayKit": "root<@=floor "
    + _chain("root", "hips spine chest head", "hips waist chest head")
    + _leg("hips", "upperleg.~ lowerleg.~ foot.~ toes.~")
    + _chain(
        "chest",
        "upperarm.~ lowerarm.~ wrist.~ hand.~ handslot.~",
        "shoulder elbow wrist wrist/.06,0,0 =wrist/.14,-.04,0",
    )
    + _chain(
        "root",
        "control-toe-roll.~ control-heel-roll.~ control-foot-roll.~ heelIK.~",
        "=ball/0,0,.1 =ankle/0,-.08,-.06 =ball =ankle",
    )
    + "kneeIK.~<root@=knee/0,0,.5 elbowIK.~<root@=elbow/0,0,-.5 handIK.~<root@=wrist",
    "Kenney": "HipsCtrl<Root@=hips Root<@=floor "
    + _back("HipsCtrl", "Hips Spine UpperChest Neck Head Head_end")
    + _leg("Hips", "%UpLeg %Leg %Foot %Toes %Toes_end")
    + _arm("UpperChest", "%Shoulder %Arm %ForeArm %Hand")
    + _chain(
        "Root",
        "%FootCtrl %HeelRoll %ToeRoll %FootIK %FootIK_end",
        "=ankle =ankle/0,-.08,-.06 =ball =ankle =ankle/0,0,-.2",
    )
    + "%KneeCtrl<%FootCtrl@=knee/0,0,.5 %KneeCtrl_end<%KneeCtrl@=knee/0,0,.7",
    "Quaternius": "Root<@=floor Body<Root@hips "
    + _back("Body", "Hips Abdomen Torso Neck Head Head_end")
    + _chain("Body", "UpperLeg.* LowerLeg.* LowerLeg.*_end", "hip knee =ankle")
    + _chain("Root", "Foot.* Foot.*_end", "ankle =ball")
    + _arm("Torso", "Shoulder.* UpperArm.* LowerArm.* Fist.*")
    + "PoleTarget.*<Root@=knee/0,0,.6 PoleTarget.*_end<PoleTarget.*@=knee/0,0,.8",
    "Character Creator": "RL_BoneRoot<@=floor CC_Pelvis<CC_Hip@hips "
    + _back("RL_BoneRoot", "CC_Hip CC_Waist CC_Spine02 CC_NeckTwist01 CC_Head")
    + _chain("CC_Pelvis", "CC_*_Thigh CC_*_Calf CC_*_Foot CC_*_ToeBase", "=hip =knee ankle ball")
    + _chain(
        "CC_Spine02", "CC_*_Clavicle CC_*_Upperarm CC_*_Forearm CC_*_Hand", "collar =shoulder =elbow wrist"
    )
    + _chain("CC_*_Thigh", "CC_*_ThighTwist01 CC_*_ThighTwist02", "hip hip+knee")
    + _chain("CC_*_Calf", "CC_*_CalfTwist01 CC_*_CalfTwist02", "knee knee+ankle")
    + _chain("CC_*_Upperarm", "CC_*_UpperarmTwist01 CC_*_UpperarmTwist02", "shoulder shoulder+elbow")
    + _chain("CC_*_Forearm", "CC_*_ForearmTwist01 CC_*_ForearmTwist02", "elbow elbow+wrist")
    + _fingers("CC_*_Hand", "CC_*_{}{}")
    + "CC_*_KneeShareBone<CC_*_Calf@knee CC_*_ElbowShareBone<CC_*_Forearm@elbow "
    "CC_*_ToeBaseShareBone<CC_*_Foot@ball CC_*_BigToe1<CC_*_ToeBase@ball/-.03,0,.04",
    "VRM": "Root<@=floor "
    + _back("Root", "J_Bip_C_Hips J_Bip_C_Spine J_Bip_C_UpperChest J_Bip_C_Neck J_Bip_C_Head")
    + _leg("J_Bip_C_Hips", "J_Bip_*_UpperLeg J_Bip_*_LowerLeg J_Bip_*_Foot J_Bip_*_ToeBase")
    + _arm("J_Bip_C_UpperChest", "J_Bip_*_Shoulder J_Bip_*_UpperArm J_Bip_*_LowerArm J_Bip_*_Hand")
    + _fingers("J_Bip_*_Hand", "J_Bip_*_{}{}")
    + _dangling("J_Bip_C_Head", "J_Sec_Hair*", "head", 0.14, 0.15, 0.08)
    + _dangling("J_Bip_*_UpperLeg", "J_Sec_*_CoatSkirtBack", "hip", 0.03, 0, 0.12),
    "3ds Max Biped": "Bip01<@=hips Bip01_Footsteps<Bip01@=floor "
    + _back("Bip01", "Bip01_Pelvis Bip01_Spine Bip01_Spine2 Bip01_Neck Bip01_Head Bip01_HeadNub")
    + _leg("Bip01_Spine", "Bip01_*_Thigh Bip01_*_Calf Bip01_*_Foot Bip01_*_Toe0 Bip01_*_Toe0Nub")
    + _arm("Bip01_Neck", "Bip01_*_Clavicle Bip01_*_UpperArm Bip01_*_Forearm Bip01_*_Hand")
    + _chain("Bip01_*_UpperArm", "Bip01_*_ForeTwist Bip01_*_ForeTwist1", "elbow elbow+wrist")
    + _dangling("Bip01_Pelvis", "Bip01_Tail", "hips", 0, 0, 0.15),
    "Rigify": "root<@=floor torso<root@=hips ORG-spine<torso@=hips ORG-spine.003<torso@=chest "
    "foot_ik.*<root@=ankle hand_ik.*<root@=wrist ORG-shoulder.*<ORG-spine.003@=collar "
    + _chain("ORG-spine", "ORG-thigh.* ORG-shin.* ORG-foot.* ORG-toe.*", "=hip =knee =ankle =ball")
    + _RIGIFY_LIMBS.format("ORG-spine", "ORG-shoulder.*", "ORG-spine.003"),
    "Rigify, deform only": "root<@=floor " + _RIGIFY_LIMBS.format("root", "root", "root"),
    "Bandai Namco": "joint_Root<@=floor "
    + _back("joint_Root", "Hips Spine Chest Neck Head")
    + _leg("Hips", "UpperLeg_* LowerLeg_* Foot_* Toes_*")
    + _arm("Chest", "Shoulder_* UpperArm_* LowerArm_* Hand_*"),
    "LaFAN": _back("", "Hips Spine Spine2 Neck Head")
    + _leg("Hips", "%UpLeg %Leg %Foot %Toe")
    + _arm("Spine2", "%Shoulder %Arm %ForeArm %Hand"),
    "Unity, no toes": _chain("", "Hips Chest Head", "hips chest head")
    + _leg("Hips", "%UpperLeg %LowerLeg %Foot")
    + _chain("Chest", "%UpperArm %LowerArm %Hand", "shoulder elbow wrist"),
}


def bones_of(rig: str, body: Body) -> list[Bone]:
    """Parents come first."""
    bones: dict[str, Bone] = {}
    for word in RIGS[rig].split():
        for side, spelling in enumerate(("Left", "Right")):
            sided = word.replace("*", spelling[0]).replace("~", spelling[0].lower()).replace("%", spelling)
            link, place = sided.split("@")
            name, parent = link.split("<")
            bones.setdefault(name, Bone(name, parent, *_placed(body, side, place), place[0] != "="))

    def depth(bone: Bone) -> int:
        return 1 + depth(bones[bone.parent]) if bone.parent else 0

    return sorted(bones.values(), key=depth)


def _placed(body: Body, side: int, place: str) -> tuple[int, Floats]:
    humanoid, at = body.humanoid, body.t_pose_world[0]
    leg, arm = humanoid.legs[side], humanoid.arms[side]
    parts = leg._asdict() | arm._asdict() | {"collar": int(body.skeleton.parents[arm.shoulder])}
    parts |= {"hips": humanoid.hips, "waist": humanoid.spine[0], "chest": humanoid.chest}
    parts |= {"neck": humanoid.neck, "head": humanoid.head}
    between, _, offset = place.lstrip("=").partition("/")
    if between == "floor":
        return -1, np.array([0.0, at[leg.ball, 1] - body.sole_depth, 0.0])
    joints = [parts[part] for part in between.split("+")]
    shift = np.array(offset.split(",") if offset else (0, 0, 0), float) * (1 - 2 * side, 1, 1)
    return joints[0], at[joints].mean(0) + body.leg_length * shift
