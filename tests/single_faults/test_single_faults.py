import pytest

from gateway.elements import point, signal
from tests.single_faults.limits import LIMITS, limit_of, preventable
from tests.single_faults.page import PAGE, all_trials, render
from tests.single_faults.trials import Campaign, Stuck, Subject
from tests.single_faults.truth import Harm

SHORTED_DETECTION = Subject("ns"), Stuck("input", "NKR", "stuck on")
DEAD_YELLOW = Subject("four-aspect"), Stuck("output", "yellow", "stuck off")
WELDED_LOCK = Subject("ns", polarity=True), Stuck("output", "WLR", "welded")
DEAD_GREEN = Subject("three-aspect"), Stuck("output", "green", "stuck off")


def trials_of(subject, stuck):
    return Campaign(subject).trials([stuck])


@pytest.mark.slow
def test_every_single_fault_is_as_the_page_says():
    trials = all_trials()
    assert preventable(trials) == []
    assert [trial for trial in trials if not trial.naming] == []
    assert {limit_of(trial, spell) for trial in trials for spell in trial.spells} == set(LIMITS)
    assert render(trials) == PAGE.read_text(), "run: python -m tests.single_faults.page"


@pytest.mark.parametrize("case", [SHORTED_DETECTION, DEAD_YELLOW, WELDED_LOCK, DEAD_GREEN])
def test_a_sample_is_named_and_does_no_harm_that_could_be_prevented(case):
    trials = trials_of(*case)
    assert preventable(trials) == []
    assert all(trial.naming for trial in trials)


def drop_polarity_at_once(self):
    self._polarity_on = False


def report_the_command(self):
    return signal.Picture(self.design.aspects[-1] if self._failed else self.target)


@pytest.mark.parametrize(
    ("case", "owner", "name", "broken", "harm"),
    [
        (SHORTED_DETECTION, point, "contradiction", lambda *_: None, Harm.FALSE_POSITION),
        (WELDED_LOCK, point.Point, "_drop_polarity", drop_polarity_at_once, Harm.WRONG_WAY),
        (DEAD_YELLOW, signal.Signal, "_needs", lambda *_: False, Harm.PERMISSIVE),
        (DEAD_GREEN, signal.Signal, "_sensed", report_the_command, Harm.FALSE_ASPECT),
    ],
)
def test_a_broken_gateway_is_found_out(monkeypatch, case, owner, name, broken, harm):
    monkeypatch.setattr(owner, name, broken)
    trials = trials_of(*case)
    assert harm in {spell.harm for *_, spell in preventable(trials)}
    assert "**Wrong side: " in (page := render(trials))
    assert "unexplained" in page
