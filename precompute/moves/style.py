"""A style: the user's walk, run and jump on one body, and how the bundled moves take after them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from precompute.clips.gait import Gait
from precompute.clips.splicing import com_of, sampled
from precompute.clips.stances import RUNNING
from precompute.jumps.clip import Clip
from precompute.jumps.jumps import best_jumps, usable_jumps
from precompute.moves.assembly import Change
from precompute.moves.own_gaits import gait_draft, restyled_gaits
from precompute.moves.own_jumps import OwnJump, own_jump, restyled_jump
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.momentum import GRAVITY
from solver.body.motion import Motion
from solver.control.pose.retarget import Retargeter
from solver.control.runner.moves.roles import GENTLE
from solver.strides.draft import Draft

_JUMPS = ("jump", "leap", "vault")
_TAPPED = 0.5  # of the style of a clip that the smallest jump takes


class Style(NamedTuple):
    """gaits: by kind. idle: a standing clip. hands: a pose (joints, 4) whose fingers every move shares."""

    body: Body
    gaits: dict[str, Draft]
    jump: OwnJump | None
    idle: Motion | None
    hands: Floats

    def restyle(self, kind: str, bundled: Sequence[Draft]) -> list[Draft]:
        """The drafts of one kind of move, given the bundled ones."""
        drafts = [self._with_hands(draft) for draft in bundled]
        if kind in self.gaits:
            return restyled_gaits(self.body, self.gaits[kind], drafts)
        if kind in _JUMPS and self.jump:
            return [restyled_jump(self.body, self.jump, draft) for draft in drafts]
        if kind == "idle" and self.idle:
            return [_with_arms_of(self.body, self.idle, draft) for draft in drafts]
        return drafts

    def restyle_change(self, kind: str, change: Change) -> Change:
        """A tap takes less of a clip's jump, since its flight is too short for it all."""
        if kind not in _JUMPS or self.jump is None or change.variation != GENTLE:
            return change
        return change._replace(
            plain=restyled_jump(self.body, self.jump, change.plain),
            varied=restyled_jump(self.body, self.jump, change.varied, _TAPPED),
        )

    def _with_hands(self, draft: Draft) -> Draft:
        fingers, rotations = _fingers(self.body), draft.rotations.copy()
        rotations[:, fingers] = self.hands[fingers]
        return draft._replace(rotations=rotations)


class Styled(NamedTuple):
    style: Style
    notes: list[str]


def style_of(clips: Mapping[str, Clip], choose: bool) -> Styled:
    """`clips` by what they show: run, walk, jump or idle. The first lends its body.

    With `choose`, a long take's best jump is used.
    """
    first = next(iter(clips.values()))
    body, hands = first.body, rot.normalise(rot.continuous(first.motion.rotations).mean(0))
    gaits, jump, idle, notes = {}, None, None, []
    for kind, clip in clips.items():
        if kind == "jump":
            jump, said = _jump(body, hands, clip, choose)
        elif kind == "idle":
            idle, said = _on_body(body, hands, clip.body, clip.motion), "its arms"
        else:
            gait = _checked_gait(clip, kind)
            gaits[kind] = gait_draft(body, _gait_on_body(body, hands, clip.body, gait), kind)
            said = (
                f"{gait.speed:.1f} m/s, {gait.steps_per_second:.1f} steps a second"
                + ", in place" * gait.in_place
            )
        notes.append(f"{kind.capitalize()}: {clip.path.name} ({said}).")
    return Styled(Style(body, gaits, jump, idle, hands), notes)


def _checked_gait(clip: Clip, kind: str) -> Gait:
    gait = clip.gait()
    if gait is None:
        raise InputError(
            f"{clip.path} does not show a {kind}: it has no two even steps in a row; "
            "give a whole cycle, which `hangtime inspect` describes as a walk or a run."
        )
    if not gait.forwards:
        raise InputError(f"{clip.path} goes backwards or sideways; give a {kind} that goes forwards.")
    # A keyed gait may lie between the two, and is then taken at its word.
    brisk = gait.speed**2 > 0.9 * GRAVITY * clip.body.leg_length
    if gait.kind != kind and (gait.share_down > 0.5 if kind == "run" else brisk):
        raise InputError(f"{clip.path} is a {gait.kind}, not a {kind}; give it as the {gait.kind}.")
    return gait


def _gait_on_body(body: Body, hands: Floats, source: Body, gait: Gait) -> Gait:
    """Another size of body keeps the stride in leg lengths."""
    slowness = float(np.sqrt(body.leg_length / source.leg_length))
    cycle = _on_body(body, hands, source, gait.cycle)
    return gait._replace(cycle=replace(cycle, fps=cycle.fps / slowness), speed=gait.speed * slowness)


def _jump(body: Body, hands: Floats, clip: Clip, choose: bool) -> tuple[OwnJump, str]:
    jumps = usable_jumps(clip, False)
    jumps = best_jumps(jumps) if choose else jumps
    motion = jumps.clip.motion
    takeoff, touchdown = flight = max(jumps.staging.flights, key=lambda span: span[1] - span[0])
    com, seconds = com_of(clip.body, motion), (touchdown - takeoff) / motion.fps
    pace = np.linalg.norm((com[touchdown] - com[takeoff])[::2]) / seconds
    both_feet = jumps.staging.contacts[max(takeoff - round(0.12 * motion.fps), 0) : takeoff + 1].any(0).all()
    running = bool(pace > RUNNING * clip.body.leg_length and not both_feet)
    said = f"{'a running leap' if running else 'from standing'}, {seconds:.2f} s in the air"
    return own_jump(body, _on_body(body, hands, clip.body, motion), flight, running), said


def _on_body(body: Body, hands: Floats, source: Body, motion: Motion) -> Motion:
    ours, theirs = body.skeleton, source.skeleton
    # A root's offset is only its rest place, which a clip may have anywhere.
    bones = slice(body.humanoid.hips + 1, None)
    if ours.names == theirs.names and np.allclose(ours.offsets[bones], theirs.offsets[bones], atol=0.003):
        return replace(motion, skeleton=ours)
    positions, _, local = Retargeter(source, body, body.sole_depth)(*motion.world())
    local[:, _fingers(body)] = hands[_fingers(body)]
    return Motion(ours, motion.fps, positions[:, 0], rot.continuous(local))


def _fingers(body: Body) -> list[int]:
    return [joint for arm in body.humanoid.arms for joint in body.skeleton.subtree(arm.wrist)[1:]]


def _with_arms_of(body: Body, idle: Motion, draft: Draft) -> Draft:
    """The planner stands on feet that are side by side, which an idle's legs and twist may not suit."""
    arms = [joint for arm in body.humanoid.arms for joint in body.skeleton.subtree(arm.shoulder)]
    own = sampled(idle, np.linspace(0, len(idle) - 1, len(draft.rotations))).rotations
    closing = np.linspace(0, 1, len(own))[:, None] ** 4
    rotations = draft.rotations.copy()
    rotations[:, arms] = rot.slerp(own, own[:1], closing)[:, arms]
    return draft._replace(rotations=rotations)
