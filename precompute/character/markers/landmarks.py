"""The usual marker sets' names for places on the body.

Covers Plug-in Gait, CMU, Helen Hayes, OpenSim's examples, OpenCap and Pose2Sim's keypoints. Names are
compared without their side, subject prefix, punctuation or letter case.
"""

import re
from collections.abc import Mapping

import numpy as np

from precompute.character.markers.points import Markers
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.humanoid import SIDES

_PAIRED = {
    "asis": "asis?|ias",
    "front_waist": "fwt|waistfront|waistf",
    "psis": "psis?|ips|bwt|waistback|waistb",
    "hip": "hip|hjc|hipjc|hipjoint",
    "knee": "kne|knee|knee(lat|out)(eral)?|latknee|lfc|fle|lkn",
    "inner_knee": "knm|mkne|mknee|knee(med|in)(ial)?|medknee|mfc|fme|kneem|mkn",
    "knee_centre": "kjc|kneejc",
    "ankle": "ank|ankle|ankle(lat|out)(eral)?|latankle|lmal|fal|lma",
    "inner_ankle": "med|mank|mankle|ankle(med|in)(ial)?|medankle|mmal|tam|ankm|mma",
    "ankle_centre": "ajc|anklejc",
    "heel": "hee|heel|cal|calc|fcc",
    "toe": "toe|toetip|bigtoe|smalltoe|footindex|fm2|mt2",
    "thigh": r"thi\d?|th\d|thigh(\d|upper|front|rear)?",
    "shank": r"tib\d?|tb\d|sh\d|shn|shin|shank(\d|upper|front|rear|antsup)?",
    "foot": "mt[15]|[15]meta|midfoot(sup|lat)|toe(lat|med|in|out)|latfoot|fm[15]",
    "shoulder": "sho|shoulder(top)?|acr|acromi(um|on)|sae",
    "shoulder_centre": "sjc|shoulderjc",
    "elbow": "elb|elbow(lat|out)?|lel|lelbow|hle",
    "inner_elbow": "melb?|elbowmed|melbow|elbm|hme",
    "wrist": "wr[abiu]?|wrist(med|lat|radius|ulna|in|out)?|[lm]wrist|fa(radius|ulna)|rsp|usp",
}
_SINGLE = {
    "sacrum": "v?sac(r(al|um)?)?",
    "head": "[lr][fb]hd|(top|front|rear)head|head(top|front|side|[lr])?|[lr]temple|nose|[lr](ear|eye)",
}
ROLES = (*_SINGLE, *(f"{side}_{place}" for side in SIDES for place in _PAIRED))
_SIDE = re.compile(r"(left|right|l|r)(.+)")
_SIDE_LAST = re.compile(r"(.+)[._ -](left|right|l|r)")


class Landmarks:
    """Looks up markers by role. `given` names the marker for some of ROLES."""

    def __init__(self, markers: Markers, given: Mapping[str, str]) -> None:
        self._points = markers.points
        self._found: dict[str, list[int]] = {}
        for index in _first_subject(markers):
            if role := _role(markers.names[index]):
                self._found.setdefault(role, []).append(index)
        for role, name in given.items():
            self._found[role] = [marker_index(markers.names, name)]

    def has(self, *roles: str) -> bool:
        """Any of them."""
        return any(role in self._found for role in roles)

    def cluster(self, *roles: str) -> Floats:
        """Every marker with one of the roles, (frames, n, 3)."""
        return self._points[:, [index for role in roles for index in self._found.get(role, [])]]

    def at(self, *roles: str) -> Floats:
        """The middle (frames, 3) of the markers that have the first role that any has."""
        return np.asarray(self.cluster(next(role for role in roles if self.has(role))).mean(1))


def marker_index(names: tuple[str, ...], name: str) -> int:
    for spelling in (names, [n.casefold() for n in names], [n.split(":")[-1].casefold() for n in names]):
        for wanted in (name, name.casefold()):
            if wanted in spelling:
                return spelling.index(wanted)
    raise InputError(f"There is no marker '{name}'; choose from {', '.join(names)}.")


def _first_subject(markers: Markers) -> list[int]:
    """The markers of whoever wears the most, without those that the exporter left at the origin."""
    subjects = [name.rpartition(":")[0] for name in markers.names]
    chosen, placed = max(subjects, key=subjects.count), np.asarray(markers.points.any(axis=(0, 2)))
    return [index for index, subject in enumerate(subjects) if subject == chosen and placed[index]]


def _role(name: str) -> str | None:
    name = name.split(":")[-1].lower().removeprefix("v_").removesuffix("_study")
    if last := _SIDE_LAST.fullmatch(name):
        name = last[2] + last[1]
    name = re.sub("[^a-z0-9]", "", name)
    for role, pattern in _SINGLE.items():
        if re.fullmatch(pattern, name):
            return role
    if sided := _SIDE.fullmatch(name):
        for place, pattern in _PAIRED.items():
            if re.fullmatch(pattern, sided[2]):
                return f"{SIDES[sided[1][0] == 'r']}_{place}"
    return None
