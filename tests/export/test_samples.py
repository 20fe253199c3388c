"""The manual's JavaScript, C and C# run as printed, once the names that they leave open are given."""

import os

from tests.export.tools import need, output_of
from tests.support import ROOT
from tests.test_docs import blocks

PAGE = ROOT / "docs" / "engines.md"
VERTICES = "-9, 0, -9, 9, 0, -9, 9, 0, 9, -9, 0, 9"
TRIANGLES = "0, 2, 1, 0, 3, 2"
C_PROGRAM = """
#include <stdio.h>
#include "hangtime.h"

static char bytes[1 << 24];

int main(void) {{
    size_t size = fread(bytes, 1, sizeof bytes, fopen("moves.bin", "rb"));
    float vertices[] = {{{vertices}}};
    int32_t triangles[] = {{{triangles}}};
    int vertex_count = 4, triangle_count = 2, jump = 0;
    double position[] = {{0, 0, 0}}, heading = 0, dt = 0.1, stick_x = 0, stick_z = 1;
    hangtime_moves *moves;
    hangtime_level *level;
    hangtime_character *character;
    {sample}
    printf("%.6f", turns[0] * turns[0] + turns[1] * turns[1] + turns[2] * turns[2] + turns[3] * turns[3]);
    return 0;
}}
"""
CSHARP_PROGRAM = """
class Sample {{
    static void Main() {{
        var bytes = System.IO.File.ReadAllBytes("moves.bin");
        float[] vertices = {{{vertices}}};
        int[] triangles = {{{triangles}}};
        double dt = 0.1, stickX = 0, stickZ = 1;
        bool jump = false;
        {sample}
        System.Console.Write(events != null);
    }}
}}
"""


def program(template, language):
    return template.format(vertices=VERTICES, triangles=TRIANGLES, sample=blocks(PAGE, language)[0])


def test_the_javascript_sample(exported):
    need("node")
    given = f"const vertices = [{VERTICES}], triangles = [{TRIANGLES}];\n"
    code = given + blocks(PAGE, "js")[0] + "console.log(character.positions.length > 0);"
    folder = exported("web", "--level", "park")
    assert output_of("node", "--input-type=module", "-e", code, cwd=folder).strip() == "true"


def test_the_c_sample(exported, tmp_path):
    need("cc")
    folder = exported("c", "--level", "park")
    (tmp_path / "sample.c").write_text(program(C_PROGRAM, "c"))
    linking = [f"-I{folder}", f"-L{folder}", f"-Wl,-rpath,{folder}", "-lhangtime"]
    output_of("cc", "-Wall", "-Werror", "sample.c", *linking, "-o", "sample", cwd=tmp_path)
    assert output_of(tmp_path / "sample", cwd=folder) == "1.000000"


def test_the_csharp_sample(exported, tmp_path):
    need("mcs", "mono")
    folder = exported("c", "--level", "park")
    (tmp_path / "Sample.cs").write_text(program(CSHARP_PROGRAM, "csharp"))
    output_of("mcs", "Sample.cs", folder / "csharp" / "Hangtime.cs", "-out:sample.exe", cwd=tmp_path)
    environment = os.environ | {"LD_LIBRARY_PATH": str(folder)}
    assert output_of("mono", tmp_path / "sample.exe", cwd=folder, env=environment) == "True"
