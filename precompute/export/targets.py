"""The systems that a library can be made for."""

import platform
import sys
from typing import NamedTuple

SYSTEMS = ("linux", "windows", "macos")
PROCESSORS = ("x86_64", "arm64")


class Target(NamedTuple):
    """triple, features: for LLVM. zig: its name for the same target. files: what the linker writes."""

    name: str
    triple: str
    features: str
    zig: str
    flags: tuple[str, ...]
    files: tuple[str, ...]


WEB = Target(
    "WebAssembly",
    "wasm32-unknown-wasi",
    "+bulk-memory,+nontrapping-fptoint,+sign-ext,+simd128",
    "wasm32-wasi",
    ("-mexec-model=reactor", "-rdynamic", "-Wl,--export=malloc,--export=free", "-Wl,-z,stack-size=262144"),
    ("hangtime.wasm",),
)


def this_system() -> str:
    return {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")


def native_target(system: str | None = None, processor: str | None = None) -> Target:
    """By default this machine's; for another system, its usual processor."""
    system = system or this_system()
    if processor is None:
        is_arm = platform.machine().lower() in ("arm64", "aarch64")
        processor = "arm64" if (is_arm if system == this_system() else system == "macos") else "x86_64"
    name = f"{system} on {processor}"
    chip = "aarch64" if processor == "arm64" else processor
    features = "+neon" if processor == "arm64" else "+sse4.2"  # rounding in one instruction
    flags: tuple[str, ...]
    if system == "windows":
        flags = "-shared", "-Wl,--out-implib,hangtime.lib"
        files = "hangtime.dll", "hangtime.lib"
        return Target(name, f"{chip}-pc-windows-gnu", features, f"{chip}-windows-gnu", flags, files)
    if system == "macos":
        flags = "-shared", "-Wl,-install_name,@rpath/libhangtime.dylib", "-Wl,-headerpad_max_install_names"
        triple = f"{processor}-apple-macos11"
        return Target(name, triple, features, f"{chip}-macos.11.0", flags, ("libhangtime.dylib",))
    flags = "-shared", "-fPIC", "-Wl,-soname,libhangtime.so", "-Wl,-z,defs"
    triple = f"{chip}-unknown-linux-gnu"
    return Target(name, triple, features, f"{chip}-linux-gnu.2.17", flags, ("libhangtime.so",))
