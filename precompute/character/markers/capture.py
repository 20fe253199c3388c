"""From what a marker file holds to a motion."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from precompute.character.markers.body_fit import fit_body
from precompute.character.markers.centres import missing_places
from precompute.character.markers.gaps import fill_gaps
from precompute.character.markers.landmarks import Landmarks
from precompute.character.markers.points import Markers
from precompute.character.markers.tree_fit import fit_tree
from precompute.character.rig.calibration import nearest_axis
from precompute.io.formats.axes import UP_AXES, to_file, world_from_file
from precompute.io.formats.limits import check_size
from precompute.io.formats.markers.marker_table import read_parents
from precompute.io.formats.reading import MarkerReading, Reading, ReadOptions
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.skeleton import FileStyle


def fit_markers(
    path: Path, raw: MarkerReading, options: ReadOptions, given: Mapping[str, str]
) -> tuple[Reading, Markers, str]:
    """The motion and the filled markers, in the file's units and axes, and why no body fits if none does."""
    check_size(path, *raw.markers.points.shape[:2])
    markers, notes = _filled(path, raw.markers)
    if table := (options.skeleton or raw.table):
        markers = markers._replace(parents=read_parents(table, markers.names, strict=table != path))
    marks = Landmarks(markers, given)
    missing, notes = missing_places(marks), raw.notes + notes
    up = options.up or (_floor_axis(markers.points, raw.up) if missing else _body_axis(marks))
    if markers.parents is not None:
        return (
            Reading(fit_tree(markers), (*notes, "Built the skeleton from the table."), raw.unit),
            markers,
            "",
        )
    if not options.up:
        notes += (f"Assumed that {up.upper()} is up; --up overrides it.",)
    if missing:
        lacking = ", ".join(missing[:3]) + (f" or {len(missing) - 3} other places" if missing[3:] else "")
        why = (
            f"{path}: No marker is known for the {lacking}, so no human skeleton can be fitted; name the "
            "markers in a mapping file with --rig, or give their child and parent table with --skeleton."
        )
        return Reading(fit_tree(markers), notes, raw.unit, up), markers, why
    upright = Landmarks(markers._replace(points=markers.points @ world_from_file(up).T), given)
    motion = fit_body(upright, markers.fps)
    motion = to_file(replace(motion, skeleton=replace(motion.skeleton, style=FileStyle(1.0, up))))
    return Reading(motion, (*notes, "Fitted a skeleton to the markers."), raw.unit, up), markers, ""


def _filled(path: Path, markers: Markers) -> tuple[Markers, tuple[str, ...]]:
    at_origin = ~markers.points.any(2)  # how many exporters write a hidden marker
    hidden = np.asarray(~np.isfinite(markers.points).all(2) | (at_origin & ~at_origin.all(0)))
    seen = np.asarray(~hidden.all(0))
    if not seen.any():
        raise InputError(f"{path} has no visible marker in any frame; export it with its markers.")
    notes = []
    if not seen.all():
        notes.append(f"Left out {(~seen).sum()} markers that are never visible.")
    if (gaps := hidden[:, seen]).any():
        notes.append(f"Filled gaps in {gaps.any(0).sum()} markers, {gaps.mean():.1%} of all points.")
    points = fill_gaps(np.where(hidden[..., None], np.nan, markers.points)[:, seen], markers.fps)
    names = tuple(name for name, kept in zip(markers.names, seen, strict=True) if kept)
    return Markers(names, points, markers.fps), tuple(notes)


def _body_axis(marks: Landmarks) -> str:
    shoulders = marks.cluster(
        "left_shoulder", "right_shoulder", "left_shoulder_centre", "right_shoulder_centre"
    )
    return nearest_axis(shoulders.mean((0, 1)) - marks.cluster("left_toe", "right_toe").mean((0, 1)))


def _floor_axis(points: Floats, declared: str | None) -> str:
    """Y or Z: the one along which the lowest marker stays nearer to zero."""
    return declared or min("yz", key=lambda axis: np.abs((points @ UP_AXES[axis]).min(1)).mean())
