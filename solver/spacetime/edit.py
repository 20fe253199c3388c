"""What a user asks for, and the paper's first guess at it: the clip, moved by interpolated offsets."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.spacetime.clip.curves import interpolate_rotations
from solver.spacetime.clip.freedoms import Room
from solver.spacetime.clip.seed import Seed

Keep = Literal["gravity", "timing"]
_WIND_UP = 0.16  # s on the ground over which a spin gathers and loses its speed
_LARGEST = 1000.0  # metres or radians
_LEAST_ARC = 0.02  # m that the centre of mass rises above both ends of a flight


@dataclass(frozen=True)
class Edit:
    """Offsets from the clip, by ground stage or flight number.

    moves: metres, world. turns: radians about +Y, through the stage's anchor, not wrapped.
    apexes: metres by which the top of the centre of mass's arc rises.
    keep: whether a changed apex alters the flight's duration ("gravity") or its gravity ("timing").
    """

    moves: Mapping[int, tuple[float, float, float]] = field(default_factory=dict)
    turns: Mapping[int, float] = field(default_factory=dict)
    apexes: Mapping[int, float] = field(default_factory=dict)
    keep: Keep = "gravity"


class Apex(NamedTuple):
    """The centre of mass is to peak at `height` at `time`."""

    time: float
    height: float


def check_edit(seed: Seed, edit: Edit) -> None:
    stages = len(seed.stages)
    for kind, numbers, count in (
        ("ground stage", [*edit.moves, *edit.turns], stages),
        ("flight", edit.apexes, stages - 1),
    ):
        for number in numbers:
            if not 0 <= number < count:
                choices = ", ".join(map(str, range(count)))
                raise InputError(f"There is no {kind} {number} in these frames; choose from {choices}.")
    sizes = [*np.ravel(list(edit.moves.values())), *edit.turns.values(), *edit.apexes.values()]
    if not np.abs(sizes).max(initial=0) <= _LARGEST:
        raise InputError(
            "That edit is too large to be a jump; moves and apexes are in metres, turns in degrees."
        )


def first_guess(seed: Seed, edit: Edit) -> tuple[Seed, list[Apex]]:
    check_edit(seed, edit)
    guess, apexes = _moved(seed, edit), []
    for flight in range(len(seed.stages) - 1):
        guess, apex = _with_arc(seed, guess, flight, edit)
        apexes += [apex] if apex else []
    heading = guess.nodes.heading + spin_heading(guess, guess.turns - seed.turns)
    return replace(guess, nodes=guess.nodes._replace(heading=heading)), apexes


def spin_heading(seed: Seed, turns: Floats) -> Floats:
    """(nodes,): from each stage's turn to the next, evenly through the flight and easing on the ground."""
    times, heading = seed.nodes.times, np.full(len(seed.nodes.times), turns[0])
    for flight, change in enumerate(np.diff(turns)):
        takeoff, touchdown = times[seed.flights[flight]]
        before, after = (
            np.clip((times - start) / _WIND_UP, 0, None) for start in (takeoff - _WIND_UP, touchdown)
        )
        swept = sum(sign * np.where(u < 1, u * u / 2, u - 0.5) for sign, u in ((1, before), (-1, after)))
        heading += change * swept * _WIND_UP / (touchdown - takeoff + _WIND_UP)
    return heading


def _moved(seed: Seed, edit: Edit) -> Seed:
    """Each ground stage moved rigidly, and each flight by offsets interpolated between its ends."""
    nodes, feet, count = seed.nodes, seed.feet, len(seed.stages)
    moves = np.array([edit.moves.get(stage, (0, 0, 0)) for stage in range(count)], float)
    turns = np.array([edit.turns.get(stage, 0) for stage in range(count)], float)
    index, edges = np.arange(len(nodes.times)), seed.stages.ravel()
    stage = np.round(np.interp(index, edges, np.arange(count).repeat(2))).astype(int)
    spin, anchor = rot.to_matrix(rot.yaw(turns))[stage].swapaxes(1, 2), seed.anchors[stage, None]
    points = (
        (np.concatenate([nodes.com[:, None], feet.balls], 1) - anchor) @ spin + anchor + moves[stage, None]
    )
    com = points[:, 0]
    for takeoff, touchdown in seed.flights:
        air, ends = slice(takeoff, touchdown + 1), [takeoff, touchdown]
        start, end = com[ends] - nodes.com[ends]
        com[air] = nodes.com[air] + np.linspace(start, end, touchdown - takeoff + 1)
    return replace(
        seed,
        nodes=nodes._replace(com=com),
        feet=feet._replace(balls=points[:, 1:], sides=feet.sides @ spin),
        anchors=seed.anchors + moves,
        turns=seed.turns + turns,
        force=(seed.force[:, None] @ spin)[:, 0],
    )


