"""Key poses with steps and travel: version 2 of the key-pose file, which describes one move."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.character.keyposes.script import VERSION, angles_of
from precompute.character.keyposes.vocabulary import ANGLES
from precompute.io.formats.text.toml_table import Table, read_table
from solver.body.arrays import Floats
from solver.body.humanoid import SIDES
from solver.control.runner.moves.roles import GAITS, KINDS, VARIATIONS, Beat

_FEET = {(True, True): "both", (True, False): "left", (False, True): "right", (False, False): "none"}
_LONGEST = 30.0  # s
_FASTEST = 12.0  # m/s
_SHORTEST_PHASE = 0.03  # s
_TEMPOS = (0.2, 2.0)


class Keys(NamedTuple):
    """times: (keys,), seconds. angles: (keys, angles), radians, NaN where a key is silent.

    held: (angles,), added throughout.
    """

    times: Floats
    angles: Floats
    held: Floats


class Variation(NamedTuple):
    """`keys` are added to the move's, and `tempos` (phases,) multiply its durations."""

    keys: Keys
    tempos: Floats


class MoveScript(NamedTuple):
    """One move that starts on the left foot. A gait holds one step, and `durations` (phases,) only those."""

    kind: str
    speed: float
    durations: Floats
    keys: Keys
    variations: dict[str, Variation]


def read_move_script(path: Path) -> MoveScript:
    table = read_table(path, VERSION).only("move", "speed", "seconds", "keys", "held", "poses", "variations")
    kind = table.choice("move", KINDS)
    poses: dict[str, Floats] = {}
    for name, fields in table.table("poses").tables().items():
        poses[name] = angles_of(fields, poses)
    keys = _keys(table, poses, "feet")
    if not len(keys.times) or keys.times[0] != 0:
        raise table.error("it has no key at time 0; write a list of `keys` that starts there")
    durations = _durations(table, kind, keys.times)
    variations = {
        name: _variation(fields, durations)
        for name, fields in table.table("variations").only(*VARIATIONS).tables().items()
    }
    return MoveScript(kind, table.number("speed", 0.0, (0, _FASTEST)), durations, keys, variations)


def _written_beats(kind: str) -> tuple[Beat, ...]:
    beats = KINDS[kind].beats
    return beats[: len(beats) // 2] if kind in GAITS else beats


def _keys(table: Table, poses: dict[str, Floats], *others: str) -> Keys:
    times: list[float] = []
    angles = []
    for key in table.rows("keys", f"{table.place}{table.place and ' '}key"):
        time = key.number("time", within=(0, _LONGEST))
        if times and time <= times[-1]:
            raise key.error(f"the time {time:g} is out of order; put it after the last")
        times.append(time)
        angles.append(angles_of(_unpaired(key.without("time", *others)), poses))
    held = np.nan_to_num(angles_of(_unpaired(table.table("held")), poses))
    return Keys(np.array(times), np.reshape(angles, (len(times), len(ANGLES))), held)


def _unpaired(fields: Table) -> Table:
    """With `knee = [10, 40]` spelt as `left_knee` and `right_knee`."""
    values = dict(fields.values)
    for name, value in fields.values.items():
        if isinstance(value, list):
            del values[name]
            values |= dict(zip((f"{side}_{name}" for side in SIDES), fields.numbers(name, 2), strict=True))
    return Table(fields.path, values, fields.place)


def _durations(table: Table, kind: str, times: Floats) -> Floats:
    """A phase starts at each key that says which feet are down."""
    rows = table.rows("keys", "key")
    marked = [index for index, key in enumerate(rows) if "feet" in key]
    expected = [_FEET[beat.bears] for beat in _written_beats(kind)]
    found = [rows[index].choice("feet", list(_FEET.values())) for index in marked]
    if kind == "leap" and found[len(expected) :] == ["none"]:  # the last key may say that the foot leaves
        found.pop()
        marked.pop()
    if found != expected or marked[0] != 0:
        raise table.error(
            f"the keys give `feet` as {', '.join(found) or 'nothing'}; "
            f"a {kind} needs {', '.join(expected)}, starting with the first key"
        )
    end = times[-1]
    if KINDS[kind].loops:
        end = table.number("seconds", within=(0, _LONGEST))
        if end <= times[-1]:
            raise table.error(f"'seconds' is {end:g}; it is when the move repeats, after the last key")
    durations: Floats = np.diff(np.r_[times[marked], end])
    if durations.min() < _SHORTEST_PHASE:
        raise table.error(f"a phase lasts {durations.min():g} s; give each at least {_SHORTEST_PHASE:g} s")
    return durations


def _variation(fields: Table, durations: Floats) -> Variation:
    keys = _keys(fields.only("tempo", "held", "keys"), {})
    if len(keys.times) and keys.times[-1] > durations.sum() + 1e-9:
        raise fields.error(f"a key lies after the move's end; keep its time within {durations.sum():g} s")
    tempos = np.array(fields.numbers("tempo", len(durations), [1.0] * len(durations)))
    if tempos.min() < _TEMPOS[0] or tempos.max() > _TEMPOS[1]:
        raise fields.error(f"a tempo is out of range; give factors from {_TEMPOS[0]:g} to {_TEMPOS[1]:g}")
    return Variation(keys, tempos)
