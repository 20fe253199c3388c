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
