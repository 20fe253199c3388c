import json
import os
import subprocess
import sys
from types import SimpleNamespace

from solver.body.kernel_cache import load_quickly
from tests.support import ROOT, hangtime

# One kernel that the run before may have cached, and then one that needs the compiler.
PROGRAM = """
import json, sys
import numba, numpy as np
from solver.body import splines

knots = np.repeat([0.0, 1.0], 4)
value = splines.basis_matrix(knots, np.array([0.5]))[0] @ np.arange(4.0)
woken = "numba.np.linalg" in sys.modules
fresh = numba.njit(lambda x: np.sort(x).cumsum()[1])(np.array([5.0, 1.0, 2.0]))
print(json.dumps([value, len(splines._fill_basis.stats.cache_hits), woken, fresh]))
"""


def run(*words, **environment):
    command, environment = [sys.executable, *map(str, words)], os.environ | environment
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, check=True)


def test_a_cached_kernel_loads_without_the_compiler_which_still_works_afterwards(tmp_path):
    first, second = (json.loads(run("-c", PROGRAM, HANGTIME_CACHE=str(tmp_path)).stdout) for _ in range(2))
    assert first == [1.5, 0, True, 3.0]
    assert second == [1.5, 1, False, 3.0]


def test_a_solve_with_cached_kernels_imports_no_linear_algebra_from_scipy(tmp_path):
    assert hangtime("convert", "hop", tmp_path / "hop.bvh").status == 0
    command = "precompute", tmp_path / "hop.bvh", "--family", "line", "-o", tmp_path / "line.npz"
    assert hangtime(*command).status == 0
    imports = run("-X", "importtime", "-m", "hangtime", *command).stderr
    assert "solver.spacetime.sqp" in imports and "scipy.linalg" not in imports


def test_an_unfamiliar_cache_is_left_alone():
    dispatcher = SimpleNamespace(_cache=SimpleNamespace())
    load_quickly(dispatcher)
    load_quickly(object())
    assert type(dispatcher._cache) is SimpleNamespace
