"""The family file: a compressed `.npz` of plain arrays and one JSON header. docs/api.md lists them."""

import dataclasses
import json
import os
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from precompute.keyposes.bundled import ASSETS
from precompute.output import replacing
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.humanoid import Arm, Humanoid, Leg
from solver.body.mass import MassModel
from solver.body.skeleton import FileStyle, Skeleton
from solver.body.trajectory import Trajectory
from solver.control.family import Axis, Chain, MotionFamily, SampleGrid
from solver.control.validation import check_family

VERSION = 1
_HEADER = "hangtime_family"
_REMEDY = "make one with `hangtime precompute`"
DAMAGE = (ValueError, LookupError, TypeError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)


def save_family(path: Path, family: MotionFamily) -> None:
    if path.suffix.lower() != ".npz":
        raise InputError(f"Cannot write a family to {path}; give a name that ends in .npz.")
    check_family(family)
    body, skeleton = family.body, family.body.skeleton
    grids = {"grid": family.grid, **(family.chain._asdict() if family.chain else {})}
    header = {
        "version": VERSION,
        "fps": family.fps,
        "names": skeleton.names,
        "style": dataclasses.asdict(skeleton.style),
        "humanoid": body.humanoid._asdict(),
        "grids": {name: {"axes": grid.axes, "orbits": grid.orbits} for name, grid in grids.items()},
    }
    arrays: dict[str, Any] = {_HEADER: json.dumps(header, default=lambda array: array.tolist())}
    arrays |= {name: getattr(skeleton, name) for name in ("parents", "offsets", "end_sites")}
    arrays |= {"t_pose": body.t_pose, **body.mass._asdict()}
    for name, grid in grids.items():
        samples = grid.samples._replace(rotations=grid.samples.rotations.astype(np.float32))
        arrays |= {f"{name}.{field}": array for field, array in samples._asdict().items()}
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez_compressed(file, **arrays)


def resolve_family(path: Path) -> Path:
    """The bundled family for a bare name such as `hop`, unless the user has a file of that name."""
    names = {file.stem: file for file in (ASSETS / "families").glob("*.npz")}
    return path if os.path.isfile(path) else names.get(str(path), path)


def is_family_file(path: Path) -> bool:
    """Tells a family from any other file, a keyframe `.npz` among them."""
    try:
        with zipfile.ZipFile(path) as archive:
            return f"{_HEADER}.npy" in archive.namelist()
    except (OSError, *DAMAGE):
        return False


def _body(header: Mapping[str, Any], arrays: Mapping[str, Any]) -> Body:
    style, parts = header["style"], header["humanoid"]
    channels = tuple(map(tuple, style["channels"]))
    skeleton = Skeleton(
        tuple(map(str, header["names"])),
        **{name: arrays[name] for name in ("parents", "offsets", "end_sites")},
        style=FileStyle(**{**style, "channels": channels}),
    )
    (left_leg, right_leg), (left_arm, right_arm) = parts["legs"], parts["arms"]
    legs, arms = (Leg(*left_leg), Leg(*right_leg)), (Arm(*left_arm), Arm(*right_arm))
    humanoid = Humanoid(parts["hips"], tuple(parts["spine"]), parts["neck"], parts["head"], legs, arms)
    return Body(
        skeleton, humanoid, arrays["t_pose"], MassModel(*(arrays[name] for name in MassModel._fields))
    )


def _grid(header: Mapping[str, Any], arrays: Mapping[str, Any], name: str) -> SampleGrid:
    entry = header["grids"][name]
    return SampleGrid(
        tuple(Axis(str(label), str(unit), np.array(values, float)) for label, unit, values in entry["axes"]),
        Trajectory(*(arrays[f"{name}.{field}"] for field in Trajectory._fields)),
        tuple((int(stage), int(pivot)) for stage, pivot in entry["orbits"]),
    )


def _read(path: Path, arrays: Mapping[str, Any]) -> MotionFamily:
    header = json.loads(str(arrays[_HEADER]))
    if header["version"] > VERSION:
        raise InputError(
            f"{path} is a version {header['version']} family and this Hangtime reads up to version "
            f"{VERSION}; update Hangtime."
        )
    chained = "hops" in header["grids"]
    chain = Chain(*(_grid(header, arrays, name) for name in Chain._fields)) if chained else None
    family = MotionFamily(_body(header, arrays), float(header["fps"]), _grid(header, arrays, "grid"), chain)
    check_family(family)
    return family


def load_family(path: Path) -> MotionFamily:
    try:
        with path.open("rb") as file:
            if not is_family_file(path):
                raise InputError(f"{path} is not a family file, or is cut short; {_REMEDY}.")
            with np.load(file, allow_pickle=False) as arrays:
                return _read(path, arrays)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}; check the name.") from error
    except DAMAGE as error:
        raise InputError(f"{path} is a damaged family file ({error}); {_REMEDY}.") from error
