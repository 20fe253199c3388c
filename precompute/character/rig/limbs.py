"""Finding limbs by shape: two like branches of one joint, each with two long bones and a hinge between."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from precompute.character.rig import names
from precompute.character.rig.shape import Shape

_STRAIGHT = math.cos(math.radians(6))
_BENT = math.cos(math.radians(15))
_MOST_BRANCHES = 10  # of one joint, longest first
_MOST_JOINTS = 16  # of one limb


class Limb(NamedTuple):
    """branch: the limb's first joint, such as a collarbone. The others are as shoulder, elbow and wrist."""

    branch: int
    upper: int
    middle: int
    lower: int

    @property
    def joints(self) -> tuple[int, int, int]:
        return self.upper, self.middle, self.lower


class _Proportions(NamedTuple):
    """Lengths of a limb's two bones, and of those that lead from its fork to it."""

    upper: float
    lower: float
    lead_in: float


class LimbPair(NamedTuple):
    """merit: the length of the shorter limb, less for unlike limbs."""

    limbs: tuple[Limb, Limb]
    merit: float


def limb_pairs(shape: Shape) -> Iterator[LimbPair]:
    for children in shape.children:
        if len(children) < 2:
            continue
        branches = sorted(children, key=lambda child: -shape.reach[child])[:_MOST_BRANCHES]
        limbs = [limb for branch in sorted(branches) if (limb := _limb(shape, branch))]
        for pair in itertools.combinations(limbs, 2):
            a, b = (_proportions(shape, limb) for limb in pair)
            length = min(a.upper + a.lower, b.upper + b.lower) + 1e-300
            unlike = sum(abs(x - y) for x, y in zip(a, b, strict=True)) / length
            kinds = [names.legness(shape.skeleton.names[limb.middle]) for limb in pair]
            side_by_side = shape.distance(pair[0].middle, pair[1].middle) > 0.05 * length
            if unlike < 0.4 and side_by_side and kinds[0] * kinds[1] >= 0:
                yield LimbPair(pair, length * (1 - 2 * unlike) * _merit_of_names(shape, pair[0], all(kinds)))


def _merit_of_names(shape: Shape, limb: Limb, named_as_limbs: bool) -> float:
    """A pigtail, or a chain of foot controls with a pole, can be longer than any limb."""
    labels = [shape.skeleton.names[joint] for joint in (limb.upper, limb.middle)]
    if any(names.is_control(label) or names.is_ornament(label) for label in labels):
        return 0.3
    return 1.5 if named_as_limbs else 1.0


def _proportions(shape: Shape, limb: Limb) -> _Proportions:
    fork = int(shape.skeleton.parents[limb.branch])
    lead_in = shape.lengths[shape.lineage(limb.upper)[len(shape.lineage(fork)) :]].sum()
    return _Proportions(
        shape.distance(limb.upper, limb.middle), shape.distance(limb.middle, limb.lower), float(lead_in)
    )


def _limb(shape: Shape, branch: int) -> Limb | None:
    chain = _distinct(shape, shape.longest_chain(branch))[:_MOST_JOINTS]
    if len(chain) < 3:
        return None
    bones = np.diff(shape.at[:, chain], axis=1)
    lengths = np.linalg.norm(bones, axis=2, keepdims=True) + 1e-9 * shape.reach[branch]
    bones /= lengths
    straightness = [1.0, *(bones[:, 1:] * bones[:, :-1]).sum(2).min(0), 1.0]
    along = np.cumsum([0.0, *lengths.mean(0)[:, 0]])
    labels = [shape.skeleton.names[joint] for joint in chain]
    skipping = list(map(_cost_of_skipping, ["", *labels], labels, straightness))
    hinges = [names.is_hinge(n) + 0.5 * (c < _BENT) for n, c in zip(labels, straightness, strict=True)]

    def score(places: tuple[int, int, int]) -> float:
        i, j, k = places
        upper, lower = math.log(along[j] - along[i]), math.log(along[k] - along[j])
        uneven = max(0.0, abs(upper - lower - 0.05) - 0.15)
        return float(
            upper + lower - 2.5 * uneven + hinges[j] - sum(skipping[i + 1 : j] + skipping[j + 1 : k])
        )

    upper, middle, lower = (chain[k] for k in max(itertools.combinations(range(len(chain)), 3), key=score))
    lower = _named_end(shape, middle, lower)
    in_place = (
        j for j in shape.lineage(lower) if j > middle and shape.distance(j, lower) <= 0.005 * along[-1]
    )
    return Limb(branch, upper, middle, next(in_place, lower))  # the wrist, not a finger's base beside it


def _cost_of_skipping(before: str, label: str, straightness: float) -> float:
    """Of taking a joint for a twist bone inside a longer one. `before` names the joint above it."""
    if names.is_helper(label):
        return 0.0
    if straightness <= _STRAIGHT:
        return math.inf
    # In a T-pose a collarbone and a short upper arm pass for one bone.
    return 1.0 if names.is_collar(before) and names.legness(label) < 0 else 0.5


def _named_end(shape: Shape, middle: int, lower: int) -> int:
    """On a short, straight forearm, the hand's tip passes for the wrist. The names know better."""
    labels = shape.skeleton.names
    if not (names.is_tip(labels[lower]) or names.is_extremity(labels[lower])):
        return lower
    return next((j for j in shape.lineage(lower) if j > middle and names.is_extremity(labels[j])), lower)


def _distinct(shape: Shape, chain: list[int]) -> list[int]:
    """Of joints in one place, keeps the last, which carries the bone; but never a leaf for a joint."""
    tiny = 0.005 * shape.reach[chain[0]]
    while len(chain) > 1 and shape.lengths[chain[-1]] <= tiny:
        chain = chain[:-1]
    return [joint for joint, after in itertools.pairwise(chain) if shape.lengths[after] > tiny] + chain[-1:]
