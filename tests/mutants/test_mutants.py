import pytest

from tests.mutants import run
from tests.mutants.catalogue import MUTANTS


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda each: each.name)
def test_a_mutant_still_fits_its_file(mutant):
    assert run.changed_files(mutant)[mutant.file] != (run.ROOT / mutant.file).read_text()


@pytest.mark.slow
def test_a_mutant_that_no_longer_fits_fails_the_command(monkeypatch, capsys):
    monkeypatch.setattr(run, "MUTANTS", [MUTANTS[1]._replace(old="no such text")])
    assert run.main([]) == 1
    assert "STALE" in capsys.readouterr().out


@pytest.mark.slow
def test_a_change_that_does_no_harm_is_missed_and_fails_the_command(monkeypatch, capsys):
    harmless = MUTANTS[1]._replace(new=MUTANTS[1].old.replace("is None or", "is None  or"))
    monkeypatch.setattr(run, "MUTANTS", [harmless])
    assert run.main([]) == 1
    assert "(point, ns): no violation" in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda each: each.name)
def test_a_mutant_is_caught(mutant):
    result = run.explore(mutant.element, mutant)
    assert run.caught(mutant, result), result.stdout + result.stderr
