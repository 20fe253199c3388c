"""Formulas give the same results whether or not numba lets their compilation stop early."""

import numba
import numpy as np
import pytest
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import PassManager

from solver.body.compiled import formula, inline_formula
from solver.body.compiler import formulas, passes


def test_the_installed_numba_takes_the_short_way():
    assert formulas.formula_compiler() is not Compiler
    assert hasattr(PassManager, "_runPass")


@pytest.mark.parametrize("is_familiar", [True, False])
def test_nested_formulas_work_with_and_without_numbas_private_names(monkeypatch, is_familiar):
    if not is_familiar:
        monkeypatch.setattr(formulas, "_BORROWED", (*formulas._BORROWED, "_gone_in_a_later_release"))
        assert formulas.formula_compiler() is Compiler

    @inline_formula
    def square(x):
        return x * x

    @formula
    def norm(x, y):
        return np.sqrt(square(x) + square(y))

    assert numba.njit(lambda x: norm(x, 4.0) + square(x))(3.0) == 14


def test_the_lean_passes_work_inside_numbas_own_checks(monkeypatch):
    monkeypatch.delattr(passes._BarePasses, "_runPass")
    assert numba.njit(_nrt=False, pipeline_class=passes.LeanCompiler)(lambda x: x + 1)(1) == 2


def test_a_formula_that_allocates_nothing_may_still_hold_a_closure():
    @formula
    def both(x):
        def doubled(y):
            return 2 * y + x

        return doubled(1) + doubled(2)

    assert numba.njit(_nrt=False)(lambda x: both(x))(10) == 26