def _top(heights: Floats, duration: float, gravity: float) -> float:
    """The highest point of a free fall between two heights."""
    speed = (heights[1] - heights[0]) / duration + gravity * duration / 2
    time = np.clip(speed / gravity, 0, duration)
    return float(heights[0] + speed * time - gravity * time * time / 2)


def _with_arc(seed: Seed, guess: Seed, flight: int, edit: Edit) -> tuple[Seed, Apex | None]:
    """Give one flight the duration or gravity that its apex, or a big step up or down, needs."""
    takeoff, touchdown = seed.flights[flight]
    air, ends, times = slice(takeoff, touchdown + 1), [takeoff, touchdown], guess.nodes.times
    duration, gravity = float(times[touchdown] - times[takeoff]), float(seed.gravity[takeoff])
    captured, heights = seed.nodes.com[ends, 1], guess.nodes.com[ends, 1]
    top, usual_top = _top(heights, duration, gravity), _top(captured, duration, gravity)
    lowest_top = heights.max() + 0.4 * (usual_top - captured.max())
    if flight not in edit.apexes and top >= lowest_top:
        return guess, None
    top = max(top, lowest_top)
    if flight in edit.apexes:
        top += seed.nodes.com[air, 1].max() - usual_top + edit.apexes[flight]
        if (short := heights.max() + _LEAST_ARC - top) > 0 and edit.apexes[flight] < 0:
            most = max(0.0, -edit.apexes[flight] - short)
            raise InputError(f"Flight {flight} would not leave the ground; lower it by at most {most:.2f} m.")
        top = max(top, heights.max() + _LEAST_ARC)
    up, down = np.sqrt(2 * (top - heights))
    if edit.keep == "timing":
        gravity = ((up + down) / duration) ** 2
        guess = _with_gravity(guess, flight, gravity)
    else:
        guess = _retimed(guess, air, (up + down) / np.sqrt(gravity) / duration)
    times, com = guess.nodes.times, guess.nodes.com.copy()
    apex = Apex(times[takeoff] + up / np.sqrt(gravity), top)
    com[air, 1] = top - gravity / 2 * (times[air] - apex.time) ** 2
    return replace(guess, nodes=guess.nodes._replace(com=com)), apex if flight in edit.apexes else None


def _with_gravity(guess: Seed, flight: int, gravity: float) -> Seed:
    """A ground stage takes the gravity of the flights beside it, passing evenly from one to the other."""
    edges = guess.flights.ravel()
    values = guess.gravity[edges]
    values[2 * flight : 2 * flight + 2] = gravity
    gravities = np.interp(np.arange(len(guess.gravity)), edges, values)
    return replace(guess, gravity=gravities, force=guess.force * (gravities / guess.gravity)[:, None])


def _retimed(guess: Seed, air: slice, stretch: float) -> Seed:
    """Lengthen a flight's steps. Its poses keep the clip's speed at both ends, where they meet the ground."""
    times, rotations = guess.nodes.times.copy(), guess.nodes.rotations.copy()
    start, duration = times[air][0], np.ptp(times[air])
    u = (times[air] - start) / duration
    if stretch > 1:  # slope `stretch` at both ends, slower between
        shown = 0.5 + (u - 0.5) * (0.5 + 0.5 * np.abs(2 * u - 1) ** (2 * stretch - 2))
    else:
        shown = u + (stretch - 1) * u * (1 - u) * (1 - 2 * u)
    rotations[air] = interpolate_rotations(u, rotations[air], shown)
    times[air.stop :] += (stretch - 1) * duration
    times[air] = start + stretch * duration * u
    nodes = guess.nodes._replace(times=times, rotations=rotations)
    return replace(guess, nodes=nodes, room=Room.of(guess.body, rotations))
