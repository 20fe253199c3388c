"""Run as a script: reads the C3D file that it is given with ezc3d, and writes an .npz to standard output.

A damaged file can crash ezc3d or make it claim all memory, so it gets a process of its own.
"""

import io
import sys
from pathlib import Path

import ezc3d
import numpy as np


def main(path: str) -> None:
    if sys.platform == "linux":
        import resource

        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        allowed = in_use + (256 << 20) + 100 * Path(path).stat().st_size
        resource.setrlimit(resource.RLIMIT_DATA, (allowed, resource.getrlimit(resource.RLIMIT_DATA)[1]))
    try:
        file = ezc3d.c3d(path)
    except OSError:  # many real exporters bend the parameter section's rules
        file = ezc3d.c3d(path, ignore_bad_formatting=True)

    def values(*keys: str) -> list[object]:
        return [value for key in keys for value in file["parameters"]["POINT"].get(key, {}).get("value", [])]

    result = io.BytesIO()
    np.savez(
        result,
        points=file["data"]["points"][:3].T,
        labels=np.array(values("LABELS", *(f"LABELS{k}" for k in range(2, 18))), str),
        outputs=np.array(values("ANGLES", "FORCES", "MOMENTS", "POWERS", "SCALARS"), str),
        rates=np.array([*values("RATE"), file["header"]["points"]["frame_rate"]], float),
        unit=np.array([*values("UNITS"), ""][0], str),
        up=np.array([*values("Y_SCREEN"), ""][0], str),
    )
    sys.stdout.buffer.write(result.getvalue())


if __name__ == "__main__":
    main(sys.argv[1])
