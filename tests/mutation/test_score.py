import pytest

from tests.mutation import explanations
from tests.mutation.explanations import Explanation, Kind
from tests.mutation.run import ROOT
from tests.mutation.score import report
from tests.mutation.verdicts import Fate, Verdict

FILE, NAME = "gateway/elements/signal/behaviour.py", "Signal.halt: <<self.link_lost(now) => pass>>"


def passes(fate, kind=None, killed=19, others=(), explained=NAME):
    fates = [*[Fate.KILLED] * killed, *others]
    verdicts = {(FILE, str(number)): Verdict(each) for number, each in enumerate(fates)}
    verdicts[FILE, NAME] = Verdict(fate)
    return report(verdicts, [Explanation(FILE, explained, kind, "why")] if kind else [])


def test_one_survivor_without_an_explanation_fails_however_many_are_killed(capsys):
    assert not passes(Fate.SURVIVED, killed=1000)
    assert f"UNEXPLAINED {FILE} {NAME}" in capsys.readouterr().out


@pytest.mark.parametrize("fate", [Fate.SURVIVED, Fate.UNNOTICED])
def test_a_gap_counts_against_the_target(fate):
    assert passes(fate, Kind.GAP, killed=19)
    assert not passes(fate, Kind.GAP, killed=18)


@pytest.mark.parametrize("fate", [Fate.CRASHED, Fate.KILLED_OTHERWISE])
def test_crashes_and_changed_words_do_not_make_up_for_a_gap(fate):
    assert not passes(Fate.SURVIVED, Kind.GAP, killed=18, others=[fate] * 100)


@pytest.mark.parametrize("kind", [Kind.EQUIVALENT, Kind.WORDS, Kind.SPEED])
def test_an_excuse_holds_only_while_no_coil_or_telegram_is_seen_to_change(kind, capsys):
    assert passes(Fate.SURVIVED, kind, killed=1)
    assert not passes(Fate.UNNOTICED, kind, killed=1000)
    assert f"REFUTED {FILE} {NAME}" in capsys.readouterr().out


def test_the_explanation_of_a_mutant_that_is_killed_is_stale(capsys):
    assert passes(Fate.KILLED, Kind.GAP)
    assert f"STALE {FILE} {NAME}" in capsys.readouterr().out


@pytest.mark.parametrize(("pattern", "fits"), [("Signal.halt: ...", True), ("Signal.halt", False)])
def test_only_three_dots_stand_for_other_text(pattern, fits):
    assert passes(Fate.SURVIVED, Kind.WORDS, explained=pattern) is fits


@pytest.mark.parametrize("entry", ["{mutants: x}", "{mutants: x, gap: ''}", "{mutants: x, odd: y}"])
def test_an_entry_without_a_reason_is_refused(tmp_path, entry):
    (tmp_path / "bad.yaml").write_text(f"{FILE}: [{entry}]")
    with pytest.raises(ValueError, match=f"bad.yaml: {FILE}: an entry needs"):
        explanations.read(tmp_path)


def test_every_explanation_is_of_a_file_that_exists():
    files = [str(path.relative_to(ROOT)) for path in ROOT.glob("gateway/**/*.py")]
    found = explanations.read(ROOT / "tests/mutation/survivors")
    assert found
    assert {each.file for each in found if not any(map(each.covers, files))} == set()
