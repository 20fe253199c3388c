"""The gait in a walk or a run, captured or keyed, in place or not, looped or not: one clean cycle of it."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from precompute.clips.soles import foot_points, lowest_sole, sole_heights
from precompute.clips.splicing import LEVEL, com_of, joined, sampled, shifted, turned
from precompute.clips.treadmill import recover_travel
from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats, runs
from solver.body.body import Body
from solver.body.momentum import GRAVITY
from solver.body.motion import Motion
from solver.spacetime.clip.seed import facing

PHASES = 64  # poses in a cycle
LONGEST_STEP_FLIGHT = 0.45  # s; a longer one is a leap
_PERIODS = 0.25, 2.6  # s, of two steps
_APART = 0.15  # leg lengths by which the ankles must pass each other
_SLOWEST = 0.25  # leg lengths a second
_SLOWEST_RUN = 0.7  # light steps that are slower than this are a dance
_SLOWEST_RUN_CYCLE = 1.4  # s
_RUNNING_FROUDE = 0.25  # speed² over gravity and leg length; people break into a run at 0.5
_DOWN = 0.028  # leg lengths
_LOOP_GAP = np.radians(14)  # mean over the limbs' joints, between a loop's last pose and its first
_LOOP_CLIMB = 0.3  # leg lengths between them, of the hips


class Gait(NamedTuple):
    """cycle: two steps along +Z from the left foot's touchdown, in `PHASES` + 1 poses.

    The last is the first, a stride further on. Planted balls are at the body's `sole_depth`.
    contacts: (PHASES, 2).
    kind: walk or run. speed: m/s. steps: how many the clip has. share: how much of the clip's time they take.
    heading: where the hips face, radians from the way of travel.
    """

    kind: str
    cycle: Motion
    contacts: Bools
    speed: float
    steps: int
    share: float
    in_place: bool
    heading: float

    @property
    def period(self) -> float:
        return PHASES / self.cycle.fps

    @property
    def steps_per_second(self) -> float:
        return 2 / self.period

    @property
    def share_down(self) -> float:
        """Of the time, for one foot."""
        return float(self.contacts.mean())

    @property
    def forwards(self) -> bool:
        return bool(abs(self.heading) < np.radians(50))


class _Stride(NamedTuple):
    """Two steps between fractional frames. `flaw` is small where they are alike and end as they began."""

    start: float
    stop: float
    left_first: bool
    speed: float
    flaw: float


def find_gait(body: Body, motion: Motion, in_place: bool = False) -> Gait | None:
    """`motion` is rigid. `in_place` says that it was, and that its travel has been recovered already."""
    if len(motion) < 6:
        return None
    if not in_place and (travel := recover_travel(body, motion)):
        motion = travel.motion
        in_place = True
    strides, loop = _strides(body, motion), None
    if not strides and (loop := _one_lap(body, motion)):
        motion = _laps(motion, *loop)
        strides = _strides(body, motion)
    if not strides:
        return None
    cycle = _from_left_touchdown(body, _mean_cycle(body, motion, _typical(strides)))
    contacts, speed = _contacts(body, cycle), _speed(cycle)
    if not contacts.any(0).all():
        return None
    covered = np.zeros(len(motion), bool)
    for stride in strides:
        covered[int(stride.start) : int(stride.stop) + 1] = True
    steps = 2 if loop else len(strides) + len(runs(covered))
    heading = float(np.angle(np.exp(1j * facing(body, cycle.rotations)).mean()))
    floor = np.median(sole_heights(body, cycle[:PHASES].world()[0]).min(2)[contacts])
    cycle = shifted(cycle, np.array([0.0, body.sole_depth - floor, 0.0]))
    share = min(cycle.times[-1] * motion.fps / loop[0], 1.0) if loop else covered.mean()
    kind = _kind(body, cycle, contacts)
    if contacts.mean() < 0.25 and speed < _SLOWEST_RUN * body.leg_length:
        return None
    return Gait(kind, cycle, contacts, speed, steps, float(share), in_place, heading)


def _kind(body: Body, cycle: Motion, contacts: Bools) -> str:
    """A keyed walk may lift both feet, but it is slow for its legs."""
    if contacts.mean() > 0.45 or cycle.times[-1] > _SLOWEST_RUN_CYCLE:
        return "walk"
    return "run" if _speed(cycle) ** 2 > _RUNNING_FROUDE * GRAVITY * body.leg_length else "walk"


def _limb_gap(body: Body, poses: Floats, others: Floats) -> Floats:
    """Mean angles (...) between the limbs of local poses (..., joints, 4)."""
    joints = [joint for limb in (*body.humanoid.legs, *body.humanoid.arms) for joint in limb[:2]]
    return np.asarray(rot.angle_between(poses[..., joints, :], others[..., joints, :]).mean(-1))


def _one_lap(body: Body, motion: Motion) -> tuple[int, Floats] | None:
    """A loop's length in frames and its travel. Some repeat their first frame at the end, and some do not."""
    poses, roots, half = motion.rotations, motion.root_positions, len(motion) // 2
    last = half + int(_limb_gap(body, poses[half:], poses[0]).argmin())
    gap = _limb_gap(body, poses[last], poses[0])
    step = _limb_gap(body, poses[[0, last - 1]], poses[[1, last]]).mean()
    climb = abs(roots[last, 1] - roots[0, 1]) / body.leg_length
    if gap > _LOOP_GAP + step or climb > _LOOP_CLIMB or last / motion.fps > _PERIODS[1]:
        return None
    frames = last + int(last == len(motion) - 1 and gap > 0.5 * step)
    return frames, (roots[last] - roots[0]) * LEVEL * frames / last


