"""Everything that the editor can write, apart from the recipe."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from game.editor.document import Work
from precompute.commands.reports.edit import write_edit_report
from precompute.io.family_file import save_family
from precompute.io.gltf.character.avatar import Avatar
from precompute.io.gltf.writing.family import write_family
from precompute.moves.moves_file import save_moves
from precompute.tools.keyframes.export import export_motion
from solver.body.trajectory import Trajectory
from solver.control.family.family import MotionFamily
from solver.control.pose.playback import to_motion
from solver.control.runner.moves.move_set import MoveSet
from solver.spacetime.solution import Solution, solve_edit


class Goods(NamedTuple):
    """What there is to export. A `blend` goes in place of the edit. tolerance: metres, for keys."""

    work: Work
    blend: Trajectory | None
    family: MotionFamily | None
    avatar: Avatar | None
    tolerance: float
    moves: MoveSet | None


class Format(NamedTuple):
    """ending: of the suggested file name. `write` is None for what is taken from the 3D view."""

    label: str
    ending: str
    write: Callable[[Path, Goods], None] | None = None
    needs_family: bool = False
    keyed: bool = False
    needs_moves: bool = False

    @property
    def suffix(self) -> str:
        return Path(self.ending).suffix


def _solution(work: Work) -> Solution:
    """From a cold start, as the command line solves it."""
    solution = solve_edit(work.source.seed, work.recipe.edit)
    solution.check()
    return solution


def _motion(path: Path, goods: Goods, tolerance: float | None = None) -> None:
    source = goods.work.source
    body = source.seed.body
    motion = to_motion(body, goods.blend or _solution(goods.work).trajectory, source.fps)
    export_motion(path, motion, tolerance, goods.avatar, body.humanoid)


def _keys(path: Path, goods: Goods) -> None:
    _motion(path, goods, goods.tolerance)


def _family(path: Path, goods: Goods) -> None:
    assert goods.family
    if path.suffix.lower() == ".npz":
        save_family(path, goods.family)
    else:
        write_family(path, goods.family, goods.avatar)


def _moves(path: Path, goods: Goods) -> None:
    assert goods.moves
    save_moves(path, goods.moves)


def _plots(path: Path, goods: Goods) -> None:
    write_edit_report(path, goods.work.recipe.clip.name, goods.work.source.seed, _solution(goods.work))


FORMATS = (
    Format("Motion: BVH", "-edited.bvh", _motion),
    Format("Motion: GLB", "-edited.glb", _motion),
    Format("Keys only: GLB", "-keys.glb", _keys, keyed=True),
    Format("Keys only: NPZ", "-keys.npz", _keys, keyed=True),
    Format("Family for Hangtime: NPZ", "-family.npz", _family, needs_family=True),
    Format("Family for an engine: GLB and JSON", "-family.glb", _family, needs_family=True),
    Format("Moves for free run: NPZ", "-moves.npz", _moves, needs_moves=True),
    *(Format(f"Plots: {kind.upper()}", f"-plots.{kind}", _plots) for kind in ("png", "svg", "pdf")),
    Format("Picture of the view: PNG", "-view.png"),
    Format("Video of the view: MP4", "-view.mp4"),
)
