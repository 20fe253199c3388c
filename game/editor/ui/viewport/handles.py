"""The handles of an edit, and those of a family."""

import math
from collections.abc import Callable

import numpy as np
from imgui_bundle import imgui

from game.editor import changes
from game.editor.editor import Editor
from game.editor.explorer import Explorer, Reaching
from game.editor.ui import icons, theme
from game.editor.ui.viewport.gizmos import Gizmos, Grip
from game.editor.ui.viewport.lens import Drag, Lens
from game.editor.ui.viewport.stage_set import Placed, placed_stances
from game.editor.ui.widgets import stage_name
from game.render.palette import faded
from solver.body.arrays import Floats
from solver.body.t_pose import UP

RING = 0.42  # metres
_BELOW, _ASIDE = (0.0, 46.0), (120.0, -36.0)


def _snapped(value: Floats | float, step: float) -> Floats:
    """To round figures, while Shift is held."""
    return np.asarray(np.round(np.divide(value, step)) * step if imgui.get_io().key_shift else value)


def _round(centre: Floats, bearings: Floats, radius: Floats | float = RING) -> Floats:
    return np.asarray(
        centre + np.stack([radius * np.sin(bearings), 0 * bearings, radius * np.cos(bearings)], -1)
    )


def _stage_grips(editor: Editor, lens: Lens, stage: int, centre: Floats) -> tuple[Grip, Grip, Grip]:
    """To move, raise and turn a ground stage."""
    document, name = editor.document, stage_name(stage)
    move, turn = changes.move_of(document.edit, stage), changes.turn_of(document.edit, stage)

    def slide(offset: Floats) -> None:
        document.edit = changes.moved(document.edit, stage, np.where(UP, move, _snapped(move + offset, 0.1)))

    def lift(rise: float) -> None:
        document.edit = changes.moved(document.edit, stage, np.where(UP, _snapped(move + rise, 0.1), move))

    def spin(degrees: float) -> None:
        document.edit = changes.turned(document.edit, stage, float(_snapped(turn + degrees, 15)))

    def select(mouse: Floats) -> Drag:
        editor.stage = stage
        return lens.slide(centre, mouse, slide)

    return (
        Grip(f"move {stage}", f"{name}: drag it over the floor", select),
        Grip(f"raise {stage}", f"{name}: drag up or down", lambda mouse: lens.lift(centre, mouse, lift)),
        Grip(
            f"turn {stage}",
            f"{name}: drag round the ring, and keep going for a spin",
            lambda mouse: lens.turn(centre, mouse, spin),
        ),
    )


def _selected_stage(gizmos: Gizmos, editor: Editor, stance: Placed) -> None:
    centre, lens = stance.floor, gizmos.lens
    move, lift, spin = _stage_grips(editor, lens, editor.stage, centre)
    colour = theme.EXCESS if editor.answer.failure else theme.SELECTED
    gizmos.path(_round(centre, np.linspace(0, math.tau, 72)), faded(colour, 0.85), 2.5, spin)
    if stance.turn:  # a spiral, so that whole turns can be counted
        back = np.linspace(0, stance.turn, 8 + int(12 * abs(stance.turn)))
        gizmos.path(_round(centre, stance.facing - back, RING - 0.03 - 0.008 * np.abs(back)), colour, 4)
    gizmos.area(move, np.vstack([centre, stance.prints]), 0.16)
    # On the side away from the turning knob, which it would otherwise cover.
    right, ahead = lens.camera.axes[0], _round(centre, np.array(stance.facing))
    gizmos.knob(lift, centre - math.copysign(RING, (ahead - centre) @ right) * right, icons.LIFT, colour, 44)
    gizmos.knob(spin, ahead, icons.TURN, colour)
    gizmos.knob(move, centre, icons.MOVE, colour)


def _flight_tag(gizmos: Gizmos, editor: Editor, flight: int) -> None:
    document, solved = editor.document, editor.answer.solved
    apex = document.edit.apexes.get(flight, 0.0)
    top = solved.performance.top(flight) + UP * (apex - solved.edit.apexes.get(flight, 0.0))

    def lift(rise: float) -> None:
        document.edit = changes.raised(document.edit, flight, float(_snapped(apex + rise, 0.1)))

    hint = f"Flight {flight}: drag up or down to set its height"
    grip = Grip(f"apex {flight}", hint, lambda mouse: gizmos.lens.lift(top, mouse, lift))
    # Away from the middle of the motion, where it would cover the athlete.
    leftwards = (top - solved.performance.trajectory.com[[0, -1]].mean(0)) @ gizmos.lens.camera.axes[0] < -0.1
    offset = -_ASIDE[0] if leftwards else _ASIDE[0], _ASIDE[1]
    gizmos.tag(grip, top, f"{icons.LIFT} Flight {flight}", theme.FLIGHT, offset)


def edit_handles(gizmos: Gizmos, editor: Editor) -> None:
    stances = placed_stances(editor.document.source, editor.document.edit)
    flights = editor.near_flights
    for stage, stance in enumerate(stances):
        move = _stage_grips(editor, gizmos.lens, stage, stance.floor)[0]
        colour = theme.SELECTED if stage == editor.stage else theme.STAGE
        gizmos.area(move, stance.prints, 0.16)
        if stage in flights or stage - 1 in flights:
            gizmos.tag(move, stance.floor, stage_name(stage), colour, _BELOW)
    for flight in flights:
        _flight_tag(gizmos, editor, flight)
    _selected_stage(gizmos, editor, stances[editor.stage])


def _slider(lens: Lens, point: Floats, apply: Callable[[Floats], None]) -> Callable[[Floats], Drag]:
    return lambda mouse: lens.slide(point, mouse, lambda offset: apply(point + offset))


def _target(gizmos: Gizmos, explorer: Explorer, reaching: Reaching, editor: Editor) -> None:
    lens, target = gizmos.lens, reaching.target

    def aim(point: Floats) -> None:
        editor.playhead.hold(reaching.node)
        explorer.reach(point)

    def lift(mouse: Floats) -> Drag:
        return lens.lift(target, mouse, lambda rise: aim(target + rise * UP))

    gizmos.knob(
        Grip("raise target", "Drag the target up or down", lift), target, icons.LIFT, theme.TARGET, 40
    )
    grip = Grip("move target", "Drag the target, keeping its height", _slider(lens, target, aim))
    gizmos.knob(grip, target, icons.MOVE, theme.TARGET)


def family_handles(gizmos: Gizmos, editor: Editor, explorer: Explorer) -> None:
    if explorer.reaching:
        _target(gizmos, explorer, explorer.reaching, editor)
        return
    for stage in explorer.movable:

        def land(point: Floats, stage: int = stage) -> None:
            explorer.land_near(stage, point)

        anchor, name = explorer.performance.trajectory.anchors[stage], stage_name(stage)
        grip = Grip(f"blend {stage}", f"{name}: drag through the blend", _slider(gizmos.lens, anchor, land))
        gizmos.tag(grip, anchor, name, theme.SELECTED, _BELOW)
        gizmos.knob(grip, anchor, icons.MOVE, theme.SELECTED)
