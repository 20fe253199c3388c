"""Write what is solid in a bundled course or the playground as an OBJ, to check a recording against.

python scripts/course_obj.py park park.obj
"""

import argparse
from pathlib import Path

from game.courses import COURSES, PLAYGROUND
from game.courses.course import bundled_course

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("course", choices=[*COURSES, PLAYGROUND])
    parser.add_argument("output", type=Path)
    args = parser.parse_args()
    bundled_course(args.course).level.write_obj(args.output)
