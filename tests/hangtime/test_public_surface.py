"""What is released stays: add to tests/fixtures/public_surface.txt, and never take a line away."""

import inspect

import hangtime
from hangtime.cli import COMMANDS, command_parser
from tests.support import ROOT

RELEASED = ROOT / "tests" / "fixtures" / "public_surface.txt"


def command_line():
    for name in COMMANDS:
        for action in command_parser(name)._actions:
            for flag in action.option_strings or [action.dest.upper()]:
                yield f"hangtime {name} {flag}"
                yield from (f"hangtime {name} {flag} {choice}" for choice in action.choices or ())


def arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
        optional = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{name}({where}: {parameter.name}{optional})"


def python_api():
    for name in hangtime.__all__:
        yield name
        if issubclass(kind := getattr(hangtime, name), Exception):
            continue
        if not issubclass(kind, tuple):
            yield from arguments(name, kind)
        for member in {*vars(kind), *inspect.get_annotations(kind)}:
            if not member.startswith("_"):
                yield f"{name}.{member}"
                if inspect.isroutine(value := getattr(kind, member, None)):
                    yield from arguments(f"{name}.{member}", value)


def surface():
    return {*command_line(), *python_api()}


def test_no_released_name_argument_or_flag_has_gone():
    assert set(RELEASED.read_text().splitlines()) - surface() == set()


def test_everything_public_is_listed():
    assert surface() - set(RELEASED.read_text().splitlines()) == set()
