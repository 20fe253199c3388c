import math

import numba
import numpy as np
import pytest
from numba.core.caching import NullCache

from solver.body.compiled import formula, lean_kernel
from solver.control.exact import kernel, maths
from solver.control.exact.kernel import exact_kernel
from solver.control.exact.rewriting import compile_unoptimised, linked_exactly

RANDOM = np.random.default_rng(0)
WIDE = RANDOM.normal(size=1000) * 10.0 ** RANDOM.uniform(-8, 2, 1000)
UNIT = np.r_[RANDOM.uniform(-1, 1, 1000), -1, 0, 1]
CASES = {
    "sin": [WIDE],
    "cos": [WIDE],
    "tan": [WIDE],
    "atan": [WIDE],
    "atan2": [np.r_[WIDE, 0, 0, 1, math.inf], np.r_[WIDE[::-1], -1, 0, 0, math.inf]],
    "asin": [UNIT],
    "acos": [UNIT],
    "exp": [np.r_[WIDE, -1e4, -math.inf, math.inf]],
    "expm1": [WIDE],
    "tanh": [np.r_[WIDE, 1e300]],
    "log": [np.r_[np.abs(WIDE), 1 + UNIT / 2, 5e-324, 1e308, math.inf]],
    "pow": [np.r_[1 + UNIT, -2, -2, 0], np.r_[UNIT[::-1] + 1, 3, 4, 0.5]],
    "hypot": [np.r_[WIDE, 1e308, 1e-310, 0], np.r_[WIDE[::-1], 1e308, 1e-310, 0]],
}


@pytest.mark.parametrize("name", maths.REPLACEMENTS)
def test_each_function_agrees_with_the_c_library(name):
    ours = maths.REPLACEMENTS[name]
    rows = np.transpose(CASES[name]).tolist()
    theirs = [getattr(math, name)(*row) for row in rows]
    np.testing.assert_allclose([ours(*row) for row in rows], theirs, rtol=4e-15 if name == "pow" else 9e-16)
    assert math.isnan(ours(*[math.nan] * len(rows[0])))


def test_an_angle_of_many_turns_keeps_its_accuracy():
    assert maths.sin(999_999.5) == pytest.approx(math.sin(999_999.5), abs=1e-15)


@formula
def mixture(a, b, functions):
    sin, atan2, exp, tanh = functions
    return (a * b + a) / 3.0 - a + sin + atan2 * exp + tanh


def mix(a, b, out):
    for k in range(len(a)):
        functions = np.sin(a[k]), math.atan2(a[k], b[k]), np.exp(-abs(b[k])), np.tanh(a[k])
        out[k] = mixture(a[k], b[k], functions)


def test_a_kernel_gives_the_bits_that_python_does_even_after_an_inexact_one_shared_its_formula():
    a = WIDE
    b = WIDE[::-1].copy()
    expected = [
        mixture(x, y, (maths.sin(x), maths.atan2(x, y), maths.exp(-abs(y)), maths.tanh(x)))
        for x, y in zip(a.tolist(), b.tolist(), strict=True)
    ]
    out = np.empty(len(a))
    lean_kernel(mix)(a, b, out)
    assert out.tolist() != expected
    exact_kernel(mix)(a, b, out)
    assert out.tolist() == expected


@exact_kernel
def inner(x):
    return np.sin(x)


@pytest.mark.parametrize("is_familiar", [True, False])
def test_kernels_nest_with_and_without_numbas_private_names(monkeypatch, is_familiar):
    def outer(x):
        return mixture(x, x, (inner(x), np.sin(0.5 * x), 0.0, 0.0))

    if not is_familiar:
        monkeypatch.setattr(kernel, "_is_familiar", lambda _: False)
    monkeypatch.setattr(kernel, "KernelCache", lambda *_: NullCache())
    compiled = exact_kernel(outer)
    assert compiled(7.3) == mixture(7.3, 7.3, (maths.sin(7.3), maths.sin(0.5 * 7.3), 0.0, 0.0))
    code = compiled.inspect_llvm(compiled.signatures[0])
    assert "llvm.sin" not in code and " reassoc " not in code


def test_an_exact_kernel_keeps_its_formulas_under_names_that_no_other_kernel_uses():
    compiled = compile_unoptimised(mixture, (numba.float64, numba.float64, numba.typeof((0.0,) * 4)))
    names = {function.name for function in linked_exactly([], [compiled.library]).functions}
    assert names and compiled.fndesc.mangled_name not in names
