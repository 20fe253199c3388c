"""The jumps of a clip: which frames to use, where the flights are, and whether its frame rate fits."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from precompute.clips.gait import LONGEST_STEP_FLIGHT, find_gait
from precompute.clips.restoring import LONGEST_CLIP
from precompute.jumps.clip import Clip
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.momentum import GRAVITY, centre_of_mass
from solver.spacetime.clip.stages import (
    BELIEVABLE,
    LONGEST_REBOUND,
    Span,
    Staging,
    changes_foot,
    find_stages,
    fit_gravity,
    really_rises,
)

_USUAL_RATES = (24, 25, 30, 50, 60, 90, 100, 120, 150, 180, 200, 240, 250, 360, 480)
_CONVINCING = 8.8, 11.8  # m/s²
_QUICKEST_STEPS = {"walk": 3.5, "run": 5.0}  # a second, as in a race
_STEP_SLACK = 0.12  # s by which a running step's flight may outlast the usual one
_SAME_FLIGHT = 0.075  # s between two take-offs or touchdowns
_UNSOLVABLE = 1.0  # m/s²; nobody keys a jump so slow
_HANGING = 2.5  # m/s²
_SHORT_TAKE = 5.0  # s; one with at most two jumps is used whole
_MARGIN = 1.2  # s of ground kept on either side of the chosen jumps
_CONTEXT = 0.5  # s beyond the frames in use, where a step that they cut short is seen whole


class NoJumpError(InputError):
    """The `clip` was read, but has no flight. It may be a walk or a run."""

    def __init__(self, sentence: str, clip: Clip) -> None:
        super().__init__(sentence)
        self.clip = clip


class Jumps(NamedTuple):
    """clip: cut to the frames in use, with notes on the choice. staging: in that clip's frames.

    gravities: m/s², fitted to each flight.
    """

    clip: Clip
    staging: Staging
    gravities: tuple[float, ...]

    @property
    def frames(self) -> slice:
        """In the file's numbering."""
        return slice(self.clip.first_frame, self.clip.first_frame + len(self.clip.motion))

    def in_file(self, spans: Sequence[Span]) -> list[Span]:
        return [(first + self.clip.first_frame, last + self.clip.first_frame) for first, last in spans]

    @property
    def odd_gravity(self) -> float | None:
        """The flights' usual one, m/s², if that is not Earth's and at least one of them really rises."""
        com = centre_of_mass(self.clip.body.mass, *self.clip.motion.world())
        if not any(really_rises(self.clip.body, com, flight) for flight in self.staging.flights):
            return None
        usual = float(np.median(self.gravities))
        return None if BELIEVABLE[0] <= usual <= BELIEVABLE[1] else usual

    @property
    def likely_fps(self) -> int | None:
        """The frame rate that would make gravity right, if the file's own does not and a usual one does."""
        if self.clip.true_seconds or (gravity := self.odd_gravity) is None:
            return None
        fps = self.clip.motion.fps
        # Halving and doubling are far the commonest mistakes, so they need not fit as well.
        likely = {round(factor * fps) for factor in (0.25, 0.5, 2, 4)}
        misfits = {}
        for rate in _USUAL_RATES:
            fitted = gravity * (rate / fps) ** 2
            least, most = BELIEVABLE if rate in likely else _CONVINCING
            if least <= fitted <= most:
                misfits[rate] = abs(np.log(fitted / GRAVITY)) - (rate in likely)
        best = min(misfits, key=misfits.__getitem__, default=None)
        return None if best is None or _steps_rule_out(self.clip, best / fps) else best

    @property
    def notes(self) -> tuple[str, ...]:
        if (gravity := self.odd_gravity) is None:
            return self.clip.notes
        found = f"The flights fall at {gravity:.1f} m/s², not {GRAVITY}"
        if (rate := self.likely_fps) is None:
            keyed = f"{found}, as a keyed clip's may. Solving keeps their time and mends their height"
            return (
                *self.clip.notes,
                keyed + ("." if self.clip.true_seconds else "; for a capture, check --unit."),
            )
        advice = f"the frame rate is probably {rate}, not {self.clip.motion.fps:.4g}"
        return (*self.clip.notes, f"{found}: {advice}. Pass --fps {rate}, or --unit if the size is wrong.")


def find_jumps(clip: Clip, flights: Sequence[Span] | None = None) -> Jumps:
    """Every jump of the clip, perhaps none. `flights` overrides them, in the file's frame numbers."""
    given = None if flights is None else [(a - clip.first_frame, b - clip.first_frame) for a, b in flights]
    wider, within = clip.with_margins(_CONTEXT)
    try:
        staging = find_stages(clip.body, wider, given, within, other_rates=not clip.true_seconds)
    except InputError as error:
        raise InputError(f"{clip.path}: {error}") from error
    if flights is None and (missed := _missed_flight(clip, staging)):
        return find_jumps(clip, [missed])
    if flights is None and not clip.called_a_jump and _only_running_steps(clip, staging):
        staging = staging._replace(flights=())
    jumps = _measured(clip, staging)
    if flights is None and _only_hangs(jumps):
        return _measured(clip, staging._replace(flights=()))
    return jumps


def _steps_rule_out(clip: Clip, speed_up: float) -> bool:
    """Whether the take walks or runs, and nobody could step so many times as fast."""
    gait = find_gait(clip.body, clip.take, clip.in_place)
    return gait is not None and gait.steps_per_second * speed_up > _QUICKEST_STEPS[gait.kind]


def _only_hangs(jumps: Jumps) -> bool:
    """In a recording, climbing or hanging from a bar passes for slow flights. So does a wrong frame rate."""
    clip, gravities = jumps.clip, jumps.gravities
    if clip.called_a_jump or clip.take.times[-1] <= LONGEST_CLIP or not gravities:
        return False
    usual = float(np.median(gravities))
    return usual > 0 and max(gravities) < _HANGING and _steps_rule_out(clip, np.sqrt(GRAVITY / usual))


