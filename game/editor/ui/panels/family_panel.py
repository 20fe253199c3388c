"""The side panel of the second step: choosing and building a family, then blending it."""

from dataclasses import replace
from string import digits

from imgui_bundle import imgui

from game.editor.editor import Editor
from game.editor.explorer import REACHERS, Explorer
from game.editor.ui import icons, theme, widgets
from game.editor.ui.panels.edit_panel import stage_picker
from game.editor.ui.panels.notices import progress
from game.render import palette
from precompute.jumps.presets import PRESETS
from precompute.jumps.recipe import Preset
from solver.spacetime.families.variations import Variation

_ABOUT = {
    "line": "Your edit, with one landing nearer or further.",
    "grid": "Your edit, with one landing anywhere in a square.",
    "circle": "Your edit, with one landing swung up to 90° either way.",
    "chain": "Jumps in every direction that follow one another: the family that can be played. It places "
    "its own jumps, so it ignores your edit.",
}
_AXIS_NAMES = {
    **{axis: f"Along {axis.upper()}" for axis in "xyz"},
    **{f"d{jump}{axis}": f"Jump {jump}, {axis.upper()}" for jump in "12" for axis in "xz"},
    "line": "Further",
    "circle": "Round",
    "turn": "Turn",
    "apex": "Height",
}
_HEIGHTS = (0.0, 0.15, 0.3)  # metres
_USUAL = Preset("grid")


def draw_family_panel(editor: Editor) -> None:
    _settings(editor)
    explorer, recipe = editor.explorer, editor.document.recipe
    if "family" in editor.tasks.running:
        progress(editor, "family")
    elif explorer and explorer.matches(recipe):
        error, count = explorer.built.blend_error, len(explorer.landings)
        widgets.aside(
            f"{icons.DONE}  {count} motions; blends are within {1000 * error.joints:.0f} mm.", theme.FORCE
        )
    elif widgets.button("Build again" if explorer else "Build", fill=theme.FORCE, width=-1):
        if recipe.preset is None and not recipe.axes:
            editor.document.recipe = replace(recipe, preset=_USUAL)
        editor.build()
    if explorer:
        _blend(explorer)
        _reach(editor, explorer)


def _settings(editor: Editor) -> None:
    document, names = editor.document, list(PRESETS)
    recipe = document.recipe
    preset = recipe.preset or (None if recipe.axes else _USUAL)
    widgets.heading("What varies")
    pressed = widgets.choice([name.title() for name in names], names.index(preset.name) if preset else None)
    if pressed is not None and (preset is None or names[pressed] != preset.name):
        chain = names[pressed] == "chain"
        preset = Preset(names[pressed], preset.stage if preset and not chain else None)
        document.recipe = recipe = replace(recipe, preset=preset, axes=() if chain else recipe.axes)
    if preset:
        widgets.aside(_ABOUT[preset.name])
        if (changed := _preset(editor, preset)) != preset:
            document.recipe = recipe = replace(recipe, preset=changed)
        if preset.name != "chain":
            _height_axis(editor, changed, restaged=changed.stage != preset.stage)
    if others := [axis.axis.name for axis in recipe.axes if not _is_height(axis)]:
        widgets.aside(f"With the recipe's own axes: {', '.join(others)}.")


def _stage_of(editor: Editor, preset: Preset) -> int:
    return len(editor.document.source.stances) - 1 if preset.stage is None else preset.stage


def _preset(editor: Editor, preset: Preset) -> Preset:
    usual, chain = PRESETS[preset.name], preset.name == "chain"
    if not chain and (stage := stage_picker(editor, _stage_of(editor, preset))) is not None:
        preset = preset._replace(stage=stage)
    widgets.label("Radius" if preset.name == "circle" else "Either way")
    extent = preset.extent or usual.extent or 0.0
    changed, extent = imgui.slider_float("##extent", extent, 0.1, 2.0, "%.2f m" if extent else "As the jump")
    preset = preset._replace(extent=round(min(max(extent, 0.01), 10), 2)) if changed else preset
    widgets.label("Samples")
    limits = (3, 5) if chain else (2, 15)
    changed, samples = imgui.slider_int(
        "##samples", preset.samples or usual.samples, *limits, "%d on each axis"
    )
    samples = min(max(samples, limits[0]), limits[1])
    return preset._replace(samples=samples | 1 if chain else samples) if changed else preset


def _height_axis(editor: Editor, preset: Preset, restaged: bool) -> None:
    """Of the flight that lands on the stage that varies."""
    recipe = editor.document.recipe
    others = tuple(axis for axis in recipe.axes if not _is_height(axis))
    changed, wanted = imgui.checkbox("Vary the height too", others != recipe.axes)
    height = Variation("apex", max(_stage_of(editor, preset) - 1, 0), _HEIGHTS)
    if changed or (wanted and restaged):
        editor.document.recipe = replace(recipe, preset=preset, axes=(*others, height) if wanted else others)


def _is_height(axis: Variation) -> bool:
    return (axis.kind, axis.values) == ("apex", _HEIGHTS)


def _blend(explorer: Explorer) -> None:
    widgets.heading("Blend")
    for k, (name, unit, values) in enumerate(explorer.grid.axes):
        widgets.label(_AXIS_NAMES.get(name.rstrip(digits), name))
        form = "%.0f°" if unit == "deg" else "%+.2f m"
        changed, value = imgui.slider_float(
            f"##blend {k}", explorer.parameters[k], values[0], values[-1], form
        )
        if changed:
            explorer.blend([*explorer.parameters[:k], value, *explorer.parameters[k + 1 :]])
            if explorer.reaching:
                explorer.reach_from(explorer.reaching.node)


def _reach(editor: Editor, explorer: Explorer) -> None:
    widgets.heading("Reach for a target")
    reaching, width = explorer.reaching, widgets.share_of_row(len(REACHERS))
    pressed = widgets.choice(REACHERS, REACHERS.index(reaching.part) if reaching else None, width=width)
    if pressed is not None and reaching and reaching.part == REACHERS[pressed]:
        explorer.reaching = None
    elif pressed is not None:
        editor.reach_with(explorer, REACHERS[pressed])
    if reaching is None:
        widgets.aside("Pick one, then drag its target: the blend follows.")
        return
    when = f"At {explorer.performance.time_at(reaching.node):.2f} s"
    if reaching.miss < 0.005:
        widgets.aside(f"{when}: on target.", theme.FORCE)
    else:
        widgets.aside(f"{when}: the nearest motion misses by {100 * reaching.miss:.0f} cm.", palette.GOLD)
    if widgets.button("Reach at the playhead", "Scrub to another moment first", width=-1):
        editor.playhead.playing = False
        explorer.reach_from(editor.playhead.node)
