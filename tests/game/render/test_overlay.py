import numpy as np
import pytest

WHITE = (1, 1, 1)


def ink(picture):
    drawn = picture(None)
    return drawn[..., 0] - picture(None)[..., 0]


@pytest.mark.parametrize("size", [(320, 180), (1280, 720), (400, 600)])
def test_text_is_centred_and_as_wide_as_measured_at_any_scale(window, renderer, picture, size):
    window.resize(size)
    overlay = renderer.overlay
    assert overlay.width >= 1280 and overlay.height >= 720
    width = overlay.text("HOP HIGH", (overlay.width / 2, overlay.height / 2), 120, WHITE, (0.5, 0.5), "bold")
    rows, columns = np.nonzero(ink(picture) > 100)
    assert np.ptp(columns) == pytest.approx(width * overlay.scale, rel=0.05)
    assert [(columns.min() + columns.max()) / 2, (rows.min() + rows.max()) / 2] == pytest.approx(
        np.divide(size, 2), abs=2
    )


def test_text_grows_sharper_with_the_window(window, renderer, picture):
    blurred = []
    for size in ((320, 180), (1920, 1080)):
        window.resize(size)
        renderer.overlay.text("Sharp", (50, 50), 100, WHITE)
        coverage = ink(picture)
        blurred.append(((coverage > 20) & (coverage < 190)).sum() / (coverage > 20).sum())
    assert blurred[1] < 0.4 * blurred[0]


def test_letters_that_the_font_lacks_come_from_another(renderer, picture):
    drawn = []
    for letter in "ЖЩω":
        renderer.overlay.text(letter, (50, 50), 100, WHITE)
        drawn.append(ink(picture))
    assert len({coverage.tobytes() for coverage in drawn}) == 3  # not one box for them all


def test_text_is_right_again_after_the_atlas_overflows(window, renderer, picture):
    window.resize((640, 360))
    overlay = renderer.overlay
    overlay.text("Score", (50, 50), 60)
    before = picture(None)
    for size in (330, 380, 440, 500):
        overlay.text("".join(map(chr, range(33, 127))), (0, 0), size, style="title")
    picture(None)
    overlay.text("Score", (50, 50), 60)
    assert (picture(None) == before).all()


def test_wrapping_keeps_every_letter_within_the_width(renderer):
    text = "A name like " + "x" * 60 + ".bvh has to be broken\ntoo"
    wrapped = renderer.overlay.wrap(text, 20, 200)
    assert renderer.overlay.measure(wrapped, 20) <= 200
    assert "".join(wrapped.split()) == "".join(text.split())
    assert wrapped.startswith("A name like\n")


def test_panels_are_rounded_and_drawn_in_order(renderer, picture):
    renderer.overlay.panel((0, 0, 400, 400), (1, 0, 0), radius=100)
    renderer.overlay.circle((200, 200), 100, (0, 1, 0), outline=20)
    drawn = picture(None)
    assert [tuple(drawn[50, x]) for x in (5, 27, 50)] == [(255, 0, 0), (0, 255, 0), (255, 0, 0)]
    assert (drawn[1, 1] == drawn[-1, -1]).all()


def test_a_plot_has_a_gap_where_its_values_are_missing(renderer, picture):
    renderer.overlay.line([(0, 0), (400, 400), (600, np.nan), (800, 400), (1200, 400)], WHITE, 12)
    coverage = ink(picture)
    assert coverage[50, 50] > 150 and coverage[100, 250] > 150 and not coverage[:, 110:190].any()


@pytest.mark.parametrize("label", ["A", "triangle", "circle", "stick", "dpad", "left", "W", "Space"])
def test_a_button_is_as_wide_as_it_says(renderer, picture, label):
    width = renderer.overlay.button(label, (200, 360), 200, WHITE)
    columns = np.nonzero(ink(picture) > 100)[1] * 4
    assert width == renderer.overlay.button_width(label, 200)
    assert (columns.min(), columns.max()) == pytest.approx((200, 200 + width), abs=8)
