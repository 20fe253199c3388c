"""Joint loads: naming the joints, and writing their forces and torques as CSV."""

import csv
from pathlib import Path

import numpy as np

from precompute.io.output import replacing
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.humanoid import SIDES
from solver.flight.flight import Flight

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_HEADER = ("body", "time_s", "joint", *(f"force_{a}_N" for a in "xyz"), *(f"torque_{a}_Nm" for a in "xyz"))


def find_joint(body: Body, name: str) -> int:
    """By the skeleton's own name, or by one that fits any rig, such as `right_hip`."""
    common = {"root": 0, "neck": body.humanoid.neck}
    for side, leg, arm in zip(SIDES, body.humanoid.legs, body.humanoid.arms, strict=True):
        common |= {f"{side}_{part}": joint for part, joint in (leg._asdict() | arm._asdict()).items()}
    try:
        return body.skeleton.index(name)
    except InputError as error:
        if (joint := common.get(name.casefold().replace("-", "_"))) is None:
            raise InputError(f"{str(error).rstrip('.')}, or from {', '.join(common)}.") from None
        return joint


def write_loads(path: Path, flights: dict[str, Flight], fps: float) -> None:
    """One row for each named body, frame and joint that carries mass; world axes."""
    with replacing(path) as temporary, temporary.open("w", newline="", encoding="utf-8-sig") as file:
        writer = csv.writer(file)
        writer.writerow(_HEADER)
        for name, flight in flights.items():
            skeleton, times = flight.body.skeleton, flight.motion(fps).times
            joints = [j for j in range(len(skeleton)) if flight.body.mass.masses[skeleton.subtree(j)].any()]
            for time, loads in zip(
                times, np.concatenate(flight.loads(times), -1).round(4) + 0.0, strict=True
            ):
                writer.writerows(
                    (_text(name), f"{time:.4f}", _text(skeleton.names[j]), *loads[j].tolist()) for j in joints
                )


def _text(name: str) -> str:
    """A spreadsheet must not take a name for a formula."""
    return f"'{name}" if name.startswith(_FORMULA_STARTS) else name
