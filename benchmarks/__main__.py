"""`python3 run.py bench [NAME ...]` runs the named benchmarks, or all, each in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path


def main(wanted: list[str]) -> int:
    names = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    if unknown := set(wanted) - set(names):
        sys.exit(f"There is no benchmark '{unknown.pop()}'; choose from {', '.join(names)}.")
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYGAME_HIDE_SUPPORT_PROMPT": "1"}
    failed = 0
    for name in wanted or names:
        print(f"\n## {name}\n", flush=True)
        failed |= subprocess.call([sys.executable, "-m", f"benchmarks.bench_{name}"], env=environment)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
