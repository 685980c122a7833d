"""A sample of faults whose outcomes are known, with the gateway sound and broken on purpose."""

from functools import cache, partial

import pytest

from gateway.elements.point import diagnosis
from gateway.elements.point import trust as point_trust
from gateway.elements.point.throw import Throw
from gateway.elements.signal import behaviour as signal
from gateway.elements.signal.head.behaviour import Head
from gateway.times import MS
from hil_rig.kinds.point.plant import StuckOff
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.plant.faults import DeadRelay, FalseFeed, ShortedContact, Welded
from hil_rig.safety.faults.findings import finding_of
from hil_rig.safety.faults.timings import USUAL
from hil_rig.safety.faults.trials import Revealed, Trials
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule
from tests.hil_rig.safety.faults.shipped import DARK_AND_NIGHT, POLARITY, Wired, subjects_of
from tests.sites import generic_io, train_detection

NS, BY_POLARITY, NS_CHECKED = Wired("ns"), Wired("ns", POLARITY), Wired("ns-checked")
FOUR, THREE_CHECKED = Wired("four-aspect"), Wired("three-aspect-checked")


@cache
def trials_of(wired):
    (subject,) = subjects_of(X=wired.keys())
    return Trials(subject)


def found(wired, fault):
    return finding_of(fault, trials_of(wired).of(fault))


def found_in(keys, fault):
    (subject,) = subjects_of(X=keys)
    return finding_of(fault, Trials(subject).of(fault))


def limits(finding, *, lasting):
    return {each.harm.spell.limit for each in finding.outcomes if each.harm.lasting is lasting}


@pytest.mark.slow
def test_a_false_end_position_that_stands_until_the_next_throw_is_lasting():
    finding = found(NS, ShortedContact("RKR"))
    assert limits(finding, lasting=True) == {Limit.EARLY_ARRIVAL}
    assert None not in limits(finding, lasting=False)
    assert finding.latest is Revealed.IN_THE_CYCLE
    assert "RKR" in finding.alarm


def test_a_runaway_is_lasting_although_the_motor_stops_by_itself():
    finding = found(BY_POLARITY, FalseFeed("WLR"))
    assert Limit.RUNAWAY in limits(finding, lasting=True)
    assert finding.outcomes[0].harm.spell.end is not None
    assert finding.latest is Revealed.AT_ONCE


@pytest.mark.slow
def test_a_transient_has_the_bound_of_the_slowest_relays():
    finding = found(FOUR, DeadLamp("yellow"))
    (outcome,) = finding.outcomes
    assert (outcome.harm.spell.limit, outcome.harm.lasting) == (Limit.LAMP_LOST, False)
    # The proving relay drops in 96 ms, and then the green's relay in 108 ms.
    assert outcome.harm.length == 204 * MS
    assert "every relay taking 144 ms" in outcome.circumstances


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wired", "fault"), [(NS_CHECKED, ShortedContact("RKR")), (THREE_CHECKED, Welded("green"))]
)
def test_a_checked_type_withstands_what_a_plain_one_cannot(wired, fault):
    finding = found(wired, fault)
    assert not finding.lasting
    assert finding.latest <= Revealed.IN_THE_CYCLE


@pytest.mark.parametrize(
    ("contacts", "fault", "lasting", "latest"),
    [
        ("relay", ShortedContact("T1.relay"), True, Revealed.NEVER),
        ("relay back", ShortedContact("T1.relay"), False, Revealed.IN_THE_CYCLE),
        ("relay back", Welded("T1"), True, Revealed.NEVER),
    ],
)
def test_a_track_section(contacts, fault, lasting, latest):
    finding = found_in(train_detection({"T1": contacts}), fault)
    assert (finding.lasting, finding.latest) == (lasting, latest)


def test_a_report_on_the_safe_side_reveals_a_fault_without_an_alarm():
    finding = found_in(train_detection({"T1": "relay"}), DeadRelay("T1"))
    assert (finding.outcomes, finding.latest) == ((), Revealed.IN_THE_CYCLE)
    assert (finding.alarm, finding.report) == ("", "occupied")


@pytest.mark.parametrize(
    ("monitor", "latest"), [({}, Revealed.NEVER), ({"monitor": "plant/up"}, Revealed.IN_THE_CYCLE)]
)
def test_only_a_monitor_reveals_a_welded_output(monitor, latest):
    finding = found_in(generic_io([{"name": "gate", **monitor}]), Welded("gate"))
    assert (limits(finding, lasting=True), finding.latest) == ({Limit.OUTPUT_HELD}, latest)


