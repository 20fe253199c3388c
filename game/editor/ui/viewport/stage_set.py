"""What the 3D view shows: the athlete and the original's ghost, footprints, arcs and the ground force."""

from typing import NamedTuple

import numpy as np

from game.editor import changes
from game.editor.editor import Editor
from game.editor.explorer import Explorer
from game.editor.performance import Performance
from game.editor.solved import Solved
from game.editor.source import Source
from game.editor.ui import theme
from game.render import palette
from game.render.palette import faded
from game.render.scene import Character, Ground, Line, Mark, Marker, Prop, Scene, Shape
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.momentum import GRAVITY
from solver.spacetime.edit import Edit

_METRES_PER_WEIGHT = 0.35
_LONGEST_ARROW = 2.5  # metres
_STEP = 0.04  # metres; a stage less high than this stands on the floor
_HEEL = 0.06  # metres from the ball back to the middle of a footprint


class Placed(NamedTuple):
    """A ground stage as edited. floor: under its anchor. prints: (steps, 3). Radians."""

    floor: Floats
    prints: Floats
    headings: Floats
    facing: float
    turn: float


def placed_stances(source: Source, edit: Edit) -> list[Placed]:
    """Straight from the edit, so that footprints follow the mouse without waiting for a solve."""
    placed = []
    for stage, stance in enumerate(source.stances):
        turn = edit.turns.get(stage, 0.0)
        floor = stance.anchor + changes.move_of(edit, stage) - (0, source.seed.body.sole_depth, 0)
        headings = stance.headings + turn
        heels = _HEEL * np.stack([np.sin(headings), 0 * headings, np.cos(headings)], 1)
        prints = floor + (stance.balls @ rot.to_matrix(rot.yaw(turn)).T - heels) * (1, 0, 1)
        placed.append(Placed(floor, prints, headings, stance.facing + turn, turn))
    return placed


def scene_of(editor: Editor) -> Scene:
    source, scene = editor.document.source, Scene(Ground.GRID)
    body, performance, node = source.seed.body, editor.performance, editor.playhead.node
    if editor.peek is not None:
        scene.ground_height = min(stance.floor[1] for stance in placed_stances(source, Edit()))
        scene.characters.append(Character(body, *source.captured_pose(editor.peek)))
        return scene
    scene.characters.append(Character(body, *performance.pose(node)))
    _add_arcs(scene, performance, node)
    if explorer := editor.blending:
        _add_family(scene, explorer, body.sole_depth)
    else:
        _add_footprints(scene, editor)
        _add_force(scene, editor.answer.solved, node)
    return scene


def add_ghost(scene: Scene, editor: Editor) -> None:
    """The capture at the same point of its jump, unless that would only speckle the athlete."""
    if editor.peek is None and not editor.blending and not changes.is_empty(editor.answer.solved.edit):
        source = editor.document.source
        positions, rotations = source.unedited.performance.pose(editor.playhead.node)
        apart = float(np.abs(positions - scene.characters[0].positions).mean()) / 0.03 - 1
        scene.characters.append(
            Character(source.seed.body, positions, rotations, theme.GHOST, 0.3 * min(apart, 1))
        )
        scene.lines.append(Line(source.seed.nodes.com, faded(theme.GHOST, 0.6), 0.012, dash=0.04))


def _add_arcs(scene: Scene, performance: Performance, node: float) -> None:
    com = performance.trajectory.com
    scene.lines.append(Line(com, faded(palette.INK, 0.45), 0.01, on_top=True))
    scene.lines += [Line(com[a : b + 1], theme.FLIGHT, 0.024, on_top=True) for a, b in performance.flights]
    scene.dot(performance.at(node, com), palette.INK, 0.04)
    scene.dot(performance.at(node, com), theme.FLIGHT, 0.028)


def _add_platforms(scene: Scene, floors: Floats, widths: Floats) -> Floats:
    """The floor lies under the lowest stage, and the others stand on platforms. Returns where each stands."""
    scene.ground_height = ground = float(floors[:, 1].min())
    for (x, y, z), width in zip(floors, widths, strict=True):
        if y - ground > _STEP:
            size = width, y - ground, width
            scene.props.append(Prop(Shape.CYLINDER, (x, (y + ground) / 2, z), size, theme.PLATFORM))
    return np.where(floors[:, 1] - ground > _STEP, floors[:, 1], ground)


def _add_footprints(scene: Scene, editor: Editor) -> None:
    stances = placed_stances(editor.document.source, editor.document.edit)
    middles = np.array([(stance.prints.min(0) + stance.prints.max(0)) / 2 for stance in stances])
    widths = np.array([0.45 + np.linalg.norm(np.ptp(stance.prints, axis=0)) for stance in stances])
    levels = _add_platforms(scene, middles, widths)
    for stage in sorted(range(len(stances)), key=lambda stage: stage == editor.stage):
        colour = theme.SELECTED if stage == editor.stage else theme.STAGE
        for (x, _, z), heading in zip(stances[stage].prints, stances[stage].headings, strict=True):
            scene.markers.append(Marker(Mark.FOOTPRINT, (x, levels[stage], z), 0.17, colour, heading))


def _add_force(scene: Scene, solved: Solved, node: float) -> None:
    """An arrow for this moment, and a thin red one for every moment that asks too much."""
    path, excessive, now = solved.performance.trajectory, solved.demands.excessive, round(node)
    for k in (*np.flatnonzero(excessive), now):
        if path.contacts[k].any():
            foot, arrow = path.footholds[k, path.contacts[k]].mean(0), solved.force[k] / GRAVITY
            arrow *= min(_METRES_PER_WEIGHT, _LONGEST_ARROW / max(float(np.linalg.norm(arrow)), 1e-6))
            colour = theme.EXCESS if excessive[k] else theme.FORCE
            scene.arrow(foot, foot + arrow, *((colour, 0.028) if k == now else (faded(colour, 0.6), 0.012)))


def _add_family(scene: Scene, explorer: Explorer, sole_depth: float) -> None:
    """A dot where each sample lands, as large as its share of the blend."""
    floors = explorer.performance.trajectory.anchors - (0, sole_depth, 0)
    levels, weights = _add_platforms(scene, floors, np.full(len(floors), 0.7)), explorer.weights()
    for stage in explorer.movable:
        spots, which = np.unique(explorer.landings[:, stage, ::2].round(2), axis=0, return_inverse=True)
        for (x, z), share in zip(spots, np.bincount(which.ravel(), weights), strict=True):
            colour = theme.SELECTED if share > 0.01 else faded(theme.STAGE, 0.8)
            scene.markers.append(Marker(Mark.DISC, (x, levels[stage], z), 0.04 + 0.1 * max(share, 0), colour))
    if reaching := explorer.reaching:
        joint, (x, _, z) = explorer.performance.pose(reaching.node)[0][reaching.joint], reaching.target
        drop = np.array([joint, reaching.target, (x, scene.ground_height, z)])
        scene.lines.append(Line(drop, theme.TARGET, 0.012, dash=0.04, on_top=True))
        scene.markers.append(Marker(Mark.RING, drop[-1], 0.07, theme.TARGET))
