"""What `inspect` says about a file, as facts for JSON and as lines for people."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from precompute.clips.gait import Gait
from precompute.io.formats.motion_files import ReadOptions, read_capture
from precompute.jumps.clip import clip_of, frames_within
from precompute.jumps.jumps import Jumps, best_jumps, find_jumps
from solver.body.arrays import runs
from solver.body.humanoid import SIDES
from solver.body.momentum import centre_of_mass
from solver.control.family.family import MotionFamily
from solver.spacetime.clip.stages import Span


class Description(NamedTuple):
    facts: dict[str, Any]
    lines: list[str]


def describe_family(family: MotionFamily) -> Description:
    grid, playable = family.grid, family.chain is not None
    seconds, samples = float(grid.samples.times.max()), grid.samples.times[..., 0].size
    facts = {
        "frames": int(seconds * family.fps + 1e-4) + 1,
        "fps": family.fps,
        "joints": list(family.body.skeleton.names),
        "samples": samples,
        "axes": [{"name": name, "unit": unit, "values": values.tolist()} for name, unit, values in grid.axes],
        "playable": playable,
    }
    kind = "a playable chain" if playable else "a family"
    lines = [
        f"  {kind} of {samples} motions, up to {seconds:.2f} s at {family.fps:.4g} fps",
        *(f"  {name}: {at[0]:g} to {at[-1]:g} {unit}, {len(at)} samples" for name, unit, at in grid.axes),
    ]
    return Description(facts, lines)


def describe_capture(
    path: Path, frames: slice | None, options: ReadOptions, flights: Sequence[Span] | None
) -> Description:
    capture = read_capture(path, options)
    clip = None if capture.humanoid is None else clip_of(path, capture, frames)
    whole = capture.motion if clip is None or frames is None else clip.take
    motion = whole[frames_within(path, frames, len(whole))]
    skeleton, style, seconds = motion.skeleton, motion.skeleton.style, len(motion) / motion.fps
    facts: dict[str, Any] = {
        "frames": len(motion),
        "fps": motion.fps,
        "joints": list(skeleton.names),
        "metres_per_unit": style.metres_per_unit,
        "up_axis": style.up_axis,
        "humanoid": capture.humanoid is not None,
        "notes": [*capture.notes, capture.not_humanoid],
    }
    lines = [
        f"  {len(motion)} frames at {motion.fps:.4g} fps, {seconds:.2f} s",
        f"  {(~skeleton.end_sites).sum()} joints, "
        f"{style.metres_per_unit:g} m per unit, {style.up_axis.upper()} up",
    ]
    if clip is not None:
        jumps = find_jumps(clip, flights)
        more, gait = _describe_jumps(jumps), _describe_gait(clip.gait())
        facts |= more.facts | gait.facts | {"in_place": clip.in_place, "notes": list(jumps.notes)}
        if len(clip.take) != len(capture.motion):
            facts["restored_frames"] = len(clip.take)
            lines.append(
                f"  {len(clip.take)} frames as a whole jump, which the numbers below and --frames count"
            )
        lines += [*gait.lines, *more.lines] or ["  no jump"]
        if jumps.staging.flights and frames is None and flights is None:
            best = best_jumps(jumps).frames
            facts["chosen_frames"] = [best.start, best.stop]
            lines.append(
                f"Without --frames, other commands use {best.start}:{best.stop} and number its stages from 0."
            )
    return Description(facts, lines + facts["notes"])


def _describe_jumps(jumps: Jumps) -> Description:
    body, motion, staging = jumps.clip.body, jumps.clip.motion, jumps.staging
    com = centre_of_mass(body.mass, *motion.world())
    stages, flights, lines = [], [], []
    for k, (span, (first, last)) in enumerate(
        zip(jumps.in_file(staging.stages), staging.stages, strict=True)
    ):
        left, right = (len(runs(staging.contacts[first : last + 1, foot])) for foot in (0, 1))
        stages.append({"frames": span, "steps": {"left": left, "right": right}})
        lines.append(
            f"  ground stage {k}: frames {span[0]} to {span[1]}, {left} left and {right} right footprint(s)"
        )
        if k < len(staging.flights):
            arc = com[last : staging.flights[k][1] + 1]
            seconds, rise, travel = (
                (len(arc) - 1) / motion.fps,
                arc[:, 1].max() - arc[0, 1],
                np.hypot(*(arc[-1] - arc[0])[::2]),
            )
            flights.append(
                {
                    "frames": jumps.in_file(staging.flights)[k],
                    "seconds": seconds,
                    "rise_m": rise,
                    "travel_m": travel,
                    "gravity": jumps.gravities[k],
                }
            )
            lines.append(
                f"  flight {k}: {seconds:.2f} s, rises {rise:.2f} m, "
                f"travels {travel:.2f} m, gravity {jumps.gravities[k]:.1f} m/s²"
            )
    facts = {
        "stages": stages,
        "flights": flights,
        "contacts": {side: jumps.in_file(runs(staging.contacts[:, foot])) for foot, side in enumerate(SIDES)},
        "gravity": float(np.median(jumps.gravities)) if flights else None,
        "likely_fps": jumps.likely_fps,
    }
    return Description(facts, lines if flights else [])


def _describe_gait(gait: Gait | None) -> Description:
    if gait is None or (gait.steps < 3 and gait.share < 0.5):  # two stray steps
        return Description({"gait": None}, [])
    facts = {
        "kind": gait.kind,
        "speed_m_s": gait.speed,
        "steps": gait.steps,
        "steps_per_s": gait.steps_per_second,
        "step_m": gait.speed / gait.steps_per_second,
        "share_down": gait.share_down,
        "forwards": gait.forwards,
        "in_place": gait.in_place,
    }
    way = "" if gait.forwards else " backwards" if abs(gait.heading) > 0.75 * np.pi else " sideways"
    lines = [
        f"  a {gait.kind}{way} at {gait.speed:.2f} m/s, {'in place' if gait.in_place else 'travelling'}",
        f"  {gait.steps} steps of {facts['step_m']:.2f} m, {gait.steps_per_second:.2f} a second, "
        f"each foot down {gait.share_down:.0%} of the time",
    ]
    return Description({"gait": facts}, lines)
