"""Take-offs and touchdowns, from the kernel that meets them to the events that a step hands back."""

from typing import NamedTuple

from solver.body.algebra import norm, put, vec_at
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.events import Event
from solver.control.family.track import Track
from solver.control.hop.stance import after_jump
from solver.control.hop.state import State, jump_of, stance_of


class Report(NamedTuple):
    """An event as a row of numbers. `speed` is the centre of mass's."""

    landed: float
    character: float
    time: float
    x: float
    z: float
    heading: float
    target_x: float
    target_z: float
    target_heading: float
    speed: float


@formula
def report(state: State, track: Track, character: int, reports: Floats, row: int) -> None:
    """Of a character that is on a flight's first or last node."""
    landed = state.node == state.last
    target = after_jump(stance_of(state), jump_of(state.jump))
    here = target if landed else stance_of(state)
    entry = Report(
        landed=1.0 if landed else 0.0,
        character=float(character),
        time=state.time,
        x=here.x,
        z=here.z,
        heading=here.heading,
        target_x=target.x,
        target_z=target.z,
        target_heading=target.heading,
        speed=norm(vec_at(track.rates, state.node)),
    )
    put(reports, row, entry)


def events_of(reports: Floats, kilograms: float) -> tuple[Event, ...]:
    return tuple(
        Event(
            "touchdown" if row.landed else "take-off",
            int(row.character),
            row.time,
            (row.x, row.z),
            row.heading,
            (row.target_x, row.target_z),
            row.target_heading,
            kilograms * row.speed,
        )
        for row in map(Report._make, reports.tolist())
    )
