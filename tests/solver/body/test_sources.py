from solver.body.sources import fingerprint, imported_sources, source_of
from tests.support import ROOT


def test_the_chain_key_reaches_late_imports_and_the_family_types():
    reached = imported_sources([source_of("precompute.jumps.chain_cache")])
    for module in ("solver.spacetime.sqp", "solver.control.family.family", "precompute.jumps.families"):
        assert source_of(module) in reached
    assert all(path.is_relative_to(ROOT) for path in reached)
    assert not any(path.is_relative_to(ROOT / "game") for path in reached)


def test_a_fingerprint_depends_on_what_a_file_imports(tmp_path):
    late, plain = tmp_path / "late.py", tmp_path / "plain.py"
    late.write_text("def f():\n    from solver.body import (\n        algebra,\n    )\n")
    plain.write_text("from numpy import pi\n")
    assert source_of("solver.body.algebra") in imported_sources([late])
    assert imported_sources([plain]) == {plain}
    assert fingerprint(late) == fingerprint(late, source_of("solver.body.algebra")) != fingerprint(plain)
