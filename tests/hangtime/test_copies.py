import copy
import pickle

import numpy as np
import pytest

from hangtime import Controller, Crowd, Family

FAMILY = Family.default()
MAKERS = {
    "controller": lambda: Controller(FAMILY, position=(1, 2), heading=0.3),
    "foresight": lambda: Controller(FAMILY, foresight=True),
    "crowd": lambda: Crowd(FAMILY, [(0, 0), (3, 1), (-2, 5)], headings=(0, 1, 2), facing="fixed"),
}


def play(character, seed, frames):
    sticks = np.random.default_rng(seed).uniform(-1, 1, (frames, 2))
    return [character.step(1 / 60, tuple(sticks[frame // 25])) for frame in range(frames)]


def same(poses, others):
    return all(
        np.array_equal(pose.positions, other.positions)
        and np.array_equal(pose.rotations, other.rotations)
        and pose.events == other.events
        for pose, other in zip(poses, others, strict=True)
    )


@pytest.mark.parametrize("frames_before", [0, 20, 55, 150])
@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
@pytest.mark.parametrize("kind", MAKERS)
def test_a_copy_is_exact_and_independent(kind, duplicate, frames_before):
    original, untouched = MAKERS[kind](), MAKERS[kind]()
    play(original, 0, frames_before)
    play(untouched, 0, frames_before)
    twin, stray = duplicate(original), duplicate(original)
    strayed = play(stray, 2, 240)
    expected = play(untouched, 1, 240)
    assert sum(len(pose.events) for pose in expected) >= 4
    assert same(play(original, 1, 240), expected)
    assert same(play(twin, 1, 240), expected)
    assert not same(strayed, expected)


def test_a_subclass_keeps_its_own_attributes():
    class Player(Controller):
        pass

    player = Player(FAMILY)
    player.items = ["hat"]
    shallow, deep = copy.copy(player), copy.deepcopy(player)
    assert type(shallow) is type(deep) is Player
    assert shallow.items is player.items
    assert deep.items == player.items and deep.items is not player.items


@pytest.mark.parametrize("kind", MAKERS)
def test_pickling_is_refused_and_not_silently_wrong(kind):
    with pytest.raises((TypeError, pickle.PicklingError)):
        pickle.dumps(MAKERS[kind]())
