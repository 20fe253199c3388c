"""The game's colours and type, for Dear ImGui."""

from functools import lru_cache
from pathlib import Path

import imgui_bundle
from imgui_bundle import imgui, implot

from game.render import palette
from game.render.flat import glyphs
from game.render.palette import Colour, faded

BACKDROP = palette.INK
WELL = (0.05, 0.07, 0.16)
RAISED = (0.17, 0.21, 0.39)
LIT = (0.25, 0.31, 0.54)
SELECTED, STAGE, FLIGHT, GHOST = palette.GOLD, palette.CREAM, palette.SKY, palette.WHITE
FORCE, EXCESS, TARGET = palette.MINT, palette.RED, palette.PINK
PLATFORM = (0.24, 0.32, 0.58)
TEXT, SMALL = 19.0, 17.0

_ICONS = Path(imgui_bundle.__file__).parent / "assets" / "fonts" / "Font_Awesome_6_Free-Solid-900.otf"
_COLOURS = {
    "text": palette.CREAM,
    "text_disabled": faded(palette.MIST, 0.6),
    "window_bg popup_bg": (0.11, 0.14, 0.29),
    "child_bg scrollbar_bg": faded(WELL, 0.0),
    "border separator header scrollbar_grab": LIT,
    "frame_bg": WELL,
    "button frame_bg_hovered frame_bg_active header_hovered": RAISED,
    "button_hovered button_active header_active text_selected_bg": LIT,
    "slider_grab slider_grab_active": (0.3, 0.42, 0.8),
    "plot_histogram check_mark nav_cursor": SELECTED,
    "modal_window_dim_bg": faded(WELL, 0.6),
}


def vec(colour: Colour) -> imgui.ImVec4:
    return imgui.ImVec4(*palette.rgba(colour))


@lru_cache(maxsize=256)
def ink(colour: Colour) -> int:
    """For draw lists."""
    return imgui.color_convert_float4_to_u32(vec(colour))


def font(bold: bool) -> imgui.ImFont:
    return imgui.get_io().fonts.fonts[int(bold)]


def apply() -> None:
    for weight in ("regular", "bold"):
        _add_font(weight)
    style = imgui.get_style()
    style.font_size_base = TEXT
    style.window_padding, style.frame_padding = imgui.ImVec2(14, 10), imgui.ImVec2(9, 4)
    style.item_spacing, style.item_inner_spacing = imgui.ImVec2(6, 6), imgui.ImVec2(6, 4)
    style.frame_rounding = style.grab_rounding = style.child_rounding = style.popup_rounding = 6
    style.window_rounding, style.window_border_size, style.scrollbar_size = 10, 0, 10
    style.disabled_alpha = 0.4
    for names, colour in _COLOURS.items():
        for name in names.split():
            style.set_color_(imgui.Col_[name], vec(colour))
    plots = implot.get_style()
    plots.plot_padding, plots.plot_border_size = imgui.ImVec2(2, 2), 0
    plots.plot_min_size = imgui.ImVec2(40, 40)
    for name, colour in (
        ("frame_bg", faded(WELL, 0.0)),
        ("plot_bg", WELL),
        ("axis_text", palette.MIST),
        ("axis_grid", faded(palette.MIST, 0.14)),
    ):
        plots.set_color_(implot.Col_[name], vec(colour))


def _add_font(weight: str) -> None:
    """With icons, and a fallback for the letters that it lacks."""
    fonts, config = imgui.get_io().fonts, imgui.ImFontConfig()
    config.glyph_min_advance_x = 0.2 * TEXT  # the font's own space is too narrow
    fonts.add_font_from_file_ttf(str(glyphs.font(weight, 24).path), TEXT, config)
    for path, size in ((_ICONS, 0.68 * TEXT), (glyphs.font(None, 24).path, 0.85 * TEXT)):
        config = imgui.ImFontConfig()
        config.merge_mode = True
        fonts.add_font_from_file_ttf(str(path), size, config)
