"""Any argument of the public API, replaced by an odd value, gives a finite answer or an `InputError`."""

import math
from functools import cache

import numpy as np
import pytest

from hangtime import Aim, Character, Controller, Crowd, Family, InputError, Level, Moves, Pose
from hangtime.arguments import frames_of
from tests.deadline import deadline

NUMBERS = [0, -1, 5, 86400, 1e11, 1e300, -1e300, 1e-320, 10**30, math.inf, math.nan]
ODD = [*NUMBERS, None, "hop", "", "a\0b", b"x", (), [[1], [2, 3]], {}, 1j, object()]
ODD += [(number,) * length for number in NUMBERS for length in (2, 3)]
FLOOR = [(-9, 0, -9), (9, 0, -9), (0, 0, 9)], [(0, 1, 2)]

family = cache(Family.default)
moves = cache(Moves.default)


def played(character):
    for _ in range(3):
        pose = character.step(0.4, (0.0, 1.0))
    return pose


def controller(family, position, heading, facing):
    return played(Controller(family, position=position, heading=heading, facing=facing))


def after(method, character):
    return lambda *arguments: (getattr(character, method)(*arguments), played(character))[1]


CALLS = {
    "Controller": lambda: (controller, family(), (0, 0), 0.0, "travel"),
    "Controller.step": lambda: (Controller(family()).step, 0.5, (0, 1), (1, 0), False),
    "foresight": lambda: (Controller(family(), foresight=True).step, 0.5, (0, 1), (1, 0), False),
    "Controller.reset": lambda: (after("reset", Controller(family())), (0, 0), 0.0),
    "stick_towards": lambda: (Controller(family()).stick_towards, (0, 1)),
    "Crowd": lambda: (lambda a, b, c: played(Crowd(a, b, headings=c)), family(), [(0, 0), (1, 1)], 0.0),
    "Crowd.step": lambda: (Crowd(family(), [(0, 0), (1, 1)]).step, 0.5, (0, 1), (1, 0), False),
    "Aim": lambda: (Aim, family(), "Head"),
    "Aim.at": lambda: (Aim(family(), "Head").at, (0, 1.7, 0), 0.5),
    "Family": lambda: (lambda solved: Family(solved).joint_names, family()._solved),
    "Family.pose": lambda: (family().pose, (0, 0, 0, 0), 0.5),
    "Family.duration": lambda: (family().duration, (0, 0, 0, 0)),
    "Family.load": lambda: (Family.load, "missing.npz"),
    "Family.from_clip": lambda: (Family.from_clip, "missing.bvh", None),
    "Moves.load": lambda: (Moves.load, "missing.npz"),
    "Level": lambda: (Level, *FLOOR),
    "Level.load": lambda: (Level.load, "missing.obj"),
    "Character": lambda: (lambda *given: played(Character(*given)), moves(), None, (0, 0, 0), 0.0, 9.81),
    "Character.step": lambda: (Character(moves()).step, 0.5, (0, 1), False),
    "Character.place": lambda: (after("place", Character(moves(), Level(*FLOOR))), (0, 0, 0), 0.0),
    "Character.restore": lambda: (after("restore", Character(moves())), b""),
}


@pytest.mark.parametrize("name", CALLS)
def test_an_odd_argument_gets_an_answer_or_a_sentence(name):
    function, *usual = CALLS[name]()
    faults = []
    for place in range(len(usual)):
        for value in ODD:
            if name == "Family.from_clip" and place == 0 and value == "hop":
                continue  # the bundled clip
            try:
                with deadline(120):  # the first call may compile
                    answer = function(*usual[:place], value, *usual[place + 1 :])
                assert not isinstance(answer, Pose) or np.isfinite(answer.positions).all(), "not finite"
            except InputError:
                pass
            except Exception as error:
                faults.append(f"argument {place} = {value!r:.30}: {error!r:.100}")
    assert not faults, "\n".join(faults)


def test_frames_may_be_a_pair():
    assert frames_of((0, 200)) == frames_of(range(200)) == frames_of(slice(0, 200)) == slice(0, 200)
