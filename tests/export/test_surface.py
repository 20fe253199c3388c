"""What an export offers is released: add to tests/fixtures/export_surface.txt, and never take a line away."""

import re

from precompute.export.library import RUNTIME
from tests.export.library import functions_in, without_comments
from tests.export.tools import NODE_MODULES, need, output_of
from tests.support import ROOT

RELEASED = ROOT / "tests" / "fixtures" / "export_surface.txt"
TEMPLATES = RUNTIME.with_name("templates")


def tidy(text):
    return " ".join(text.split())


def c_surface():
    header = (RUNTIME / "hangtime.h").read_text()
    for result, name, parameters in functions_in(header):
        yield f"C {result} {name}({', '.join(parameters)})"
    bare = without_comments(header)
    yield from (f"C {constant}" for constant in re.findall(r"HANGTIME_\w+ = \d+", bare))
    yield from (f"C {tidy(struct)}" for struct in re.findall(r"struct \w+ \{[^}]*\}", bare))


def members(language, source, opening, member):
    owner = ""
    for line in without_comments(source).splitlines():
        if found := re.match(opening, line):
            owner = found[1]
        if re.match(member, line):
            yield f"{language} {owner}: {tidy(re.split(r' => | [{] get', line)[0]).rstrip(';{ ')}"


def surface():
    typings = (TEMPLATES / "web" / "hangtime.d.ts").read_text("utf-8")
    binding = (TEMPLATES / "c" / "csharp" / "Hangtime.cs").read_text("utf-8").partition("enum Setting")[0]
    binding = re.sub(r"(public enum \w+)\s*\{\s*([^}]*?)\s*\}", r"\1 { \2 }", binding)
    return {
        *c_surface(),
        *members("JS", typings, r"export \w+ (\w+)", r"export|  \w|    \|"),
        *members("C#", binding, r"    public .*?(?:class|struct|enum) (\w+)", r" +public"),
    }


def test_no_released_name_has_gone_or_changed():
    assert set(RELEASED.read_text("utf-8").splitlines()) - surface() == set()


def test_everything_public_is_listed():
    assert surface() - set(RELEASED.read_text("utf-8").splitlines()) == set()


def test_the_typings_accept_a_program_and_catch_a_mistake(tmp_path):
    need("node", NODE_MODULES / "typescript")
    (tmp_path / "hangtime.d.ts").write_bytes((TEMPLATES / "web" / "hangtime.d.ts").read_bytes())
    (tmp_path / "game.ts").write_text(
        'import { load } from "./hangtime.js";\n'
        "const character = (await load()).character({ position: [0, 0, 0] });\n"
        "const x: number = character.step(1 / 60, { stick: [0, 1] })[0].time + character.positions[0];\n"
        "// @ts-expect-error\n"
        "character.heading = x;\n"
    )
    compiler = NODE_MODULES / "typescript" / "bin" / "tsc"
    flags = (
        "--strict",
        "--noEmit",
        "--target",
        "es2022",
        "--module",
        "es2022",
        "--moduleResolution",
        "bundler",
    )
    output_of("node", compiler, *flags, "game.ts", cwd=tmp_path)
