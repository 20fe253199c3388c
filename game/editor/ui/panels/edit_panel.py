"""The side panel of the first step: the edit in numbers, what it asks of the athlete, and the clip."""

from dataclasses import replace

from imgui_bundle import imgui

from game.editor import changes
from game.editor.editor import Editor
from game.editor.source import with_range
from game.editor.ui import icons, theme, widgets
from game.render import palette
from solver.spacetime.edit import Edit, Keep
from solver.spacetime.terms.force_terms import HUMAN_PEAK
from solver.spacetime.verdict import FLOOR_FRICTION

_KEEPS: dict[Keep, str] = {
    "gravity": "A higher flight lasts longer, as on Earth.",
    "timing": "A higher flight lasts as long as before, under stronger gravity.",
}


def stage_picker(editor: Editor, chosen: int) -> int | None:
    """Returns the ground stage just picked."""
    names = [widgets.stage_name(stage) for stage in range(len(editor.document.source.stances))]
    if len(names) <= 3:
        return widgets.choice(names, chosen)
    imgui.set_next_item_width(-1)
    changed, stage = imgui.combo("##stage", chosen, names)
    return stage if changed else None


def draw_edit_panel(editor: Editor) -> None:
    _footprints(editor)
    _flights(editor)
    _demands(editor)
    _clip(editor)


def _footprints(editor: Editor) -> None:
    document = editor.document
    widgets.heading("Footprints")
    if (picked := stage_picker(editor, editor.stage)) is not None:
        editor.stage = picked
    stage, move = editor.stage, changes.move_of(document.edit, editor.stage)
    widgets.label("Move, m")
    width = widgets.share_of_row(3)
    for axis, name in enumerate("XYZ"):
        if axis:
            imgui.same_line()
        if (metres := widgets.number(f"move {name}", move[axis], f"{name} %.2f", 0.005, width)) is not None:
            move[axis] = metres
            document.edit = changes.moved(document.edit, stage, move)
        widgets.tip("From where it was captured; Y is up. Drag, or click and type.")
    widgets.label("Turn")
    if (degrees := widgets.number("turn", changes.turn_of(document.edit, stage), "%.0f°", 1.0)) is not None:
        document.edit = changes.turned(document.edit, stage, degrees)
    widgets.tip("360 is a full spin. Drag, or click and type.")


def _flights(editor: Editor) -> None:
    document, performance = editor.document, editor.answer.solved.performance
    widgets.heading("Height")
    for flight in editor.near_flights:
        takeoff, touchdown = performance.flights[flight]
        widgets.label(f"Flight {flight}")
        apex = widgets.number(f"apex {flight}", document.edit.apexes.get(flight, 0.0), "%+.2f m", 0.004, 84)
        if apex is not None:
            document.edit = changes.raised(document.edit, flight, apex)
        widgets.tip("How much higher the centre of mass peaks. Drag, or click and type.")
        imgui.same_line()
        seconds = performance.time_at(touchdown) - performance.time_at(takeoff)
        widgets.aside(f"{seconds:.2f} s, {performance.trajectory.gravity[flight]:.1f} m/s²")
    widgets.label("Keep")
    keeps = list(_KEEPS)
    pressed = widgets.choice(
        [k.title() for k in keeps], keeps.index(document.edit.keep), list(_KEEPS.values())
    )
    if pressed is not None:
        document.edit = replace(document.edit, keep=keeps[pressed])
    if widgets.button("Clear the edit", enabled=not changes.is_empty(document.edit), width=-1):
        document.edit = Edit(keep=document.edit.keep)


def _demands(editor: Editor) -> None:
    answer = editor.answer
    demands = answer.solved.demands
    if answer.failure:
        widgets.heading(f"{icons.WARNING}  Cannot be solved", theme.EXCESS)
    elif answer.solved.warnings:
        widgets.heading(f"{icons.WARNING}  Solved, but superhuman", palette.GOLD)
    else:
        widgets.heading(f"{icons.DONE}  Forces that a person can give", theme.FORCE)
    widgets.aside(
        f"Peak force {demands.force.max():.1f} of {HUMAN_PEAK:g} body weights\n"
        f"Friction {demands.friction.max():.2f} of {FLOOR_FRICTION:g}"
    )


def _typed(name: str, value: float, form: str, width: float = -1) -> float | None:
    """Returns a new value once it has been typed in full."""
    imgui.set_next_item_width(width)
    _, typed = imgui.input_double(f"##{name}", value, format=form)
    return typed if imgui.is_item_deactivated_after_edit() and abs(typed) < 1e9 and typed != value else None


def _clip(editor: Editor) -> None:
    recipe, source = editor.work
    start, stop = source.jumps.frames.start, source.jumps.frames.stop
    widgets.heading("Clip")
    widgets.label("Frames")
    width = widgets.share_of_row(2)
    first = _typed("first frame", start, "%.0f", width)
    imgui.same_line()
    end = _typed("end frame", stop, "%.0f", width)
    if first is not None or end is not None:
        wanted = start if first is None else max(int(first), 0), stop if end is None else max(int(end), 0)
        editor.reread(with_range(recipe, source, *wanted))
    widgets.label("Frame rate")
    rate = _typed("frame rate", source.fps, "%.5g")
    if (likely := source.jumps.likely_fps) and abs(likely - source.fps) >= 1:
        hint = f"At {source.fps:.5g} frames a second, the flights do not fall as they would on Earth."
        rate = (
            likely
            if widgets.button(f"Looks like {likely} fps: use that", hint, True, palette.GOLD, -1)
            else rate
        )
    if rate is not None and 1 <= rate <= 2000:
        editor.reread(replace(recipe, options=replace(recipe.options, fps=float(rate))))
    elif rate is not None:
        editor.fail(f"A frame rate of {rate:g} is not believable; give one from 1 to 2000.")
    if recipe.flights and widgets.button(
        "Find the flights again", "Forget the boundaries that you set", width=-1
    ):
        editor.reread(replace(recipe, flights=None))
    if source.jumps.notes and imgui.tree_node("What was assumed"):
        widgets.aside("\n".join(source.jumps.notes))
        imgui.tree_pop()
