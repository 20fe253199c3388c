import json
import os
import subprocess
import sys

import pytest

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


DAMAGE = {
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "partly zeroed": lambda data: data[:2048] + bytes(1024) + data[3072:],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_kernel_is_compiled_and_cached_again(damage, tmp_path):
    (tmp_path / "sums.py").write_text(SUMS.format(fields="first second"))
    assert difference(tmp_path) == (3, 0, "")
    (entry,) = (tmp_path / "cache" / "kernels").iterdir()
    entry.write_bytes(DAMAGE[damage](entry.read_bytes()))
    assert difference(tmp_path) == (3, 0, "")
    assert difference(tmp_path) == (3, 1, "")


SUMS = """
from collections import namedtuple
Pair = namedtuple("Pair", "{fields}")
"""
KERNEL = """
import sums
from solver.body.compiled import kernel

@kernel
def difference(pair):
    return pair.first - pair.second

print(difference(sums.Pair(first=5, second=2)), len(difference.stats.cache_hits))
"""


def difference(folder):
    """The kernel's result, whether it came from the cache, and what was said."""
    (folder / "program.py").write_text(KERNEL)
    done = run("-B", folder / "program.py", HANGTIME_CACHE=str(folder / "cache"), PYTHONPATH=str(ROOT))
    return (*map(int, done.stdout.split()), done.stderr)


def test_reordering_an_arguments_fields_leaves_no_stale_code(tmp_path):
    for fields in ("first second", "second first"):
        (tmp_path / "sums.py").write_text(SUMS.format(fields=fields))
        assert difference(tmp_path) == (3, 0, "")


def test_kernels_run_without_a_cache_and_say_so(tmp_path):
    (tmp_path / "sums.py").write_text(SUMS.format(fields="first second"))
    (tmp_path / "cache").write_text("a file where the folder should be")
    result, hits, said = difference(tmp_path)
    assert (result, hits) == (3, 0)
    assert said.count("\n") == 1 and str(tmp_path / "cache") in said
