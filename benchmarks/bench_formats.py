"""Loading a BVH file to quaternions, against upc-pymotion, and how the time grows with the file."""

import re
import tempfile
from functools import partial
from pathlib import Path

from pymotion.io.bvh import BVH

from benchmarks.measure import best_seconds, print_table, shared_file
from precompute.io.formats.motion_files import ReadOptions, read_motion
from precompute.io.formats.skeletal.bvh_reader import read_bvh


def load_with_pymotion(path: Path) -> object:
    file = BVH()
    file.load(str(path))
    return file.get_data()


def repeated(source: Path, times: int, folder: Path) -> Path:
    header, frames, frame_time, rows = re.split(r"Frames:\s*(\d+)(\s*Frame Time:.*\n)", source.read_text())
    path = folder / f"{times}.bvh"
    path.write_text(f"{header}Frames: {times * int(frames)}{frame_time}" + (rows.rstrip() + "\n") * times)
    return path


def main() -> None:
    source = shared_file("data/cmu/01_01.bvh")
    theirs = best_seconds(partial(load_with_pymotion, source), repeats=5)
    parsing = best_seconds(partial(read_bvh, source, ReadOptions()))
    whole = best_seconds(partial(read_motion, source))
    timings = {
        "upc-pymotion, `load` and `get_data`": theirs,
        "Hangtime, to quaternions": parsing,
        "Hangtime, also recognising the rig and converting units": whole,
    }
    rows = [(name, f"{1000 * seconds:.1f}", f"{theirs / seconds:.1f}") for name, seconds in timings.items()]
    print_table(("Loading 01_01.bvh", "ms", "times faster"), rows)
    with tempfile.TemporaryDirectory() as folder:
        paths = {times: repeated(source, times, Path(folder)) for times in (1, 2, 5, 10)}
        growth = {times: best_seconds(partial(read_motion, path), 5) for times, path in paths.items()}
    print_table(
        ("Size, times 01_01.bvh", "ms", "ms for each copy"),
        [(times, f"{1000 * took:.1f}", f"{1000 * took / times:.1f}") for times, took in growth.items()],
    )


if __name__ == "__main__":
    main()
