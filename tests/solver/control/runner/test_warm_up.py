from precompute.moves.moves_file import bundled_moves
from solver.control.runner import warm_up


def test_the_second_process_finds_the_formulas_and_takes_the_limbs_before_the_plan(monkeypatch, tmp_path):
    names = []
    monkeypatch.setattr(warm_up, "compile_formula", lambda function, _: names.append(function.__name__))
    warm_up.compile_the_rest(bundled_moves(), tmp_path)
    assert names.index("animate") < names.index("solve_heights") < names.index("schedule")
    assert len(names) > 100