def _laps(motion: Motion, frames: int, travel: Floats) -> Motion:
    return joined(*(shifted(motion[:frames], lap * travel) for lap in range(3)))


def _strides(body: Body, motion: Motion) -> list[_Stride]:
    positions, com = motion.world()[0], com_of(body, motion)
    lowest, strides = lowest_sole(body, positions), []
    passings = _passings(body, positions, com, motion.fps)
    for (start, left_first), (middle, _), (stop, _) in zip(
        passings, passings[1:], passings[2:], strict=False
    ):
        seconds, span = (stop - start) / motion.fps, slice(int(start), int(stop) + 2)
        ends = sampled(motion[span], np.array([start, stop]) - span.start)
        speed = np.linalg.norm(np.diff(ends.root_positions, axis=0) * LEVEL) / seconds
        limp = abs(2 * middle - start - stop) / (stop - start)
        aloft = runs(lowest[span] > lowest[span].min() + 0.1 * body.leg_length)
        longest = max(LONGEST_STEP_FLIGHT, 0.5 * seconds) * motion.fps
        leaps = any(last - first + 1 > longest for first, last in aloft)
        gap = float(_limb_gap(body, *ends.rotations))
        regular = _PERIODS[0] < seconds < _PERIODS[1] and limp < 0.3 and gap < 1.5 * _LOOP_GAP
        if regular and speed > _SLOWEST * body.leg_length and not leaps:
            strides.append(_Stride(start, stop, left_first, float(speed), gap + 0.3 * limp))
    return strides


def _passings(body: Body, positions: Floats, com: Floats, fps: float) -> list[tuple[float, bool]]:
    """The fractional frames at which one ankle passes the other, and whether it is the left that does."""
    frames, reach = np.arange(len(com)), round(0.5 * fps)
    way = rot.unit((com[np.minimum(frames + reach, frames[-1])] - com[np.maximum(frames - reach, 0)]) * LEVEL)
    ankles = foot_points(body, positions)[:, :, 1]
    lead = ((ankles[:, 0] - ankles[:, 1]) * way).sum(1) / body.leg_length
    found = []
    for before, after in pairwise(np.flatnonzero(np.abs(lead) > _APART)):
        if lead[before] * lead[after] < 0:
            frame = before + np.flatnonzero(lead[before : after + 1] * lead[before] > 0)[-1]
            found.append((frame + lead[frame] / (lead[frame] - lead[frame + 1]), bool(lead[after] > 0)))
    return found