def _missed_flight(clip: Clip, staging: Staging) -> Span | None:
    """A named jump's restored flight, if the contacts do not show it. Keyed feet may slide around it."""
    if clip.restored_flight is None or not clip.called_a_jump:
        return None
    own = np.array(clip.restored_flight) - clip.first_frame
    is_whole = own[0] >= 2 and own[1] < len(clip.motion) - 2
    is_found = any(np.abs(own - found).max() <= _SAME_FLIGHT * clip.motion.fps for found in staging.flights)
    return clip.restored_flight if is_whole and not is_found else None


def _only_running_steps(clip: Clip, staging: Staging) -> bool:
    """A bounding run's steps are long enough to pass for jumps, but they are all alike."""
    seconds = [(touchdown - takeoff) / clip.motion.fps for takeoff, touchdown in staging.flights]
    if not seconds or max(seconds) > 2 * LONGEST_STEP_FLIGHT or (gait := clip.gait()) is None:
        return False
    if gait.share > 0.9 and max(seconds) < gait.period / 2:  # the clip is nothing else
        return True
    alternate = all(changes_foot(staging.contacts, flight) for flight in staging.flights)
    return alternate and max(seconds) < min(
        (0.5 - gait.share_down) * gait.period + _STEP_SLACK, LONGEST_STEP_FLIGHT
    )


def _measured(clip: Clip, staging: Staging) -> Jumps:
    com = centre_of_mass(clip.body.mass, *clip.motion.world())
    return Jumps(
        clip, staging, tuple(fit_gravity(com, clip.motion.fps, flight) for flight in staging.flights)
    )


def usable_jumps(clip: Clip, choose: bool, flights: Sequence[Span] | None = None) -> Jumps:
    """At least one jump. With `choose`, a long take is cut down to its best."""
    jumps = find_jumps(clip, flights)
    if not jumps.staging.flights and (gait := clip.gait()) and gait.share > 0.4:
        raise NoJumpError(
            f"{clip.path} is a {gait.kind}, with no jump in frames {jumps.frames.start}:{jumps.frames.stop}; "
            f"`hangtime play --{gait.kind}` keeps it, and makes a character that {gait.kind}s so.",
            clip,
        )
    if not jumps.staging.flights:
        raise NoJumpError(
            f"{clip.path} has no jump in frames {jumps.frames.start}:{jumps.frames.stop}, where the feet "
            "never both leave the ground and land again; choose another clip, or --frames that take in "
            "the crouch and the landing.",
            clip,
        )
    if (rate := jumps.likely_fps) and max(jumps.gravities) < _UNSOLVABLE:
        said = f"Using {rate} fps: at the file's {clip.motion.fps:.4g}, the flights would last far too long."
        motion, take = (replace(each, fps=rate) for each in (clip.motion, clip.take))
        jumps = find_jumps(clip._replace(motion=motion, take=take, notes=(*clip.notes, said)), flights)
    return best_jumps(jumps) if choose and flights is None else jumps


def best_jumps(jumps: Jumps) -> Jumps:
    """Two jumps with a rebound between them if there are any nearly as good as the best single one."""
    clip, flights, stages, fps = (
        jumps.clip,
        jumps.staging.flights,
        jumps.staging.stages,
        jumps.clip.motion.fps,
    )
    first, last, start, stop = 0, len(flights) - 1, 0, len(clip.motion)
    if len(flights) > 2 or len(clip.motion) > _SHORT_TAKE * fps:
        scores = _scores(jumps)
        pairs = [k for k in range(last) if np.ptp(stages[k + 1]) <= LONGEST_REBOUND * fps]
        first = last = int(scores.argmax())
        pair = max(pairs, key=lambda k: scores[k : k + 2].min(), default=None)
        if pair is not None and scores[pair : pair + 2].min() > 0.6 * scores.max():
            first, last = pair, pair + 1
        # Short of the neighbouring flights, whose landing and push belong to other jumps.
        before, after = (
            min(_MARGIN * fps, np.ptp(stages[k]) * (0.75 if 0 < k < len(flights) else 1))
            for k in (first, last + 1)
        )
        start, stop = flights[first][0] - round(before), flights[last][1] + round(after) + 1
    kept = tuple((a - start, b - start) for a, b in flights[first : last + 1])
    said = (
        f"Using frames {clip.first_frame + start}:{clip.first_frame + stop}, with {len(kept)} of the "
        f"take's {len(flights)} jump(s); --frames chooses others."
    )
    cut = clip._replace(
        motion=clip.motion[start:stop], first_frame=clip.first_frame + start, notes=(*clip.notes, said)
    )
    return _measured(cut, Staging(jumps.staging.contacts[start:stop], kept))


def _scores(jumps: Jumps) -> Floats:
    """Long flights score well that fall as the others do, on two feet, with ground on both sides."""
    staging, fps = jumps.staging, jumps.clip.motion.fps
    scores, usual, room = [], np.median(jumps.gravities), np.ptp(staging.stages, axis=1) / fps
    for k, ((takeoff, touchdown), gravity) in enumerate(zip(staging.flights, jumps.gravities, strict=True)):
        near = round(0.1 * fps)
        feet = staging.contacts[max(takeoff - near, 0) : takeoff + 1].any(0).sum()
        feet += staging.contacts[touchdown : touchdown + near + 1].any(0).sum()
        cramped = min(1.0, room[k : k + 2].min() / 0.2)
        scores.append((touchdown - takeoff) * feet * cramped * min(gravity / usual, usual / gravity))
    return np.array(scores)
