"""Show that the dependencies resolve from wheels alone, on each system and each Python that is supported.

    python -m scripts.check_wheels        (needs `uv` on the PATH)

pip prefers a newer source archive to an older wheel, so the newest allowed version must have a wheel too.
"""

import os
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")


class System(NamedTuple):
    """target: uv's name for it. The next three are what Python reports there, for the markers."""

    name: str
    target: str
    sys_platform: str
    platform_machine: str
    platform_version: str
    macos: str = ""


SYSTEMS = (
    System("Windows x64", "x86_64-pc-windows-msvc", "win32", "AMD64", "10.0.26100"),
    System(
        "macOS 13, Arm", "aarch64-apple-darwin", "darwin", "arm64", "Darwin Kernel Version 22.6.0", "13.0"
    ),
    System(
        "macOS 14, Arm", "aarch64-apple-darwin", "darwin", "arm64", "Darwin Kernel Version 23.0.0", "14.0"
    ),
    System("Linux x64", "x86_64-manylinux_2_28", "linux", "x86_64", "#1 SMP Debian 6.1.55-1"),
)


def declared() -> list[Requirement]:
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    return [Requirement(line) for line in project["dependencies"]]


def wanted(system: System, python: str) -> list[Requirement]:
    """uv cannot be told a system's version, so the markers are evaluated here."""
    facts = system._asdict() | {"python_version": python}
    return [need for need in declared() if need.marker is None or need.marker.evaluate(facts)]


def left_out(system: System, python: str) -> set[str]:
    conditional = {need.name for need in declared()} - {"glcontext"}  # moderngl always brings that one
    return conditional - {need.name for need in wanted(system, python)}


def _pins(system: System, python: str, *flags: str) -> set[str]:
    command = [
        "uv",
        "pip",
        "compile",
        "-",
        "--quiet",
        "--no-header",
        "--no-annotate",
        "--system-certs",
        *flags,
    ]
    command += ["--python-platform", system.target, "--python-version", python]
    lines = "\n".join(f"{need.name}{need.specifier}" for need in wanted(system, python))
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": system.macos or "13.0"}
    done = subprocess.run(command, input=lines, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        raise LookupError(" ".join(done.stderr.split())[:200])
    return set(done.stdout.split())


def _verdict(system: System, python: str) -> str:
    try:
        from_wheels = _pins(system, python, "--only-binary", ":all:")
        if built := _pins(system, python) - from_wheels:
            return f"FAILS: pip would build {', '.join(sorted(built))}"
    except LookupError as error:
        return f"FAILS: {error}"
    missing = sorted(left_out(system, python))
    return f"resolves, without {', '.join(missing)}" if missing else "resolves"


def main() -> int:
    failed = False
    for system in SYSTEMS:
        for python in PYTHONS:
            verdict = _verdict(system, python)
            failed |= verdict.startswith("FAILS")
            print(f"{system.name:15}Python {python}  {verdict}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
