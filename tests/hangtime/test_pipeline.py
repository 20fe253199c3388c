"""A BVH result drops back into the pipeline that its source came from."""

import os
import subprocess
import sys

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_motion
from tests.support import hangtime


@pytest.fixture(params=["CHANNELS 0", "CHANNELS 3 Zrotation Xrotation Yrotation"])
def under_a_fixed_root(request, tmp_path):
    path = tmp_path / "rooted.bvh"
    assert hangtime("convert", "hop", path).status == 0
    hierarchy, table = path.read_text().split("MOTION\n")
    hierarchy = hierarchy.replace("ROOT Hips", f"ROOT Floor\n{{\nOFFSET 0 0 0\n{request.param}\nJOINT Hips")
    count, rate, *rows = table.splitlines()
    rows = ["0 " * request.param.count("rotation") + row for row in rows]
    path.write_text("\n".join([hierarchy + "}", "MOTION", count, rate, *rows]))
    return path


@pytest.mark.parametrize("command", [("edit",), ("keyframes", "--tolerance", 2)])
def test_a_fixed_root_stays_fixed_and_no_joint_gains_a_channel(under_a_fixed_root, command, tmp_path):
    done = hangtime(*command, under_a_fixed_root, "-o", tmp_path / "out.bvh")
    assert done.status == 0, done.err
    source, result = read_motion(under_a_fixed_root), read_motion(tmp_path / "out.bvh")
    assert result.skeleton.style == source.skeleton.style
    assert not result.root_positions.any()
    np.testing.assert_allclose(result.world()[0][[0, -1], 1], source.world()[0][[0, -1], 1], atol=0.05)


def test_a_flat_report_with_no_writable_home_is_drawn_in_silence(tmp_path):
    (home := tmp_path / "not a folder").touch()
    code = (
        "from pathlib import Path; from precompute.commands.reports.figure import report\n"
        "with report(Path('flat.png'), 'Flat') as figure: figure.subplots().set_ylim(1, 1)"
    )
    environment = os.environ | {"MPLCONFIGDIR": str(home / "matplotlib")}
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
