import pytest

from tests.mutants import run, storm_run
from tests.mutants.storm_catalogue import FIXES_UNDONE, MUTANTS


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda each: each.name)
def test_a_mutant_still_fits_its_file(mutant):
    assert run.mutated(mutant) != (run.ROOT / mutant.file).read_text()


@pytest.mark.slow
@pytest.mark.parametrize("mutant", FIXES_UNDONE, ids=lambda each: each.name)
def test_storm_finds_a_fault_again_once_its_fix_is_taken_out(mutant):
    seed, output = storm_run.hunt(mutant)
    assert seed is not None, output
