import os
import shlex
import subprocess
import sys

import pytest

from hangtime.cli import COMMANDS, command_parser
from tests.support import hangtime


@pytest.mark.parametrize("name", COMMANDS)
def test_each_commands_help_ends_with_an_example_that_parses(name):
    shown = hangtime(name, "--help")
    assert shown.status == 0
    program, command, *words = shlex.split(shown.out.split("example:")[-1])
    assert (program, command) == ("hangtime", name)
    assert command_parser(name).parse_args(words).run


def test_help_loads_no_heavy_library():
    code = (
        "import sys; from hangtime import cli; cli.main(['--help']);"
        "list(map(cli.command_parser, cli.COMMANDS));"
        "assert not {'numpy', 'numba', 'pygame'} & set(sys.modules)"
    )
    shown = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert shown.returncode == 0, shown.stderr
    assert all(name in shown.stdout for name in COMMANDS)


def test_an_unknown_command_lists_the_known_ones():
    refused = hangtime("edti")
    assert refused.status == 2
    assert "choose from play, editor" in refused.err


def test_a_clip_in_place_of_a_command_is_told_how_to_play_it(tmp_path):
    (clip := tmp_path / "jump.bvh").touch()
    assert f"hangtime play --clip {clip}" in hangtime(clip).err


def test_help_takes_a_command():
    assert hangtime("help", "edit").out == hangtime("edit", "--help").out


def test_negative_values_need_no_equals_sign(tmp_path):
    sampled = hangtime("sample", "hop", "--at", "-.2,0,-1e-1,0", "-o", tmp_path / "a.bvh", "--json")
    assert sampled.json["parameters"] == [-0.2, 0, -0.1, 0]
    cut = hangtime("convert", "hop", tmp_path / "b.bvh", "--frames", "-30:-10", "--up", "-z", "--json")
    assert cut.json["frames"] == 20


def _process(*words, **options):
    code = "import sys; from hangtime.cli import main; sys.exit(main())"
    return subprocess.run([sys.executable, "-c", code, *words], stderr=subprocess.PIPE, **options)


@pytest.mark.parametrize("words", [["--help"], ["edit", "--help"]])
def test_a_closed_pipe_ends_the_command_quietly(words):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer) as closed:
        assert _process(*words, stdout=closed).stderr == b""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device stands in for a full disk")
def test_a_full_disk_behind_stdout_gets_a_sentence():
    with open("/dev/full", "w") as full:
        refused = _process("--help", stdout=full)
    assert (refused.returncode, refused.stderr) == (2, b"hangtime: No space left on device.\n")


def test_a_stage_moved_twice_is_refused_and_not_half_ignored(tmp_path):
    refused = hangtime("edit", "hop", "--move", "1:0.2,0,0", "--move", "1:0,0,0.2", "-o", tmp_path / "a.bvh")
    assert refused.status == 2
    assert "--move names 1 more than once" in refused.err


def test_flight_takes_a_bundled_clip_as_other_commands_do():
    assert hangtime("flight", "hop", "--json").json["capture_error"] < 0.05


def test_a_letter_that_the_terminal_lacks_is_escaped():
    shown = _process("flight", "-h", stdout=subprocess.PIPE, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert shown.returncode == 0
    assert rb"m/s\xb2" in shown.stdout
