"""Giving a game clip back what its engine would have added, so that it can be read as a capture is."""

from typing import NamedTuple

from precompute.clips.air import Air, find_air, find_cut_flight, guess_air
from precompute.clips.flights import across_seams, completed, sped_up, with_missing_flight
from precompute.clips.gait import find_gait
from precompute.clips.haste import unhurried
from precompute.clips.soles import lowest_sole
from precompute.clips.treadmill import recover_travel
from solver.body.body import Body
from solver.body.motion import Motion
from solver.spacetime.clip.stages import Span, find_stages

LONGEST_CLIP = 20.0  # s; a longer take is a recording, which lacks nothing
_HIGHEST_STEP = 0.35  # leg lengths under the lower foot
_LONGEST_JOINED_FLIGHT = 1.2  # s; parts that hold a longer one loop in the air


class Hints(NamedTuple):
    """What the file says of a motion. true_seconds, seams: as in `Reading`."""

    true_seconds: bool
    seams: tuple[int, ...]
    called_a_jump: bool


class Restored(NamedTuple):
    """`notes` say what was done. `made_up`: whether a push-off or a landing was.

    flight: the one that was given its arc or completed, if any.
    """

    motion: Motion
    notes: tuple[str, ...] = ()
    in_place: bool = False
    made_up: bool = False
    flight: Span | None = None

    def changed(self, motion: Motion, note: str) -> "Restored":
        return self._replace(motion=motion, notes=(*self.notes, note))


def restore(body: Body, motion: Motion, hints: Hints) -> Restored:
    """`motion` is rigid. One that travels and has a whole jump at a body's pace comes back as it is."""
    if len(motion) < 5:
        return Restored(motion)
    restored = _with_travel(body, motion)
    if motion.times[-1] > LONGEST_CLIP:
        return restored
    restored = _with_whole_flight(body, restored, hints)
    return _without_haste(body, restored) if hints.true_seconds and hints.called_a_jump else restored


def _with_whole_flight(body: Body, restored: Restored, hints: Hints) -> Restored:
    motion = restored.motion
    true_seconds, seams, called_a_jump = hints
    flights = find_stages(body, motion, other_rates=not true_seconds).flights
    if cut := find_cut_flight(body, motion, flights):
        return _completing(body, restored, cut)
    if seams and not any(_spans_seams(flight, seams, motion.fps) for flight in flights):
        motion, air = across_seams(body, motion, seams)
        return _completing(body, restored._replace(motion=motion), air)
    if flights and not true_seconds:
        return restored
    found = find_air(body, motion)
    if found is None and called_a_jump and not flights:
        found = guess_air(body, motion) if true_seconds else None
        if found is None and (flown := with_missing_flight(body, motion)):
            return _flying(body, restored, *flown)
    if found is None or (not found.sure and any(_rivals(flight, found) for flight in flights)):
        return restored
    if not called_a_jump and _is_a_step(body, restored, found):
        return restored
    motion, air = sped_up(motion, found)
    if air != found:
        seconds = [(each.touchdown - each.takeoff) / motion.fps for each in (found, air)]
        said = "The clip hangs in the air for {:.1f} s, which was cut to {:.1f} s.".format(*seconds)
        restored = restored.changed(motion, said)
    return _completing(body, restored, air)


def _without_haste(body: Body, restored: Restored) -> Restored:
    motion = restored.motion
    flights = [restored.flight] if restored.flight else find_stages(body, motion, other_rates=False).flights
    if len(flights) != 1:
        return restored
    slowed, flight = unhurried(body, motion, flights[0])
    if not (added := len(slowed) - len(motion)):
        return restored
    said = f"The clip crouches faster than a body can fall, so it was slowed there by {added} frames."
    return restored.changed(slowed, said)._replace(flight=restored.flight and flight)


def _flying(body: Body, restored: Restored, motion: Motion, air: Air) -> Restored:
    seconds = (air.touchdown - air.takeoff) / motion.fps
    said = f"The clip holds no flight, so one of {seconds:.1f} s was made up from the speed at its end."
    return _completing(body, restored.changed(motion, said), air)


def _is_a_step(body: Body, restored: Restored, air: Air) -> bool:
    """Whether the air is part of a walk or a run that takes up much of the clip."""
    motion = restored.motion
    gait = find_gait(body, motion, restored.in_place)
    if gait is None or gait.share < 0.4:
        return False
    height = lowest_sole(body, motion[air.takeoff : air.touchdown + 1].world()[0]).max() - air.floor
    low = gait.share > 0.85 or height < _HIGHEST_STEP * body.leg_length
    return air.flat or (bool(low) and air.touchdown - air.takeoff < gait.period / 2 * motion.fps)


def _with_travel(body: Body, motion: Motion) -> Restored:
    if (travel := recover_travel(body, motion)) is None:
        return Restored(motion)
    speed = f"{'' if travel.steady else 'up to '}{travel.speed:.2f} m/s"
    return Restored(
        travel.motion, (f"The clip is in place; its planted feet give it a travel of {speed}.",), True
    )


def _spans_seams(flight: Span, seams: tuple[int, ...], fps: float) -> bool:
    takeoff, touchdown = flight
    return takeoff <= seams[0] and seams[-1] <= touchdown + 1 <= takeoff + _LONGEST_JOINED_FLIGHT * fps


def _rivals(flight: Span, air: Air) -> bool:
    """Whether a whole flight is this air, or is more than a step beside it."""
    takeoff, touchdown = flight
    overlaps = takeoff < air.touchdown and air.takeoff < touchdown
    return overlaps or 2 * (touchdown - takeoff) > air.touchdown - air.takeoff


def _completing(body: Body, restored: Restored, air: Air) -> Restored:
    motion, before, after, flight = completed(body, restored.motion, air)
    if air.flat and not restored.in_place:  # feet that hung at floor level may have hidden its treadmill
        travelling = _with_travel(body, motion)
        restored = travelling._replace(notes=(*restored.notes, *travelling.notes))
        motion = travelling.motion
    notes = list(restored.notes)
    if air.flat:
        notes.append("The body does not rise in the air, so it was given the arc that its time there needs.")
    if before > 0:
        notes.append(f"The clip starts too late for a whole jump, so {before} frames were made up before it.")
    if after > 0:
        notes.append(f"The clip ends before its landing does, so {after} frames were made up after it.")
    made_up = before > 0 or after > 0
    return Restored(motion, tuple(notes), restored.in_place, made_up, flight if air.flat or made_up else None)
