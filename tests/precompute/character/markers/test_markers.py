import numpy as np
import pytest

from precompute.character.markers.gaps import fill_gaps
from precompute.io.formats.motion_files import ReadOptions, read_capture
from precompute.jumps.clip import load_clip
from solver.body import rotations as rot
from solver.body.errors import InputError
from tests.precompute.io.formats.samples import markers_on, positions, squat, trc_text
from tests.support import hangtime

LIMBS = [
    side + part for side in ("Left", "Right") for part in ("UpLeg", "Leg", "Foot", "Arm", "ForeArm", "Hand")
]


def saved(folder, markers, table=""):
    (path := folder / "take.trc").write_text(trc_text(markers, table))
    return path


def joints_of(motion, names=LIMBS):
    return motion.world()[0][:, [motion.skeleton.index(name) for name in names]]


def worst_error(path, truth, **options):
    fitted = read_capture(path, ReadOptions(**options)).motion
    return np.linalg.norm(joints_of(fitted) - joints_of(truth), axis=2).max()


def test_plug_in_gait_markers_give_the_joints_beneath_them(tmp_path):
    assert worst_error(saved(tmp_path, markers_on(squat())), squat()) < 0.025


@pytest.mark.parametrize("name", ["SACR", "VSAC", "V.Sacral"])
def test_one_marker_on_the_sacrum_serves_for_the_two_behind(tmp_path, name):
    markers = markers_on(squat())
    markers[name] = (markers.pop("LPSI") + markers.pop("RPSI")) / 2
    assert worst_error(saved(tmp_path, markers), squat()) < 0.025


def test_keypoints_are_taken_as_joint_centres(tmp_path):
    parts = {"Hip": "UpLeg", "Knee": "Leg", "Ankle": "Foot", "BigToe": "ToeBase"}
    parts |= {"Shoulder": "Arm", "Elbow": "ForeArm", "Wrist": "Hand"}
    markers = {
        s[0] + k: joints_of(squat(), [s + j])[:, 0] for s in ("Left", "Right") for k, j in parts.items()
    }
    assert worst_error(saved(tmp_path, markers), squat()) < 0.015


def test_knees_and_ankles_without_markers_are_found_from_clusters(tmp_path):
    motion = squat(30)
    (at, world), markers = motion.world(), markers_on(motion)
    for side in ("Left", "Right"):
        del markers[side[0] + "KNE"], markers[side[0] + "ANK"]
        for name, joint in (("TH", "UpLeg"), ("TB", "Leg")):
            for k, place in enumerate([(0.07, -0.15, 0), (0, -0.3, 0.07), (-0.03, -0.2, -0.06)]):
                bone = motion.skeleton.index(side + joint)
                markers[f"{side[0]}{name}{k + 1}"] = at[:, bone] + rot.rotate(world[:, bone], place)
    assert worst_error(saved(tmp_path, markers), motion) < 0.03


def test_z_up_markers_are_stood_upright(tmp_path):
    markers = {name: path[:, [0, 2, 1]] * [1, -1, 1] for name, path in markers_on(squat()).items()}
    assert worst_error(saved(tmp_path, markers), squat()) < 0.025


@pytest.mark.parametrize("hidden", [np.nan, 0.0])
def test_hidden_markers_are_filled_without_shifting_columns(tmp_path, hidden):
    markers = markers_on(squat(40))
    truth = np.stack(list(markers.values()), axis=1)
    markers["LASI"][8:30] = markers["RWRB"][20:22] = markers["RPSI"][:5] = hidden
    capture = read_capture(saved(tmp_path, markers))
    assert np.abs(capture.markers.points - truth).max() < 0.015
    assert "Filled gaps in 3 markers" in capture.notes[0]


def test_a_gap_in_a_rigid_cluster_is_filled_exactly_even_through_a_turn():
    turns = rot.exp(np.linspace(0, 5, 50)[:, None, None] * [0.6, 0.8, 0])
    truth = rot.rotate(turns, np.random.default_rng(0).normal(size=(5, 3)))
    points = truth.copy()
    points[5:45, 0] = points[40:, 1] = np.nan
    np.testing.assert_allclose(fill_gaps(points, 100), truth, atol=1e-9)


