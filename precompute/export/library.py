"""The finished library: the kernels' machine code, linked with the C in runtime/. Each stage is cached."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib import metadata
from pathlib import Path

from precompute.export.constants import constants_header
from precompute.export.contents import Kit
from precompute.export.leaves import layout_of
from precompute.export.lowering import Lowered, lower
from precompute.export.machine_code import object_code
from precompute.export.targets import Target
from solver.body.cache import cache_key, cached
from solver.body.errors import InputError, SolveError
from solver.body.kernel_cache import TOOLCHAIN
from solver.body.sources import fingerprint

RUNTIME = Path(__file__).with_name("runtime")
_KIND = "export"
_C_FLAGS = ("-std=c11", "-O2", "-s", "-fno-strict-aliasing", "-fvisibility=hidden", "-Wall", "-Wextra")


def linker_version() -> str:
    try:
        return metadata.version("ziglang")
    except metadata.PackageNotFoundError:
        raise InputError(
            "Exporting needs a linker, which is the `export` extra; run `python -m pip install ziglang`."
        ) from None


def library_files(kit: Kit, target: Target, tell: Callable[[str], None] = lambda _: None) -> dict[str, bytes]:
    """By file name. They serve every kit. `tell` hears of each slow stage as it begins."""
    sources = {file.name: file.read_bytes() for file in sorted(RUNTIME.glob("*.[ch]"))}
    constants = constants_header(kit)
    lowered_key = cache_key(TOOLCHAIN, fingerprint(RUNTIME.with_name("lowering.py")), layout_of(kit))
    object_key = cache_key(lowered_key, fingerprint(RUNTIME.with_name("machine_code.py")), target)
    library_key = cache_key(object_key, list(sources.items()), constants, _C_FLAGS, linker_version())

    def lowered() -> bytes:
        tell("Compiling the controller; this happens once, and takes a minute or two.")
        return pickle.dumps(tuple(lower(kit)))

    def linked() -> bytes:
        bitcode, header = Lowered(*pickle.loads(cached(_KIND, lowered_key, lowered)))
        tell(f"Building the library for {target.name}.")
        kernels = cached(_KIND, object_key, lambda: object_code(bitcode, target))
        generated = {"generated.h": (constants + header).encode(), "kernels.o": kernels}
        return pickle.dumps(_link(sources | generated, target))

    return dict(pickle.loads(cached(_KIND, library_key, linked)))


def _link(inputs: dict[str, bytes], target: Target) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, content in inputs.items():
            (folder / file).write_bytes(content)
        compiled = [file for file in inputs if not file.endswith(".h")]
        command = [sys.executable, "-m", "ziglang", "cc", "-target", target.zig, *_C_FLAGS, *target.flags]
        done = subprocess.run(
            [*command, *compiled, "-o", target.files[0]],
            cwd=folder,
            env=os.environ | {"ZIG_LOCAL_CACHE_DIR": name},
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        if done.returncode:
            raise SolveError(f"The library did not link:\n{done.stderr.decode(errors='replace')}")
        return {file: (folder / file).read_bytes() for file in target.files}
