"""Small files in every format, written here from one known motion."""

import struct
from functools import cache

import numpy as np
from scipy.spatial.transform import Rotation

from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import angle_values, pose
from precompute.io.formats.motion_files import ReadOptions, read_motion, write_motion
from solver.body import rotations as rot
from solver.body.motion import Motion

# For the left side: the joint that carries the marker, and where it sits in the T-pose, metres.
PLUG_IN_GAIT = {
    "ASI": ("UpLeg", "Hips", (0.035, 0.085, 0.055)),
    "PSI": ("UpLeg", "Hips", (-0.04, 0.085, -0.13)),
    "THI": ("UpLeg", "UpLeg", (0.08, -0.25, 0.02)),
    "KNE": ("Leg", "UpLeg", (0.05, 0, 0)),
    "TIB": ("Leg", "Leg", (0.06, -0.2, 0.02)),
    "ANK": ("Foot", "Leg", (0.04, 0, 0)),
    "HEE": ("Foot", "Foot", (0, -0.04, -0.06)),
    "TOE": ("Foot", "Foot", (0, -0.04, 0.14)),
    "SHO": ("Arm", "Shoulder", (0, 0.045, 0)),
    "ELB": ("ForeArm", "Arm", (0, 0.01, 0)),
    "WRA": ("Hand", "ForeArm", (0, 0, 0.03)),
    "WRB": ("Hand", "ForeArm", (0, 0, -0.03)),
}


@cache
def squat(frames=12):
    """The bundled athlete squats while turning and travelling."""
    body, depth = bundled_body(), np.sin(np.linspace(0, np.pi, frames))[:, None] ** 2
    high = angle_values({"knee": 5, "elbow": 25, "arm_out": 15})
    low = angle_values({"hip": 70, "knee": 80, "ankle": -25, "lean": 15, "arm": 60, "elbow": 70, "turn": 30})
    rotations = pose(body, high + depth * (low - high))
    roots = np.linspace([0, 0, 0], [0.1, 0, 0.3], frames)
    lowest = Motion(body.skeleton, 60.0, roots, rotations).world()[0][..., 1].min(1)
    roots[:, 1] = 0.02 - lowest
    return Motion(body.skeleton, 60.0, roots, rotations)


def markers_on(motion):
    """Plug-in Gait markers by name, each (frames, 3)."""
    (at, world), index, markers = motion.world(), motion.skeleton.index, {}
    for side, mirror in (("Left", [1, 1, 1]), ("Right", [-1, 1, 1])):
        for name, (joint, carrier, place) in PLUG_IN_GAIT.items():
            turn = world[:, index(carrier if carrier == "Hips" else side + carrier)]
            markers[side[0] + name] = at[:, index(side + joint)] + rot.rotate(
                turn, np.multiply(place, mirror)
            )
    return markers


def trc_text(markers, table=""):
    """Millimetres at 60 fps; NaN becomes a blank cell."""
    points = 1000 * np.hstack(list(markers.values()))
    lines = [
        "PathFileType\t4\t(X/Y/Z)\tsample.trc",
        "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\tOrigDataRate\tOrigDataStartFrame\tOrigNumFrames",
        f"60.0\t60.0\t{len(points)}\t{len(markers)}\tmm\t60.0\t1\t{len(points)}",
        table + "Frame#\tTime\t" + "\t\t\t".join(markers),
        "\t\t" + "\t".join(f"{axis}{k + 1}" for k in range(len(markers)) for axis in "XYZ"),
        "",
        *(f"{k + 1}\t{k / 60:.5f}\t" + _cells(row).replace("nan", "") for k, row in enumerate(points)),
    ]
    return "\n".join(lines) + "\n"


def c3d_bytes(markers, processor="intel", scale=-1.0, analog=0, **changed):
    """Millimetres at 60 fps, as floats if `scale` is negative. `changed`: parameters of POINT."""
    order = ">" if processor == "mips" else "<"

    def packed(values, dtype):
        if dtype == "f4" and processor == "dec":  # its exponent is two higher, and its halves are swapped
            return np.ravel(4 * np.asarray(values, "<f4")).view("<u2").reshape(-1, 2)[:, ::-1].tobytes()
        return np.asarray(values).astype(order + dtype).tobytes()

    def record(name, group, body):
        return (
            struct.pack("bb", len(name), group) + name.encode() + packed(len(body) + 3, "i2") + body + b"\0"
        )

    def parameter(value):
        if isinstance(value, list):
            return bytes([255, 2, 8, len(value)]) + b"".join(text.encode().ljust(8) for text in value)
        return b"\4\0" + packed(value, "f4") if isinstance(value, float) else b"\2\0" + packed(value, "u2")

    points = 1000 * np.stack(list(markers.values()), axis=1)
    frames = min(len(points), 0xFFFF)
    values = {"USED": len(markers), "FRAMES": frames, "SCALE": scale, "RATE": 60.0, "UNITS": ["mm"]}
    values |= {"LABELS": list(markers), **changed}
    section = bytes([1, 80, 2, {"intel": 84, "dec": 85, "mips": 86}[processor]]) + record("POINT", -1, b"")
    section += b"".join(
        record(key, 1, parameter(value)) for key, value in values.items() if value is not None
    )
    header = bytes([2, 80]) + packed([len(markers), analog, 1, frames, 0], "u2") + packed(scale, "f4")
    header += packed([4, bool(analog)], "u2") + packed(60, "f4")
    stored = np.nan_to_num(points if scale < 0 else np.round(points / scale))
    rows = np.dstack([stored, -1 * np.isnan(points[..., :1])]).reshape(len(points), -1)
    data = packed(np.pad(rows, ((0, 0), (0, analog)), constant_values=9), "f4" if scale < 0 else "i2")
    return header.ljust(512, b"\0") + section.ljust(1024, b"\0") + data + bytes(-len(data) % 512)