@pytest.mark.parametrize("separator", [",", ";"])
def test_a_spreadsheet_s_separators_keep_blank_cells_in_place(tmp_path, separator):
    markers = markers_on(squat())
    markers["LKNE"][5] = np.nan
    clean = positions(path := saved(tmp_path, markers))
    path.write_text(path.read_text().replace("\t", separator))
    np.testing.assert_allclose(positions(path), clean)


def test_rows_that_the_exporter_skipped_keep_the_timing(tmp_path):
    path = saved(tmp_path, markers_on(squat(40)))
    clean, lines = positions(path), path.read_text().split("\n")
    path.write_text("\n".join(lines[:20] + lines[22:]))
    np.testing.assert_allclose(positions(path), clean, atol=0.005)


def unknown_markers():
    return {f"M{k}": path for k, path in enumerate(markers_on(squat()).values())}


def test_an_unknown_set_keeps_its_points_and_says_why_it_is_no_body(tmp_path):
    path = saved(tmp_path, markers := unknown_markers())
    points = joints_of(read_capture(path).motion, markers)
    np.testing.assert_allclose(points, np.stack(list(markers.values()), axis=1), atol=1e-7)
    assert hangtime("inspect", path, "--json").json["frames"] == 12
    with pytest.raises(InputError, match=r"No marker is known for the left hip.*--rig"):
        load_clip(path)


def test_a_mapping_file_names_unknown_markers(tmp_path):
    places = ["asis", "psis", "thigh", "knee", "shank", "ankle", "heel", "toe", "shoulder", "elbow", "wrist"]
    rows = [
        f"{s}_{place} = 'm{12 * i + k}'"
        for i, s in enumerate(("left", "right"))
        for k, place in enumerate(places)
    ]
    (rig := tmp_path / "rig.toml").write_text("\n".join(["[markers]", *rows]))
    assert worst_error(saved(tmp_path, unknown_markers()), squat(), rig=rig) < 0.05


@pytest.mark.parametrize("where", ["in the header", "at the top", "in its own file"])
def test_a_child_and_parent_table_makes_a_humanoid_of_the_points(tmp_path, where):
    motion = squat()
    names = [*motion.skeleton.names, "Global"]
    table = "".join(f"{names[k]} {names[parent]}\n" for k, parent in enumerate(motion.skeleton.parents))
    markers = dict(reversed(list(zip(names, motion.world()[0].swapaxes(0, 1), strict=False))))
    path, options = saved(tmp_path, markers, table * (where == "in the header")), ReadOptions()
    if where == "at the top":
        path.write_text(table + path.read_text())
    elif where == "in its own file":
        (tmp_path / "tree.txt").write_text("#CHILD PARENT\n" + table)
        options = ReadOptions(skeleton=tmp_path / "tree.txt")
    np.testing.assert_allclose(joints_of(read_capture(path, options).motion), joints_of(motion), atol=1e-7)
    clip = load_clip(path, None, options)
    assert clip.motion.skeleton.names[clip.body.humanoid.legs[0].knee] == "LeftLeg"
    np.testing.assert_allclose(joints_of(clip.motion), joints_of(motion), atol=0.003)


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        ("M0 Global\nM1 M99", "line 2: There is no marker 'M99'"),
        ("M0 M1\nM1 M0", "in a loop"),
        ("M0", "line 1"),
    ],
)
def test_a_bad_table_is_explained(tmp_path, table, reason):
    (tree := tmp_path / "tree.txt").write_text(table)
    with pytest.raises(InputError, match=reason):
        read_capture(saved(tmp_path, unknown_markers()), ReadOptions(skeleton=tree))


def test_c3d_with_a_hidden_marker_and_cut_short(tmp_path):
    markers, file = markers_on(squat(40)), pytest.importorskip("ezc3d").c3d()
    markers["LASI"][10:20] = np.nan
    for key, value in {"RATE": [60], "UNITS": ["mm"], "LABELS": [f"Zoë:{name}" for name in markers]}.items():
        file["parameters"]["POINT"][key]["value"] = value
    file["data"]["points"] = 1000 * np.stack(list(markers.values()), axis=1).T
    file.write(str(path := tmp_path / "take.c3d"))
    assert worst_error(path, squat(40)) < 0.025
    path.write_bytes(path.read_bytes()[:8000])
    with pytest.raises(InputError, match="cut short"):
        read_capture(path)
