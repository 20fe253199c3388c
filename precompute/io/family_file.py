"""The family file, whose arrays docs/api.md lists."""

from pathlib import Path

import numpy as np

from precompute.io.bundled import own_or_bundled
from precompute.io.formats.archive import Archive, Entries
from precompute.io.output import replacing
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.humanoid import Arm, Humanoid, Leg
from solver.body.mass import MassModel
from solver.body.skeleton import Skeleton
from solver.body.trajectory import Trajectory
from solver.control.family.family import Axis, Chain, MotionFamily, SampleGrid
from solver.control.family.validation import check_family

_FAMILY = Archive("hangtime_family", 1, "family file", "precompute", bulky=True)


def save_family(path: Path, family: MotionFamily) -> None:
    if path.suffix.lower() != ".npz":
        raise InputError(f"Cannot write a family to {path}; give a name that ends in .npz.")
    packed = pack_family(family)
    with replacing(path) as temporary:
        temporary.write_bytes(packed)


def pack_family(family: MotionFamily) -> bytes:
    check_family(family)
    body, grids = family.body, {"grid": family.grid, **(family.chain._asdict() if family.chain else {})}
    header = {
        "fps": family.fps,
        "humanoid": body.humanoid._asdict(),
        "grids": {name: {"axes": grid.axes, "orbits": grid.orbits} for name, grid in grids.items()},
    }
    arrays = {"t_pose": body.t_pose, **body.mass._asdict()}
    for name, grid in grids.items():
        # Column order puts like numbers side by side, which packs them smaller and sooner.
        samples = grid.samples._replace(rotations=np.asfortranarray(grid.samples.rotations, np.float32))
        arrays |= {f"{name}.{field}": np.asfortranarray(array) for field, array in samples._asdict().items()}
    return _FAMILY.pack(body.skeleton, header, arrays)


def unpack_family(data: bytes, path: Path) -> MotionFamily:
    return _FAMILY.unpack(data, path, _family)


def load_family(path: Path) -> MotionFamily:
    return _FAMILY.load(path, _family)


def resolve_family(path: Path) -> Path:
    return own_or_bundled(path, "families", ".npz")


def is_family_file(path: Path) -> bool:
    """Tells a family from any other file, a keyframe `.npz` among them."""
    return _FAMILY.is_kind_of(path)


def _family(skeleton: Skeleton, header: Entries, arrays: Entries) -> MotionFamily:
    body = stored_body(skeleton, header, arrays)
    chained = "hops" in header["grids"]
    chain = Chain(*(_grid(header, arrays, name) for name in Chain._fields)) if chained else None
    family = MotionFamily(body, float(header["fps"]), _grid(header, arrays, "grid"), chain)
    check_family(family)
    return family


def stored_body(skeleton: Skeleton, header: Entries, arrays: Entries) -> Body:
    mass = MassModel(*(arrays[name] for name in MassModel._fields))
    return Body(skeleton, _humanoid(header["humanoid"]), arrays["t_pose"], mass)


def _humanoid(parts: Entries) -> Humanoid:
    (left_leg, right_leg), (left_arm, right_arm) = parts["legs"], parts["arms"]
    legs, arms = (Leg(*left_leg), Leg(*right_leg)), (Arm(*left_arm), Arm(*right_arm))
    return Humanoid(parts["hips"], tuple(parts["spine"]), parts["neck"], parts["head"], legs, arms)


def _grid(header: Entries, arrays: Entries, name: str) -> SampleGrid:
    entry = header["grids"][name]
    return SampleGrid(
        tuple(Axis(str(label), str(unit), np.array(values, float)) for label, unit, values in entry["axes"]),
        Trajectory(*(np.ascontiguousarray(arrays[f"{name}.{field}"]) for field in Trajectory._fields)),
        tuple((int(stage), int(pivot)) for stage, pivot in entry["orbits"]),
    )
