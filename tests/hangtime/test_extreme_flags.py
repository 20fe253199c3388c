"""Every numeric flag of every command, found from the parsers, at extreme values."""

import random
import re
from pathlib import Path

import pytest

from hangtime.cli import COMMANDS, command_parser
from tests.hangtime.survival import fault_of
from tests.support import ROOT, hangtime

FAMILY = ROOT / "tests" / "fixtures" / "family_v1.npz"
WINDOW = "--headless --size 64x64 --quality low"
# Quick, good runs of each command. A new command needs a row here if it has a numeric flag.
USUAL = {
    "play": [f"{WINDOW} --mode hop --seconds 0.1 --record out.glb", f"{WINDOW} --level floor --seconds 0.1"],
    "editor": [f"{WINDOW} --screenshot out.png hop.bvh"],
    "inspect": ["hop.bvh"],
    "edit": ["hop.bvh -o out.bvh"],
    "precompute": ["hop.bvh --family line --samples 2 -o out.npz"],
    "sample": ["hop --at=0,0,0,0 -o out.npz --tolerance 50"],
    "reach": ["hop --joint Head --time 0.5 --target=0,1.7,0 -o out.npz --tolerance 50"],
    "convert": ["hop.bvh out.glb", "family.npz out.glb"],
    "keyframes": ["hop.bvh -o out.npz --count 5", "hop.bvh -o out.npz --method paper1"],
    "flight": ["hop.bvh -o out.bvh", "back-tuck -o out.bvh"],
    "tween": ["a.obj b.obj -o out.glb --steps 3", "a.obj b.obj -o out.obj"],
}
EXTREMES = ["1e300", "-1e300", "1e-300", "0", "-1", "1e9", "100000", "1e-5", "nan", "inf", "9" * 30]
PARSED_LATER = ("--fps", "--unit")
SHAPES = {"P1,P2,...": "P,P,P,P", "WxH": "W x H"}


def numeric_flags(command):
    for action in command_parser(command)._actions:
        if action.option_strings and not action.choices:
            flag = action.option_strings[-1]
            if action.type not in (None, str, Path) or flag in PARSED_LATER:
                yield flag, SHAPES.get(action.metavar, action.metavar or "N")


def spelled(shape, extreme, chance):
    """A value such as STAGE:X,Y,Z, with `extreme` in one place, and more often in a later one."""
    parts = re.split(r"([:,]| x )", shape)
    place = 2 * max(chance.randrange(len(parts) // 2 + 1) for _ in range(2))
    usual = [part.strip() if k % 2 else "64" if "x" in shape else "0" for k, part in enumerate(parts)]
    return "".join([*usual[:place], extreme, *usual[place + 1 :]])


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path / "data"))
    assert hangtime("convert", "hop", "hop.bvh", "--frames", "0:85").status == 0
    Path("family.npz").write_bytes(FAMILY.read_bytes())
    for name, top in (("a.obj", 1), ("b.obj", 2)):
        Path(name).write_text(f"v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 {top}\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n")


@pytest.mark.parametrize("command", COMMANDS)
def test_an_extreme_value_gives_a_result_or_a_sentence(command):
    flags = list(numeric_flags(command))
    faults = []
    for usual in USUAL[command] if flags else ():
        hangtime(command, *usual.split())  # any compiling happens here
        for flag, shape in flags:
            chance = random.Random(f"{command} {flag}")
            # The editor is slow to open, and shares its flags with `edit`.
            for extreme in EXTREMES[:1] if command == "editor" else EXTREMES:
                if (command, flag, extreme) == ("play", "--seconds", "100000"):
                    continue  # a long game is a fair wish
                words = [command, *usual.split(), f"{flag}={spelled(shape, extreme, chance)}"]
                if fault := fault_of(words):
                    faults.append(f"{' '.join(words)}: {fault}")
    assert not faults, "\n".join(faults)
