"""Building a move set: drafting its moves, solving them and assembling the results."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from precompute.io.bundled import bundled_files
from precompute.moves.assembly import Change, assemble
from precompute.moves.keyed import keyed_draft
from precompute.moves.script import MoveScript, read_move_script
from solver.body.body import Body
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.moves.roles import GAITS, VARIATIONS
from solver.strides.draft import Draft
from solver.strides.solve import solve_move

Progress = Callable[[int, int], None]
Restyle = Callable[[str, Sequence[Draft]], Sequence[Draft]]
RestyleChange = Callable[[str, Change], Change]
_UNSOLVED = ("idle", "fall")  # nothing in them is quick enough, or planted enough, to need it


def bundled_scripts() -> list[MoveScript]:
    return [read_move_script(path) for path in bundled_files("moves").values()]


def build_move_set(
    body: Body,
    scripts: Sequence[MoveScript],
    restyle: Restyle | None = None,
    progress: Progress | None = None,
    restyle_change: RestyleChange | None = None,
) -> MoveSet:
    """`restyle` gets each kind of move with its drafts, and gives those to solve in their place.

    `restyle_change` does the same for each variation of a kind.
    `progress` gets the solves done and their total, and may raise to cancel.
    """
    by_kind: dict[str, list[Draft]] = defaultdict(list)
    for script in scripts:
        by_kind[script.kind] += [keyed_draft(body, script, mirror=mirror) for mirror in _mirrors(script)]
    drafts: list[Draft] = []
    unsolved: list[Draft] = []
    for kind, keyed in by_kind.items():
        (drafts if kind in _UNSOLVED else unsolved).extend(restyle(kind, keyed) if restyle else keyed)
    for done, draft in enumerate(unsolved, 1):
        drafts.append(solve_move(body, draft).draft)
        if progress:
            progress(done, len(unsolved))
    changes = [
        restyle_change(script.kind, change) if restyle_change else change
        for script in scripts
        for change in _changes(body, script)
    ]
    return assemble(body, drafts, changes)


def _mirrors(script: MoveScript) -> tuple[bool, ...]:
    """A gait holds both sides already."""
    return (False,) if script.kind in GAITS else (False, True)


def _changes(body: Body, script: MoveScript) -> Iterator[Change]:
    for mirror in (False, True):
        plain = keyed_draft(body, script, mirror=mirror)
        for name, variation in script.variations.items():
            varied = keyed_draft(body, script, name, mirror)
            yield Change(VARIATIONS.index(name), plain, varied, variation.tempos)
