from collections.abc import Iterator

import numpy as np

from solver.spacetime.clip.seed import Seed
from solver.spacetime.edit import Edit, first_guess
from solver.spacetime.problem import Problem
from solver.spacetime.solution import solve_problem
from solver.spacetime.terms.terms import AT_MOST, Layout, Term, linear_term
from tests.jump_support import prepared
from tests.support import ROOT
from tests.test_docs import blocks


def test_the_documented_term_does_what_it_says():
    names = {kind.__name__: kind for kind in (Iterator, Seed, Layout, Term, linear_term)}
    names |= {"np": np, "AT_MOST": AT_MOST}
    exec(blocks(ROOT / "docs" / "method.md", "python")[0], names)

    class Shallow(Problem):
        def _linear_terms(self):
            return [*super()._linear_terms(), *names["shallow_crouch"](self.seed, self.layout)]

    guess, apexes = first_guess(prepared()[1], Edit(apexes={0: 0.4}))
    usual, shallow = (solve_problem(kind(guess, apexes)) for kind in (Problem, Shallow))
    assert shallow.converged
    assert (guess.nodes.com - usual.trajectory.com)[:, 1].max() > 0.03
    assert (guess.nodes.com - shallow.trajectory.com)[:, 1].max() < 0.015
