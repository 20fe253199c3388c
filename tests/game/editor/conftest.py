import pytest

from tests.game.editor.user import open_editor


@pytest.fixture
def user(tmp_path, monkeypatch):
    """At the editor, on the bundled hop, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    with open_editor(tmp_path / "data") as user:
        yield user
