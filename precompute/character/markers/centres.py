"""Joint centres from markers on the skin. Offsets are shares of the body's own size, so any unit will do."""

from typing import NamedTuple

import numpy as np

from precompute.character.markers.landmarks import Landmarks
from precompute.character.markers.points import cluster_poses, typical_length
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.humanoid import SIDES
from solver.body.t_pose import FORWARD, LEFT

_FRONT = ("asis", "front_waist")
# From the middle of the front markers: outwards and down in pelvis widths, back in pelvis depths.
# The first is Harrington's (2007) regression at an adult's size. A waist band sits wider than the spines.
_HIP_PLACES = {"asis": (0.36, 0.345, 0.30), "front_waist": (0.33, 0.36, 0.36)}


class Side(NamedTuple):
    """Paths (frames, 3) on one side of the body. `heel` is the ankle in a set without one."""

    hip: Floats
    knee: Floats
    ankle: Floats
    heel: Floats
    toe: Floats
    shoulder: Floats
    elbow: Floats
    wrist: Floats


def missing_places(marks: Landmarks) -> list[str]:
    """What a fit needs and the set lacks."""
    missing = []
    for side in SIDES:
        needs = [
            ("hip", *_FRONT),
            ("toe",),
            ("ankle", "ankle_centre", "heel"),
            ("shoulder", "shoulder_centre"),
        ]
        missing += [
            f"{side} {places[0]}"
            for places in (*needs, ("elbow",), ("wrist",))
            if not marks.has(*(f"{side}_{place}" for place in places))
        ]
    if not (missing or _on_skin(marks) or (marks.has("left_hip") and marks.has("right_hip"))):
        missing.append("sacrum")
    return missing


def _on_skin(marks: Landmarks) -> bool:
    """A set without pelvis markers is taken for keypoints, which lie at the joints already."""
    front = all(marks.has(*(f"{side}_{place}" for place in _FRONT)) for side in SIDES)
    return front and (marks.has("sacrum") or (marks.has("left_psis") and marks.has("right_psis")))


def joint_centres(marks: Landmarks) -> tuple[list[Side], Floats | None]:
    """Left and right, and the pelvis's rotation (frames, 4) where markers show it."""
    hips, pelvis = _hips(marks) if _on_skin(marks) else ([], None)
    if marks.has("left_hip") and marks.has("right_hip"):
        hips = [marks.at(f"{side}_hip") for side in SIDES]
    tops = [marks.at(f"{side}_shoulder_centre", f"{side}_shoulder") for side in SIDES]
    trunk, left = (tops[0] + tops[1] - hips[0] - hips[1]) / 2, rot.unit(hips[0] - hips[1])
    sides = []
    for side, hip, shoulder in zip(SIDES, hips, tops, strict=True):
        if pelvis is not None and not marks.has(f"{side}_shoulder_centre"):
            shoulder = shoulder - 0.09 * trunk  # the marker sits on top of the joint
        elbow = _between(marks, side, "elbow")
        sides.append(Side(hip, *_leg(marks, side, hip, left), shoulder, elbow, marks.at(f"{side}_wrist")))
    return sides, pelvis


def _hips(marks: Landmarks) -> tuple[list[Floats], Floats]:
    left, right = (marks.at(*(f"{side}_{place}" for place in _FRONT)) for side in SIDES)
    paired = marks.has("left_psis") and marks.has("right_psis")
    back = marks.cluster("left_psis", "right_psis").mean(1) if paired else marks.at("sacrum")
    front = (left + right) / 2
    pelvis = rot.align(LEFT, FORWARD, left - right, front - back)
    width, depth = typical_length(left - right), typical_length(front - back)
    out, down, behind = _HIP_PLACES["asis" if marks.has("left_asis") else "front_waist"]
    places = [[sign * out * width, -down * width, -behind * depth] for sign in (1, -1)]
    return [front + rot.rotate(pelvis, place) for place in places], pelvis


def _between(marks: Landmarks, side: str, joint: str, inwards: Floats | float = 0.0) -> Floats:
    """A joint from its own virtual marker, else between its two markers, else `inwards` of the outer one."""
    centre, outer, inner = f"{side}_{joint}_centre", f"{side}_{joint}", f"{side}_inner_{joint}"
    if marks.has(centre):
        return marks.at(centre)
    return (marks.at(outer) + marks.at(inner)) / 2 if marks.has(inner) else marks.at(outer) + inwards


def _leg(marks: Landmarks, side: str, hip: Floats, left: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Knee, ankle, heel and toe."""
    toe, low = marks.at(f"{side}_toe"), marks.at(f"{side}_heel", f"{side}_ankle_centre", f"{side}_ankle")
    length = float(np.percentile(np.linalg.norm(hip - low, axis=1), 90))
    across = rot.unit(np.cross(rot.unit(hip - low), rot.unit(toe - low)) + 0.3 * left)
    inwards = across * length * _on_skin(marks) * (-1 if side == "left" else 1)
    thigh, shank = marks.cluster(f"{side}_thigh"), marks.cluster(f"{side}_shank")
    if marks.has(f"{side}_ankle", f"{side}_ankle_centre"):
        ankle = _between(marks, side, "ankle", 0.045 * inwards)
    else:
        along = rot.unit(toe - low)
        guess = low + length * (0.065 * along + 0.04 * rot.unit(np.cross(along, across)))
        ankle = _pivot(shank, marks.cluster(f"{side}_heel", f"{side}_toe", f"{side}_foot"), guess)
    if marks.has(f"{side}_knee", f"{side}_knee_centre"):
        knee = _between(marks, side, "knee", 0.06 * inwards)
    else:
        knee = _pivot(thigh, shank, _bent_knee(hip, ankle, across))
    return knee, ankle, low if marks.has(f"{side}_heel") else ankle, toe


def _bent_knee(hip: Floats, ankle: Floats, across: Floats) -> Floats:
    """Where the knee must be if its two bones are alike and the leg is straight at its longest."""
    spans = np.linalg.norm(hip - ankle, axis=1, keepdims=True)
    ahead = np.sqrt((1.005 * spans.max()) ** 2 - spans**2) / 2
    return np.asarray((hip + ankle) / 2 + ahead * rot.unit(np.cross(across, hip - ankle)))


def _pivot(above: Floats, below: Floats, guess: Floats) -> Floats:
    """The point that stays fixed in both clusters; `guess` decides what their motion leaves open."""
    if min(above.shape[1], below.shape[1]) < 3:
        return guess
    (a, turn_a), (b, turn_b) = (cluster_poses(cluster, cluster[0]) for cluster in (above, below))
    upper, lower, pull = rot.to_matrix(turn_a), rot.to_matrix(turn_b), 0.1
    matrix = np.block([[upper, -lower], [pull * upper, pull * lower]]).reshape(-1, 6)
    places = np.linalg.lstsq(matrix, np.hstack([b - a, pull * (2 * guess - a - b)]).ravel())[0]
    return np.asarray((a + upper @ places[:3] + b + lower @ places[3:]) / 2)
