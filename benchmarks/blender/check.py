"""Does Blender put the joints of our BVH and GLB files where we do?

Usage: python -m benchmarks.blender.check PYTHON, where PYTHON has `bpy` installed. Fails above 1 mm.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measure import SHARED, print_table
from precompute.io.family_file import load_family
from precompute.io.formats.motion_files import read_motion, write_motion
from precompute.io.gltf.character.avatar_file import load_avatar
from precompute.io.gltf.writing.family import write_family
from precompute.jumps.clip import load_clip
from solver.body.motion import Motion
from solver.control.family.blend import blend
from solver.control.pose.playback import to_motion

LIMIT_MM = 1.0
CAPTURES = {
    "cmu/49_02.bvh": slice(121, 345),
    "cmu/88_01.bvh": slice(None),
    "formats/bvh/mixamo_beta_jump.bvh": slice(None),
}
CHARACTERS = ("Xbot_mixamo", "KayKit_Rogue", "CesiumMan")


class Case(NamedTuple):
    path: Path
    motion: Motion
    action: str | None = None


def cases(folder: Path) -> Iterator[Case]:
    family = load_family(Path(__file__).parents[2] / "assets" / "families" / "hop.npz")
    last = [float(axis.values[-1]) for axis in family.grid.axes]
    table = json.loads(write_family(folder / "family.glb", family, fps=30).read_text())
    yield Case(
        folder / "family.glb",
        to_motion(family.body, blend(family.grid, last), 30),
        table["samples"][-1]["animation"],
    )
    hop = load_clip(Path("hop"))
    motions = {"hop": hop.motion}
    if SHARED.is_dir():
        motions |= {
            Path(name).stem: read_motion(SHARED / "data" / name)[frames] for name, frames in CAPTURES.items()
        }
        yield from on_characters(folder, hop.motion)
    for name, motion in motions.items():
        for suffix in (".bvh", ".glb"):
            write_motion(folder / f"{name}{suffix}", motion)
            yield Case(folder / f"{name}{suffix}", motion)


def on_characters(folder: Path, motion: Motion) -> Iterator[Case]:
    for name in CHARACTERS:
        path = folder / f"hop_on_{name}.glb"
        write_motion(path, motion, avatar=load_avatar(SHARED / "data" / "formats" / "gltf" / f"{name}.glb"))
        yield Case(path, read_motion(path))


def worst_mm(case: Case, poses: list[dict[str, list[float]]]) -> float:
    skeleton = case.motion.skeleton
    joints = np.flatnonzero(~skeleton.end_sites)
    theirs = np.array([[pose[skeleton.names[joint]] for joint in joints] for pose in poses])
    unit = skeleton.style.metres_per_unit if case.path.suffix == ".bvh" else 1.0
    return float(1000 * np.linalg.norm(unit * theirs - case.motion.world()[0][:, joints], axis=2).max())


def main(python: str) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        checked = list(cases(folder))
        jobs = [
            {"path": str(path), "fps": round(motion.fps), "frames": len(motion), "action": action}
            for path, motion, action in checked
        ]
        (folder / "jobs.json").write_text(json.dumps(jobs))
        script = Path(__file__).with_name("importing.py")
        subprocess.run(
            [python, script, folder / "jobs.json", folder / "out.json"], check=True, stdout=subprocess.DEVNULL
        )
        answer = json.loads((folder / "out.json").read_text())
    errors = [worst_mm(case, poses) for case, poses in zip(checked, answer["results"], strict=True)]
    rows = [
        (case.path.name, len(case.motion), f"{error:.3f}")
        for case, error in zip(checked, errors, strict=True)
    ]
    print_table(("File", "Frames", f"Worst joint in Blender {answer['version']}, mm"), rows)
    return int(max(errors) > LIMIT_MM)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
