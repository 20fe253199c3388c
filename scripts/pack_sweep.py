"""Try clips in the forms in which animation packs come, and count those that work with no flag.

`cuts` makes each jump in place, flat, trimmed, floaty and in parts. `rigs` puts a walk, a run and a jump on
each well-known skeleton, and writes them as each exporter would.

examples:
  python -m scripts.pack_sweep cuts hop my_jump.bvh
  python -m scripts.pack_sweep rigs walk.bvh run.bvh jump.bvh --play
"""

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from precompute.io.gltf.writing.export import write_takes
from precompute.io.gltf.writing.figure import figure_of
from precompute.io.gltf.writing.takes import take_of_motion
from precompute.jumps.clip import Clip, load_clip
from precompute.jumps.jumps import usable_jumps
from solver.body.errors import InputError, SolveError
from solver.body.motion import Motion
from solver.control.pose.retarget import Retargeter
from solver.spacetime.clip.stages import Span
from tests.game_clips import in_place
from tests.packs import verdicts
from tests.packs.cuts import SLOW, at_30_fps, cuts_of
from tests.packs.exports import EXPORTS, write_pack
from tests.packs.rigs import RIGS, bones_of

Trial = tuple[str, Callable[[], str]]  # its name, and what finds its fault


def longest_flight(clip: Clip) -> Span:
    return max(usable_jumps(clip, False).staging.flights, key=lambda flight: flight[1] - flight[0])


def cut_trials(folder: Path, paths: list[Path]) -> Iterator[Trial]:
    for path in paths:
        clip = load_clip(path)
        flight = longest_flight(clip)
        seconds = (flight[1] - flight[0]) / clip.motion.fps
        figure = figure_of(clip.body.skeleton, clip.body)._replace(borrowed=True)
        for form, motions in cuts_of(clip.body, *at_30_fps(clip.motion, flight)).items():
            takes = [take_of_motion(name, figure, motion) for name, motion in motions.items()]
            write_takes(folder / "cut.glb", figure, takes, 30.0)
            expected = {"in parts": None, "floaty": seconds / SLOW}.get(form, seconds)
            yield f"{path.name}, {form}", partial(verdicts.jump_fault, folder / "cut.glb", expected)


def rig_trials(folder: Path, paths: list[Path], play: bool) -> Iterator[Trial]:
    walk, run, jump = map(load_clip, paths)
    body = run.body

    def on_body(clip: Clip, motion: Motion) -> Motion:
        positions, _, local = Retargeter(clip.body, body, body.sole_depth)(*motion.world())
        return Motion(body.skeleton, motion.fps, positions[:, 0], local)

    walking, running = (gait.cycle for clip in (walk, run) if (gait := clip.gait()))
    jumping, (takeoff, touchdown) = at_30_fps(jump.motion, longest_flight(jump))
    takes = {
        "Armature|Walk": in_place(on_body(walk, walking)),
        "Armature|Run": running,
        "Armature|Jump": on_body(jump, jumping),
    }
    for rig in RIGS:
        bones = bones_of(rig, body)
        for manner, export in EXPORTS.items():
            files = write_pack(folder, body, bones, export, takes)
            seconds = (touchdown - takeoff) / 30 * float(np.sqrt(export.size))
            checks = [
                partial(verdicts.rig_fault, files[1], body, bones),
                partial(verdicts.gait_fault, files[0], "walk", verdicts.pace_of(walk)),
                partial(verdicts.gait_fault, files[1], "run", verdicts.pace_of(run)),
                partial(verdicts.jump_fault, files[2], seconds),
                *[partial(verdicts.skin_fault, files[0], body, bones)] * export.skinned,
                *[partial(verdicts.play_fault, *files)] * play,
            ]
            yield f"{rig}; {manner}", partial(first_fault, checks)


def first_fault(checks: Sequence[Callable[[], str]]) -> str:
    return next(filter(None, (check() for check in checks)), "")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sweep", choices=("cuts", "rigs"))
    parser.add_argument("clips", nargs="+", type=Path, help="jumps; for `rigs` a walk, a run and a jump")
    parser.add_argument("--play", action="store_true", help="for `rigs`, also solve the moves and run them")
    parser.add_argument("--only", default="", help="the trials whose names hold this text")
    args = parser.parse_args()
    if args.sweep == "rigs" and len(args.clips) != 3:
        parser.error("`rigs` takes a walk, a run and a jump")
    faults = []
    with TemporaryDirectory() as folder:
        trials = cut_trials if args.sweep == "cuts" else partial(rig_trials, play=args.play)
        for name, trial in trials(Path(folder), args.clips):
            if args.only not in name:
                continue
            try:
                faults.append(trial())
            except (InputError, SolveError) as error:
                faults.append(str(error).replace(f"{folder}/", "").partition(";")[0])
            if faults[-1]:
                print(f"{name}: {faults[-1]}", flush=True)
    print(f"{faults.count('')} of {len(faults)} work.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
