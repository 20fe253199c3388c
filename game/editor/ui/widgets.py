"""Small pieces that the panels share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from imgui_bundle import imgui

from game.editor.ui import theme
from game.render import palette
from game.render.palette import Colour

_FIXED = (
    imgui.WindowFlags_.no_title_bar
    | imgui.WindowFlags_.no_resize
    | imgui.WindowFlags_.no_move
    | imgui.WindowFlags_.no_background
    | imgui.WindowFlags_.no_bring_to_front_on_focus
)
_UNSCROLLED = imgui.WindowFlags_.no_scrollbar | imgui.WindowFlags_.no_scroll_with_mouse
_LABEL_WIDTH = 92


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height


@contextmanager
def region(name: str, box: Box, scrolls: bool = False) -> Iterator[None]:
    imgui.set_next_window_pos(box[:2])
    imgui.set_next_window_size(box[2:])
    imgui.begin(name, flags=_FIXED | (0 if scrolls else _UNSCROLLED))
    yield
    imgui.end()


@contextmanager
def sized(size: float, bold: bool = False) -> Iterator[None]:
    imgui.push_font(theme.font(bold), size)
    yield
    imgui.pop_font()


def printable(words: object) -> str:
    """A file's name need not be valid Unicode."""
    return str(words).encode("utf-8", "replace").decode().replace("\0", "")


def text(words: str, colour: Colour = palette.CREAM, wrap: float = -1.0) -> None:
    """`wrap` is where to, in the window: 0 for its edge."""
    imgui.push_style_color(imgui.Col_.text, theme.vec(colour))
    imgui.push_text_wrap_pos(wrap)
    imgui.text_unformatted(printable(words))
    imgui.pop_text_wrap_pos()
    imgui.pop_style_color()


def aside(words: str, colour: Colour = palette.MIST) -> None:
    with sized(theme.SMALL):
        text(words, colour, 0.0)


def heading(words: str, colour: Colour = palette.CREAM) -> None:
    imgui.dummy((0, 2))
    with sized(theme.TEXT, bold=True):
        text(words, colour)


def label(words: str) -> None:
    """Before a control that fills the rest of the row."""
    imgui.align_text_to_frame_padding()
    text(words, palette.MIST)
    imgui.same_line(imgui.get_style().window_padding.x + _LABEL_WIDTH)
    imgui.set_next_item_width(-1)


def tip(words: str) -> None:
    """For the control just laid out."""
    if words and not imgui.is_any_item_active() and imgui.begin_item_tooltip():
        with sized(theme.SMALL):
            text(words, wrap=320)
        imgui.end_tooltip()


def button(name: str, hint: str = "", enabled: bool = True, fill: Colour = (), width: float = 0.0) -> bool:
    """A `fill` makes it stand out."""
    colours = {"button": fill, "button_hovered": palette.CREAM, "button_active": fill, "text": palette.INK}
    for part, colour in colours.items() if fill else ():
        imgui.push_style_color(imgui.Col_[part], theme.vec(colour))
    imgui.begin_disabled(not enabled)
    pressed = imgui.button(name, (width, 0))
    imgui.end_disabled()
    imgui.pop_style_color(len(colours) if fill else 0)
    tip(hint)
    return pressed


def share_of_row(count: int) -> float:
    """The width of each of so many controls that fill the rest of the row."""
    return (imgui.get_content_region_avail().x - (count - 1) * imgui.get_style().item_spacing.x) / count


def choice(
    names: Sequence[str], chosen: int | None, hints: Sequence[str] = (), width: float = 0
) -> int | None:
    """A row of buttons with one lit. Returns the one just pressed."""
    width, pressed = width or share_of_row(len(names)), None
    for k, name in enumerate(names):
        if k:
            imgui.same_line()
        if button(name, hints[k] if hints else "", fill=theme.SELECTED if k == chosen else (), width=width):
            pressed = k
    return pressed


def number(name: str, value: float, form: str, step: float, width: float = -1) -> float | None:
    """A field to drag, or to click and type in. Returns a new value."""
    imgui.set_next_item_width(width)
    changed, value = imgui.drag_float(f"##{name}", value, step, format=form)
    return value if changed else None


def stage_name(stage: int) -> str:
    return f"Landing {stage}" if stage else "Start"
