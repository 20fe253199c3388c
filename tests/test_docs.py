"""The manual's commands work as printed, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from hangtime.cli import COMMANDS, command_parser
from precompute.jumps.recipe_file import read_recipe
from tests.support import ROOT, hangtime

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name)
def test_the_shell_examples_run_in_an_empty_folder(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "HANGTIME_DATA": str(tmp_path / "data")}
    script = "\n".join(blocks(page, "sh"))
    script = re.sub(r"^(hangtime play(?!.*--headless).*)", r"\1 --headless --seconds 1", script, flags=re.M)
    done = subprocess.run(
        ["sh", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_that_need_a_window_or_the_users_files_parse(page):
    for line in "".join(blocks(page, "text")).replace("\\\n", " ").splitlines():
        if (words := shlex.split(line, comments=True) if line.startswith("hangtime") else None) is not None:
            named = words[1:2] and words[1] in COMMANDS
            assert command_parser(words[1] if named else "play").parse_args(words[2 if named else 1 :]).run


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_documented_recipe_reads(tmp_path):
    (tmp_path / "recipe.toml").write_text(blocks(ROOT / "docs" / "editing.md", "toml")[0])
    assert read_recipe(tmp_path / "recipe.toml").preset.name == "grid"


def test_the_documented_trick_body_and_key_poses_are_solved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    trick, body = blocks(ROOT / "docs" / "somersaults.md", "toml")
    jump = blocks(ROOT / "docs" / "key-poses.md", "toml")[0]
    for name, text in (("trick", trick), ("body", body), ("jump", jump)):
        Path(f"{name}.toml").write_text(text, encoding="utf-8")
    for words in ("flight trick.toml --body body.toml -o pike.bvh", "edit jump.toml -o jump.bvh"):
        outcome = hangtime(*words.split())
        assert outcome.status == 0, outcome.err
