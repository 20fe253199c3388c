"""What numba is made to remember changes nothing in the code that it writes."""

import re
from types import SimpleNamespace

import numba
import numpy as np
import pytest
from numba.core import ir
from numba.core.base import BaseContext
from numba.core.types import Function

from solver.body.compiler.memos import remember_answers
from solver.control.exact.rewriting import compile_unoptimised


@pytest.fixture
def undone_afterwards(monkeypatch):
    for owner, name in (
        (Function, "get_call_type"),
        (BaseContext, "get_abi_sizeof"),
        (ir.Assign, "list_vars"),
    ):
        monkeypatch.setattr(owner, name, getattr(owner, name))


def operations():
    """Of a new copy of one function, in no order."""

    def mixed(rows, count):
        total = 0j
        for row in range(count):
            total += complex(rows[row][0], max(rows[row, 1], count / 2)) ** 2
        return total

    compiled = compile_unoptimised(mixed, (numba.typeof(np.eye(2)), numba.int64))
    return sorted(re.findall(r"^  (?:%\S+ = )?(\w+)", "".join(compiled.library.texts), re.M))


def test_the_code_is_the_same(undone_afterwards):
    usual = operations()
    remember_answers()
    assert operations() == operations() == usual


def test_without_numbas_private_name_every_question_is_asked(undone_afterwards):
    Function.get_call_type = lambda *_: "asked"
    remember_answers()
    assert Function.get_call_type(SimpleNamespace(), None, (), {}) == "asked"