def _cells(values):
    return "\t".join(f"{value:.5f}" for value in values)


def _degrees(rotations, order):
    """Angles about X, Y and Z of the product in `order`."""
    return rotations.as_euler(order, degrees=True)[..., [order.index(axis) for axis in "XYZ"]]


def _own_axes(count):
    """A different, arbitrary frame for each joint."""
    return Rotation.from_rotvec(np.random.default_rng(3).uniform(-0.7, 0.7, (count, 3)))


def htr_text(motion, order="ZYX"):
    skeleton, frames = motion.skeleton, _own_axes(len(motion.skeleton))
    joints = [joint for joint in range(len(skeleton)) if not skeleton.end_sites[joint]]
    lines = ["[Header]", "FileType htr", f"NumFrames {len(motion)}", "DataFrameRate 60"]
    lines += [f"EulerRotationOrder {order}", "CalibrationUnits mm", "[SegmentNames&Hierarchy]"]
    names = [*skeleton.names, "GLOBAL"]
    lines += [f"{names[joint]}\t{names[skeleton.parents[joint]]}" for joint in reversed(joints)]
    bases, data = ["[BasePosition]"], []
    for joint in joints:
        above = frames[skeleton.parents[joint]].inv() if joint else Rotation.identity()
        base = [*1000 * above.apply(skeleton.offsets[joint]), *_degrees(above * frames[joint], order), 80]
        bases.append(f"{names[joint]}\t{_cells(base)}")
        turns = frames[joint].inv() * Rotation.from_quat(motion.rotations[:, joint]) * frames[joint]
        moves = 1000 * (motion.root_positions - skeleton.offsets[0]) * (joint == 0)
        rows = np.c_[moves, _degrees(turns, order), np.ones(len(motion))]
        data += [f"[{names[joint]}]", *(f"{k + 1}\t{_cells(row)}" for k, row in enumerate(rows))]
    return "\n".join([*lines, *bases, *data, "[EndOfFile]"]) + "\n"


def acclaim_texts(motion):
    """ASF and AMC in inches. A bone without freedoms leads from a fork to each of its children."""
    skeleton, frames = motion.skeleton, _own_axes(len(motion.skeleton))
    names, bones, links = ["root", *skeleton.names[1:]], [], []
    rows = {
        "root": np.c_[
            motion.root_positions / 0.0254, _degrees(Rotation.from_quat(motion.rotations[:, 0]), "ZYX")
        ]
    }

    def add_bone(name, parent, span, more=""):
        direction, length = _cells(rot.unit(span)), np.linalg.norm(span) / 0.0254
        bones.append(f"begin\nname {name}\ndirection {direction}\nlength {length:.5f}\n{more}end")
        links.append(f"{parent} {name}")

    for joint in np.flatnonzero(~skeleton.end_sites)[1:]:
        parent, below = names[skeleton.parents[joint]], skeleton.children(joint)
        if len(skeleton.children(skeleton.parents[joint])) > 1:
            add_bone(f"to{names[joint]}", parent, skeleton.offsets[joint])
            parent = f"to{names[joint]}"
        freedoms = f"axis {_cells(_degrees(frames[joint], 'ZYX'))} XYZ\ndof rx ry rz\n"
        add_bone(names[joint], parent, skeleton.offsets[below[0]] * (len(below) == 1), freedoms)
        turns = frames[joint].inv() * Rotation.from_quat(motion.rotations[:, joint]) * frames[joint]
        rows[names[joint]] = _degrees(turns, "ZYX")
    asf = [
        ":units",
        "length 1",
        "angle deg",
        ":root",
        "order TX TY TZ RX RY RZ",
        "axis XYZ",
        "position 0 0 0",
    ]
    asf += [":bonedata", *bones, ":hierarchy", "begin", *links, "end"]
    amc = [":FULLY-SPECIFIED", ":SAMPLES-PER-SECOND 60", ":DEGREES"]
    for frame in range(len(motion)):
        amc += [str(frame + 1), *(f"{name} {_cells(values[frame])}" for name, values in rows.items())]
    return "\n".join(asf) + "\n", "\n".join(amc) + "\n"


def write_sample(folder, extension):
    """The squat in one format; for `.asf`, the path is that of the skeleton beside `take.amc`."""
    path, motion = folder / f"take{extension}", squat()
    if extension == ".bvh":
        write_motion(path, motion)
    elif extension in (".amc", ".asf"):
        for suffix, text in zip((".asf", ".amc"), acclaim_texts(motion), strict=True):
            path.with_suffix(suffix).write_text(text)
    else:
        path.write_text(htr_text(motion) if extension == ".htr" else trc_text(markers_on(motion)))
    return path


def clip_path(path):
    return path.with_suffix(".amc") if path.suffix == ".asf" else path


def positions(path, **options):
    return read_motion(clip_path(path), ReadOptions(**options)).world()[0]