def _typical(strides: list[_Stride]) -> list[_Stride]:
    """The cleanest stride near the usual speed, and those that are like it."""
    usual = np.median([stride.speed for stride in strides])
    best = min(strides, key=lambda stride: stride.flaw + abs(np.log(stride.speed / usual)))
    return [
        stride
        for stride in strides
        if stride.left_first == best.left_first
        and abs(stride.speed / best.speed - 1) < 0.12
        and abs((stride.stop - stride.start) / (best.stop - best.start) - 1) < 0.12
        and stride.flaw < 2 * best.flaw + 0.03
    ]


def _mean_cycle(body: Body, motion: Motion, strides: list[_Stride]) -> Motion:
    """`PHASES` + 1 poses, of which the last is the first, one stride further on."""
    cycles = [_closed(body, motion, stride) for stride in strides[:20]]
    rotations = rot.continuous(np.stack([cycle.rotations for cycle in cycles]).reshape(len(cycles), -1, 4))
    return replace(
        motion,
        fps=PHASES * motion.fps / float(np.mean([stride.stop - stride.start for stride in strides[:20]])),
        root_positions=np.mean([cycle.root_positions for cycle in cycles], axis=0),
        rotations=rot.normalise(rotations.mean(0)).reshape(cycles[0].rotations.shape),
    )


def _closed(body: Body, motion: Motion, stride: _Stride) -> Motion:
    """One stride from the origin along +Z, with the gap between its ends spread over it."""
    first = max(int(stride.start) - 2, 0)
    frames = np.linspace(stride.start, stride.stop, PHASES + 1)
    cycle = sampled(motion[first : int(stride.stop) + 4], frames - first)
    com, share = com_of(body, cycle), np.linspace(0, 1, PHASES + 1)[:, None]
    x, rise, z = com[-1] - com[0]
    cycle = shifted(cycle, -com[0] * LEVEL - (share - 0.5) * [0, rise, 0])
    cycle = turned(body, cycle, -np.arctan2(x, z))
    gaps = rot.log(rot.multiply(cycle.rotations[0], rot.inverse(cycle.rotations[-1])))
    rotations = rot.multiply(rot.exp((share[..., None] - 0.5) * gaps), cycle.rotations)
    drift = (cycle.root_positions[-1] - cycle.root_positions[0]) * [1, 1, 0]
    return shifted(replace(cycle, rotations=rotations), (0.5 - share) * drift)


def _speed(cycle: Motion) -> float:
    return float((cycle.root_positions[-1, 2] - cycle.root_positions[0, 2]) / cycle.times[-1])


def _contacts(body: Body, cycle: Motion) -> Bools:
    """(PHASES, 2): for each foot, the longest time that it is low and is left behind by the body."""
    positions, speed = cycle[:PHASES].world()[0], _speed(cycle)
    heights = sole_heights(body, positions)
    balls, heels = heights[..., 0], heights[..., 1]
    slack = np.maximum(_DOWN * body.leg_length, 0.1 * np.ptp(balls, axis=0))
    low = (balls < balls.min(0) + slack) | (
        heels < np.minimum(heels.min(0), balls.min(0) + slack) + slack / 2
    )
    behind = foot_points(body, positions)[..., 2] - speed * cycle.times[:PHASES, None, None]
    relative = (np.roll(behind, -1, axis=0) - np.roll(behind, 1, axis=0)) * cycle.fps / 2
    down, contacts = low & (relative.min(2) < -0.45 * speed), np.zeros((PHASES, 2), bool)
    for foot in (0, 1):
        if spans := runs(np.tile(down[:, foot], 2)):
            first, last = max(spans, key=lambda span: span[1] - span[0])
            contacts[np.arange(first, last + 1) % PHASES, foot] = True
    return contacts


def _from_left_touchdown(body: Body, cycle: Motion) -> Motion:
    left = _contacts(body, cycle)[:, 0]
    start = int((left & ~np.roll(left, 1)).argmax())
    laps = _laps(cycle, PHASES, cycle.root_positions[-1] - cycle.root_positions[0])[
        start : start + PHASES + 1
    ]
    com = com_of(body, laps)
    return shifted(laps, -np.array([com[:, 0].mean(), 0.0, com[0, 2]]))
