"""A built wheel, installed beside a user's own `game`, `assets`, `solver` and `precompute`."""

import ast
import os
import re
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from hangtime.cli import COMMANDS
from scripts.nesting import NESTED, nested_source
from tests.support import ROOT

USERS_PROGRAM = """
import assets.hats, game.rules, precompute, solver
from hangtime import Controller, Family, InputError

controller = Controller(Family.default())
kinds = [event.kind for event in controller.step(2.0, stick=(0, 1)).events]
print(assets.hats.NAME, game.rules.NAME, precompute.NAME, solver.NAME, *kinds[:2])
"""
EXPORTED_PROGRAM = """
import { load } from "./site/hangtime.js";
const character = (await load()).character();
character.step(1.5, { stick: [0, 1] });
console.log(character.velocity[2]);
"""
EVERY_MODULE = """
import importlib, pkgutil, sys
import hangtime

for module in pkgutil.walk_packages(hangtime.__path__, "hangtime."):
    importlib.import_module(module.name)
for name in hangtime.__all__:
    getattr(hangtime, name)
print(sorted({"assets", "game", "precompute", "solver"} & set(sys.modules)))
"""


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def install(wheel, folder):
    """Into a new environment that borrows this one's libraries, but not its link to the checkout."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    python = Path(paths["scripts"], Path(sys.executable).name)
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", wheel]
    subprocess.run(pip, check=True, capture_output=True, env=without_checkout())
    Path(paths["purelib"], "libraries.pth").write_text("\n".join(site.getsitepackages()))
    return python


def without_checkout():
    return {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def test_the_wheel_holds_every_file_under_one_name(wheel):
    names = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    expected = {
        ("" if package == "hangtime" else "hangtime/") + file.relative_to(ROOT).as_posix()
        for package in ("hangtime", *NESTED)
        for file in (ROOT / package).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts
    }
    assert names == expected


def test_no_installed_string_names_a_module_as_the_checkout_does(wheel):
    """Catches a way of writing a module's name that the rewriting does not know."""
    archive = zipfile.ZipFile(wheel)
    sources = [name for name in archive.namelist() if name.endswith(".py")]
    modules = {name.removeprefix("hangtime/").removesuffix(".py").replace("/", ".") for name in sources}
    for name in sources:
        constants = (
            node for node in ast.walk(ast.parse(archive.read(name))) if isinstance(node, ast.Constant)
        )
        dotted = re.findall(r"(?<![\w.`])(?<!-m )\w+(?:\.\w+)+", " ".join(str(c.value) for c in constants))
        assert not modules.intersection(dotted), name


def test_it_works_beside_the_users_own_modules(wheel, tmp_path):
    python = install(wheel, tmp_path / "env")
    project = tmp_path / "project"
    for module in ("game/rules", "assets/hats", "solver", "precompute"):
        (project / module).parent.mkdir(parents=True, exist_ok=True)
        (project / f"{module}.py").write_text(f"NAME = '{Path(module).name}'")
    (project / "main.py").write_text(USERS_PROGRAM)
    environment = without_checkout() | {"HANGTIME_DATA": str(tmp_path / "data")}

    def run(*command):
        done = subprocess.run(command, cwd=project, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert run(python, "main.py").split() == [
        "hats",
        "rules",
        "precompute",
        "solver",
        "take-off",
        "touchdown",
    ]
    assert run(python, "-c", EVERY_MODULE).strip() == "[]"
    command = python.with_name("hangtime")
    assert all(name in run(command, "--help") for name in COMMANDS)
    run(command, "sample", "hop", "--at=0,0.5,0,0.5", "-o", "two.bvh")
    run(python, "-m", "hangtime", "convert", "two.bvh", "two.glb")
    run(command, "play", "--headless", "--seconds", "1", "--screenshot", "shot.png")
    assert (project / "two.glb").stat().st_size and (project / "shot.png").stat().st_size
    run(command, "export", "web", "-o", "site")
    assert {"hangtime.wasm", "hangtime.js", "package.json", "src"} <= set(os.listdir(project / "site"))
    if shutil.which("node"):
        assert float(run("node", "--input-type=module", "-e", EXPORTED_PROGRAM)) > 2
    rehearsal = "from hangtime.game.rehearsal import _compile_elsewhere; print(_compile_elsewhere('hop'))"
    assert run(python, "-c", rehearsal).strip() == "True"
    reach = (
        "from hangtime.solver.body.sources import *\n"
        "found = imported_sources([source_of('hangtime.precompute.jumps.chain_cache')])\n"
        "print(source_of('hangtime.solver.spacetime.sqp') in found)"
    )
    assert run(python, "-c", reach).strip() == "True"


@pytest.mark.parametrize(
    ("written", "installed"),
    [
        ("from assets import asset_path", "from hangtime.assets import asset_path"),
        ("    from solver.body import mass", "    from hangtime.solver.body import mass"),
        ("import game.round as rounds", "import hangtime.game.round as rounds"),
        ('["-m", "game.rehearsal"]', '["-m", "hangtime.game.rehearsal"]'),
        ("'game.modes.hop:Hop'", "'hangtime.game.modes.hop:Hop'"),
        ('f"game.modes.{name}"', 'f"hangtime.game.modes.{name}"'),
        ('startswith("precompute.")', 'startswith("hangtime.precompute.")'),
        ('"from game.app import App"', '"from hangtime.game.app import App"'),
        *((same, same) for same in ('"precompute"', '"game.py"', "game.round.mode", "from gamepad import A")),
    ],
)
def test_module_names_are_rewritten_and_nothing_else(written, installed, tmp_path):
    (tmp_path / "a.py").write_text(written)
    assert nested_source(tmp_path / "a.py", ROOT) == installed


def test_an_import_that_cannot_be_rewritten_stops_the_build(tmp_path):
    (tmp_path / "a.py").write_text("import os\nimport game.round\n")
    with pytest.raises(ValueError, match=r"a\.py: `import game\.round`"):
        nested_source(tmp_path / "a.py", ROOT)
