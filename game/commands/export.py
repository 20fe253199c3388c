"""Export the running character for your own engine, with its moves, its mesh and a level.

web: a WebAssembly module with a JavaScript wrapper, in an npm project whose page plays the level.
c:   a library that needs no Python, with its header, a C# binding and examples.

Exporting into the same folder again replaces the library and the data, and keeps what you have edited.
"""

import argparse
import shlex
from pathlib import Path

from game.courses import FIRST_COURSE, LEVEL_NAMES
from precompute.commands.character_option import add_character, chosen_avatar
from precompute.commands.move_options import add_move_arguments, chosen_moves, own_skin
from precompute.commands.options import add_json, print_result
from precompute.commands.progress import solve_progress
from precompute.export.folder import check_folder, write_folder
from precompute.export.targets import PROCESSORS, SYSTEMS, WEB, native_target
from precompute.io.notes import note
from solver.body.errors import InputError

EXAMPLE = "hangtime export web -o site"
_NEXT_STEPS = {"web": "npm install && npm run dev", "c": "cmake -B build && cmake --build build"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("kind", choices=["web", "c"], help="what to export for")
    add("-o", "--output", type=Path, required=True, metavar="FOLDER", help="the folder to write")
    add(
        "--level",
        default=FIRST_COURSE,
        metavar="FILE",
        help=f"a GLB, glTF, FBX or OBJ, or one of: {', '.join(LEVEL_NAMES)} (default: {FIRST_COURSE})",
    )
    add("--target", choices=SYSTEMS, help="the system of a C library (default: this one)")
    add("--arch", choices=PROCESSORS, help="its processor (default: this one, or the target's usual one)")
    add_character(parser)
    add_json(parser)
    add_move_arguments(parser)


def run(args: argparse.Namespace) -> None:
    if args.kind == "web" and (args.target or args.arch):
        raise InputError("--target and --arch are for `export c`; one web export runs everywhere.")
    check_folder(args.output)

    from game.export.level import exported_level
    from game.export.models import level_glb
    from game.export.page import page_files
    from precompute.export.controller import controller_files, example_files
    from precompute.export.library import linker_version

    linker_version()
    target = WEB if args.kind == "web" else native_target(args.target, args.arch)
    level = exported_level(args.level)
    args.character = args.character or own_skin(args)
    avatar = chosen_avatar(args)
    with solve_progress() as progress:
        moves = chosen_moves(args, progress)
    essential = controller_files(moves, avatar, target, note)
    essential["level.bin"] = level.data()
    if target is WEB:
        essential |= page_files(level)
    elif level.grounds.mesh:
        essential["level.glb"] = level_glb(level.grounds.mesh, patterns=False)
    examples = example_files(target)
    kept = write_folder(args.output, essential, examples)
    if kept:
        note(f"Kept your own {', '.join(kept)}; remove one to get the export's.")
    facts = {
        "output": str(args.output),
        "target": target.name,
        "files": sorted(essential | examples),
        "kept": kept,
    }
    lines = [
        f"Wrote {args.output}, for {target.name}. To try it:",
        f"  cd {shlex.quote(str(args.output))} && {_NEXT_STEPS[args.kind]}",
    ]
    print_result(args, facts, lines)
