"""One process uses the formulas that another has compiled."""

import subprocess
import sys

from tests.support import ROOT

PROGRAM = """
import pathlib, sys
import numba, numpy as np
from solver.body import algebra
from solver.body.compiler import sharing

assert sharing.share_formulas(pathlib.Path(sys.argv[1]))
if sys.argv[2] == "helper":
    sharing.compile_formula(algebra.unit, (numba.typeof((0.0, 0.0, 0.0)),))
else:
    sharing._store = None  # nothing is left to compile
    print(*numba.njit(_nrt=False)(lambda x: algebra.unit((x, 4.0, 0.0)))(3.0))
"""


def test_a_kernel_is_built_from_the_formulas_of_another_process(tmp_path):
    for part in ("helper", "main"):
        command = [sys.executable, "-c", PROGRAM, tmp_path, part]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
    assert [round(float(word), 9) for word in done.stdout.split()] == [0.6, 0.8, 0]
