import pytest

from game.render.renderer import Renderer
from game.window import open_window


@pytest.fixture(scope="module")
def window():
    with open_window(size=(320, 180), headless=True) as opened:
        yield opened
        assert opened.ctx.error == "GL_NO_ERROR"


@pytest.fixture(scope="module")
def shared_renderer(window):
    return Renderer(window)


@pytest.fixture
def renderer(window, shared_renderer):
    window.resize((320, 180))
    shared_renderer.set_quality("low")
    return shared_renderer


@pytest.fixture
def picture(window, renderer):
    def draw(scene, camera=None):
        renderer.draw(scene, camera)
        return window.screenshot().astype(int)

    return draw
