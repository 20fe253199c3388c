"""Formulas give the same results whether or not numba lets their compilation stop early."""

import numba
import numpy as np
import pytest
from numba.core.compiler import Compiler

from solver.body import unfinished
from solver.body.compiled import formula


def test_the_installed_numba_takes_the_short_way():
    assert unfinished.formula_compiler() is not Compiler


@pytest.mark.parametrize("is_familiar", [True, False])
def test_nested_formulas_work_with_and_without_numbas_private_names(monkeypatch, is_familiar):
    if not is_familiar:
        monkeypatch.setattr(unfinished, "_BORROWED", (*unfinished._BORROWED, "_gone_in_a_later_release"))
        assert unfinished.formula_compiler() is Compiler

    @formula
    def square(x):
        return x * x

    @formula
    def norm(x, y):
        return np.sqrt(square(x) + square(y))

    assert numba.njit(lambda x: norm(x, 4.0))(3.0) == norm(3.0, 4.0) == 5