def drop_polarity_at_once(self, seen):
    self.polarity_on = False


def report_the_command(self, lit):
    return signal.Picture(self.design.aspects[-1] if self.faults else self.target)


def crash_at_a_failure(*_, **__):
    raise KeyError("WLR")


@pytest.mark.parametrize(
    ("wired", "fault", "owner", "name", "broken", "rule"),
    [
        (NS, ShortedContact("NKR"), diagnosis, "contradiction", lambda *_: None, Rule.BOTH_ENDS),
        (NS, ShortedContact("RKR"), point_trust.Trust, "_catch", lambda *_: None, Rule.POSITION),
        (NS, DeadRelay("WLR"), Throw, "_fail", crash_at_a_failure, Rule.RUNS),
        (FOUR, DeadRelay("yellow"), Head, "_fall_back", lambda *_: None, Rule.ASPECT),
        (FOUR, DeadRelay("green"), Head, "_sensed", report_the_command, Rule.REPORT),
        (FOUR, DeadLamp("red"), signal.Signal, "link_lost", lambda *_: None, Rule.ASPECT),
    ],
)
def test_a_broken_gateway_is_found_out(monkeypatch, wired, fault, owner, name, broken, rule):
    trials = trials_of(wired)
    monkeypatch.setattr(owner, name, broken)
    harms = (harm for trial in trials.of(fault) for harm in trial.harms)
    assert any(harm.spell.rule is rule and harm.spell.limit is None for harm in harms)


def test_a_gateway_that_drops_the_polarity_under_a_welded_lock_relay_is_found_out(monkeypatch):
    assert not found(BY_POLARITY, Welded("WLR")).lasting
    monkeypatch.setattr(Throw, "_drop_polarity", drop_polarity_at_once)
    trials = trials_of(BY_POLARITY).of(Welded("WLR"))
    assert any(harm.lasting for trial in trials for harm in trial.harms)


def test_a_gateway_that_does_not_compare_contacts_hides_a_fault(monkeypatch):
    trials = trials_of(NS_CHECKED)
    monkeypatch.setattr(point_trust.Trust, "compare", lambda *_, **__: None)
    hidden = next(x for x in trials.of(ShortedContact("RKR")) if x.sign.when is Revealed.NEVER)
    assert Rule.RUNS not in {harm.spell.rule for harm in hidden.harms}, "a crash hides it too"


@pytest.mark.slow
@pytest.mark.parametrize("contact", ["pNKR", "pRKR", "fNKR", "fRKR"])
def test_the_tongue_can_arrive_early_just_as_the_frog_can(contact):
    trials = trials_of(Wired("mj81-parallel")).of(ShortedContact(contact))
    timings = {
        trial.case.timing.words
        for trial in trials
        if len(trial.case.operation.orders) == 1 and any(harm.lasting for harm in trial.harms)
    }
    assert timings
    # With the usual times the tongue is the quicker machine, which hides its fault.
    assert (USUAL in timings) is contact.startswith("f")


def without_short_cuts(subject, monkeypatch):
    """Every run is made, and from its beginning."""
    trials = Trials(subject)
    for case in trials._plan.cases:
        for moment in case.moments:
            moment.still.copy = partial(trials._plan.begin, case.timing, case.operation)
    monkeypatch.setattr("hil_rig.safety.faults.trials._pass_unnoticed", lambda *_: None)
    monkeypatch.setattr("hil_rig.safety.faults.run.Run.state_of_rest", lambda _: None)
    return trials


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wired", "fault"),
    [
        (NS, ShortedContact("RKR")),
        (BY_POLARITY, StuckOff("WR")),
        (NS_CHECKED, Welded("ISR")),
        (Wired("three-aspect", DARK_AND_NIGHT), FalseFeed("green")),
    ],
)
def test_the_short_cuts_change_no_finding(monkeypatch, wired, fault):
    def gist(trials):
        finding = finding_of(fault, trials.of(fault))
        harms = (each.harm for each in finding.outcomes)
        kinds = {(x.spell.rule, x.spell.limit, x.lasting, x.length) for x in harms}
        return kinds, set(finding.revealed), finding.runs

    (subject,) = subjects_of(X=wired.keys())
    *quick, fewer = gist(trials_of(wired))
    *whole, runs = gist(without_short_cuts(subject, monkeypatch))
    assert quick == whole
    assert fewer < runs
