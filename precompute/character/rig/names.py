"""What joint names hint at. Rigs disagree about most words, so only the safe ones are used."""

import re

_WORDS = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_LEG = re.compile("leg|thigh|knee|shin|calf|foot|ankle|toe|femur|tibia")
_ARM = re.compile("(?<![a-z])arm|arm$|shoulder|shldr|elbow|wrist|hand|collar|clavicle|humerus|radius")
_HINGE = re.compile("knee|shin|calf|tibia|low?(er)?leg|elbow|forearm|low?(er)?arm|radius")
_HELPER = re.compile(r"twist|roll|share|\.0\d\d$")
_COLLAR = re.compile("shoulder|collar|clavicle")
_ORNAMENT = re.compile("hair|tail|skirt|cape|cloak|coat|cloth|scarf|ribbon|(?<![a-z])wing")
_EXTREMITY_WORDS = {"wrist", "hand", "fist", "ankle", "foot"}
_CONTROL_WORDS = {"ik", "fk", "ctrl", "control", "pole", "target", "mch"}
_TIP = re.compile(r"([_. ]end|End|Nub)$")


def _bare(name: str) -> str:
    return name.rsplit(":", 1)[-1]


def _words(name: str) -> list[str]:
    return [word.lower() for word in _WORDS.findall(_bare(name))]


def side(name: str) -> int:
    """1 for left, −1 for right, else 0."""
    words, whole = _words(name), _bare(name).lower()
    return ("l" in words or "left" in whole) - ("r" in words or "right" in whole)


def legness(name: str) -> int:
    """1 for a part of a leg, −1 for a part of an arm, else 0."""
    name = _bare(name).lower()
    return bool(_LEG.search(name)) - bool(_ARM.search(name))


def is_helper(name: str) -> bool:
    """A twist bone, or a further segment of the bone before it."""
    return bool(_HELPER.search(name.lower()))


def is_hinge(name: str) -> bool:
    """A knee or an elbow."""
    return bool(_HINGE.search(re.sub("[^a-z]", "", _bare(name).lower()))) and not is_helper(name)


def is_control(name: str) -> bool:
    """A handle for the animator, or part of the mechanism behind one."""
    return not _CONTROL_WORDS.isdisjoint(_words(name))


def is_ornament(name: str) -> bool:
    """Hair, cloth or a tail, which an engine swings by itself."""
    return bool(_ORNAMENT.search(_bare(name).lower()))


def is_extremity(name: str) -> bool:
    """A wrist or an ankle."""
    return not _EXTREMITY_WORDS.isdisjoint(_words(name)) and not is_helper(name)


def is_deforming(name: str) -> bool:
    """Marked so, as Rigify does."""
    return _bare(name).startswith(("DEF-", "DEF_"))


def is_collar(name: str) -> bool:
    """It may be a collarbone; some rigs call the upper arm a shoulder."""
    return bool(_COLLAR.search(_bare(name).lower()))


def is_tip(name: str) -> bool:
    """A joint that only marks where the bone before it ends."""
    return bool(_TIP.search(name))


def is_head(name: str) -> bool:
    return _words(name)[-1:] == ["head"]


def may_be_head(name: str) -> bool:
    """Or a neck. Rigify names those as part of the spine, and may hang the face's bones beside them."""
    of_the_face = is_deforming(name) and {"spine", "neck", "head"}.isdisjoint(_words(name))
    return not (is_tip(name) or of_the_face)
