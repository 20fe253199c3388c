"""Draw clips as a film strip of the shaded character, one row for each clip and view.

example:
  python scripts/film_strip.py jump.bvh@120:340 edited.bvh -o strip.png
"""

import argparse
import re
import sys
from pathlib import Path

import numpy as np

from game.render.film_strip import VIEWS, film_strip
from game.render.pictures import save_picture
from precompute.commands.clip_options import add_clip_arguments, read_options
from precompute.commands.options import add_output, frame_range
from precompute.jumps.clip import load_clip
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.motion import Motion


def labelled_clip(word: str, args: argparse.Namespace) -> tuple[str, Body, Motion]:
    ranged = re.fullmatch(r"(.+)@(-?\d*:-?\d*)", word)
    path, frames = (ranged[1], frame_range(ranged[2])) if ranged else (word, args.frames)
    clip = load_clip(Path(path), frames, read_options(args))
    return Path(word).name, clip.body, clip.motion


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("clips", nargs="+", metavar="CLIP[@A:B]", help="a clip, with its own range of frames")
    add_output(parser, "PNG or JPEG")
    parser.add_argument("--count", type=int, default=10, help="pictures in a row (default 10)")
    parser.add_argument("--views", default="side,quarter", help=f"any of {','.join(VIEWS)}")
    parser.add_argument("--height", type=int, default=240, help="of a row, in pixels (default 240)")
    add_clip_arguments(parser)
    args = parser.parse_args()
    if args.count < 1 or not 32 <= args.height <= 4096:
        parser.error("--count must be at least 1, and --height from 32 to 4096")
    try:
        clips = [labelled_clip(word, args) for word in args.clips]
        save_picture(
            args.output, np.asarray(film_strip(clips, args.count, args.views.split(","), args.height))
        )
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
