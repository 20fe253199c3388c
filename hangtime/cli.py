"""The `hangtime` command: finds the subcommand, imports only that one, and turns errors into sentences."""

import argparse
import atexit
import errno
import gc
import importlib
import io
import os
import re
import sys
from collections.abc import Sequence

from precompute.io.inputs import sparing_inputs
from solver.body.errors import InputError, SolveError

COMMANDS = {
    "play": ("game.commands.play", "play the game (the default)"),
    "editor": ("game.commands.editor", "drag footprints and watch the jump re-solve"),
    "inspect": ("precompute.commands.inspect", "describe a clip or a family"),
    "edit": ("precompute.commands.edit", "move, turn or raise a jump, keeping it physical"),
    "precompute": ("precompute.commands.precompute", "solve a family of edits"),
    "sample": ("precompute.commands.sample", "blend one motion out of a family"),
    "reach": ("precompute.commands.reach", "find the motion that puts a joint on a target"),
    "convert": ("precompute.commands.convert", "convert a clip, keys or a family to another format"),
    "export": ("game.commands.export", "take the running character to the web, C or C#"),
    "keyframes": ("precompute.commands.keyframes", "reduce a capture to a few keys"),
    "flight": ("precompute.commands.flight", "make a somersault from key poses"),
    "tween": ("game.commands.tween", "make in-betweens of mesh poses"),
}
_OBJECTS_BETWEEN_SWEEPS = 200_000  # more than importing numba makes


def overview() -> str:
    rows = "\n".join(f"  {name:12}{summary}" for name, (_, summary) in COMMANDS.items())
    return (
        "usage: hangtime [COMMAND] [OPTIONS]\n\n"
        "One jump clip in, a physically correct, gamepad-controlled character out.\n\n"
        f"commands:\n{rows}\n\n"
        "`hangtime COMMAND --help` lists a command's options.\n\n"
        "example:\n  hangtime play --clip my_jump.bvh"
    )


def command_parser(name: str) -> argparse.ArgumentParser:
    """The parser of one command; its `run` default is the function that carries it out."""
    module_name, summary = COMMANDS[name]
    module = importlib.import_module(module_name)
    parser = argparse.ArgumentParser(
        prog=f"hangtime {name}",
        description=module.__doc__ or summary,
        epilog=f"example:\n  {module.EXAMPLE}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # an abbreviation would break when a later flag shares its prefix
    )
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe's code page may lack a letter of a name, or the ²
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _dispatch(list(sys.argv[1:] if argv is None else argv))
        finally:
            print(end="", flush=True)  # so that a closed pipe fails here, and not as Python exits
    except (InputError, SolveError) as error:
        print(f"hangtime: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except MemoryError:
        print("hangtime: There is not enough memory; try fewer frames, samples or seconds.", file=sys.stderr)
        return 2
    except OSError as error:  # such as a full disk behind `>`
        if _is_closed_pipe(error):
            _abandon_unwritten_output()
            return 141
        place = f"{error.filename}: " if error.filename else ""
        print(f"hangtime: {place}{error.strerror or error}.", file=sys.stderr)
        _abandon_unwritten_output()
        return 2
    except KeyboardInterrupt:
        return 130


def _is_closed_pipe(error: OSError) -> bool:
    """As after `| head`, which Windows calls an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _abandon_unwritten_output() -> None:
    """Or Python would try it again as it exits, and complain."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _dispatch(words: list[str]) -> int:
    if words[:1] == ["help"]:
        words = [*words[1:2], "--help"]
    if words[:1] in (["-h"], ["--help"]):
        print(overview())
        return 0
    if words[:1] == ["--version"]:
        from importlib.metadata import version

        print(f"hangtime {version('hangtime')}")
        return 0
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small; BLAS threads only spin
    name = words.pop(0) if words and not words[0].startswith("-") else "play"
    if name not in COMMANDS:
        hint = f" To play that clip, run `hangtime play --clip {name}`." if os.path.isfile(name) else ""
        raise InputError(f"There is no command '{name}'; choose from {', '.join(COMMANDS)}.{hint}")
    thresholds = gc.get_threshold()
    if COMMANDS[name][0].startswith("precompute."):  # it draws no frames, so a longer pause harms nothing
        gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)
        # Spares the exit several sweeps over numba's objects. The game's libraries would report leaks.
        atexit.register(gc.freeze)
    try:
        args = command_parser(name).parse_args(_negative_values_attached(words))
        with sparing_inputs():
            return int(args.run(args) or 0)
    finally:
        gc.set_threshold(*thresholds)


def _negative_values_attached(words: Sequence[str]) -> list[str]:
    """`--at -1,0` becomes `--at=-1,0`: argparse takes all but the plainest negative numbers for flags."""
    attached: list[str] = []
    for word in words:
        if attached and re.fullmatch(r"--[\w-]+", attached[-1]) and re.match(r"-(\.?\d|[xyzXYZ]$)", word):
            attached[-1] += f"={word}"
        else:
            attached.append(word)
    return attached
