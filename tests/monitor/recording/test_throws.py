"""Throws as the recorder finds them in the events of the simulated cabinet."""

from contextlib import closing
from functools import reduce

import pytest

from gateway.monitor.follower import Gone
from gateway.monitor.recording.throws import Outcome, Trend
from gateway.settings.monitor import MB
from gateway.times import MS, SECOND
from hil_rig.kinds.point.machine import Obstruction
from hil_rig.kinds.point.verbs import move
from hil_rig.plant.faults import DeadRelay, Welded
from tests.monitor.feeds import Site, note, throw
from tests.sites import element


@pytest.fixture
def bench(site):
    with site.simulated() as bench:
        yield bench


def outcomes(site):
    return [each.outcome for each in reversed(site.recording.throws())]


@pytest.mark.parametrize(
    "point", [element("mj81-parallel"), element("ns"), element("ns-am", "WR WLR")]
)
def test_each_machine_has_its_own_time(tmp_path, point):
    site = Site(tmp_path, W21=point)
    with closing(site.recorder), site.simulated() as bench:
        for end in "reverse", "reverse", "normal":
            throw(bench, end)
        bench.record()
    throws = site.recording.throws("W21")
    assert [each.target for each in throws] == ["normal", "reverse"], "one command moved nothing"
    travel = {name: x.wiring.travel for name, x in bench.plant["W21"].machines.items()}
    for each in throws:
        assert (each.outcome, each.times.keys()) == (Outcome.ARRIVED, travel.keys())
        assert all(0 < each.times[name] - travel[name] < 200 * MS for name in travel)
        assert site.recording.throw(each.id) == each
        events = site.recording.span(each.id, each.last, "W21").events
        assert (events[0].kind, events[0].detail["incoming"]) == ("telegram", True)
        lock = [x.detail for x in events if x.kind == "contact" and x.detail["name"] == "WLR"]
        assert (lock[0]["level"], lock[-1]["level"]) == (True, False)


def test_a_jammed_frog_fails_each_time_with_its_cause(site, bench):
    bench.inject("W21", Obstruction("frog"))
    for _ in range(2):
        throw(bench, "reverse")
    bench.record()
    second, first = site.recording.throws()
    assert outcomes(site) == [Outcome.FAILED] * 2
    assert first.cause == second.cause
    assert first.cause.startswith("frog did not reach reverse in 12 s (fRKR open")
    assert (list(first.times), second.times) == (["tongue"], {})
    assert site.recording.tallies() == {("throws", "W21"): 2, ("failed", "W21"): 2}


@pytest.mark.parametrize(
    ("fault", "cause"), [(Welded("WLR"), "did not drop"), (DeadRelay("fMCR"), "did not pick")]
)
def test_a_relay_that_fails_fails_the_throw(site, bench, fault, cause):
    bench.inject("W21", fault)
    throw(bench, "reverse")
    bench.record()
    assert outcomes(site) == [Outcome.FAILED]
    assert cause in site.recording.throws()[0].cause


def reworded(event):
    return {**event, "text": "in other words"} if event["kind"] == "note" else event


def as_first_released(event):
    return {key: value for key, value in event.items() if key != "means"}


@pytest.mark.parametrize("stored", [reworded, as_first_released])
def test_throws_are_found_by_what_notes_mean_and_in_recordings_that_do_not_say(site, bench, stored):
    throw(bench, "reverse")
    bench.inject("W21", Obstruction("frog"))
    for _ in range(2):
        throw(bench, "normal")
    feed = site.feed
    site.feed = lambda events, first: feed(list(map(stored, events)), first)
    bench.record()
    assert outcomes(site) == [Outcome.ARRIVED, Outcome.FAILED, Outcome.FAILED]
    assert [each.target for each in site.recording.throws()] == ["normal", "normal", "reverse"]


def test_a_change_of_mind_is_not_timed(site, bench):
    move(bench, "W21", "reverse")
    bench.run_for(1 * SECOND)
    throw(bench, "normal")
    bench.record()
    (only,) = site.recording.throws()
    assert (only.target, only.outcome, only.times) == ("normal", Outcome.ARRIVED, {})


def test_a_throw_that_the_daemon_s_stop_cuts_short_has_not_failed(site, bench):
    move(bench, "W21", "reverse")
    bench.run_for(1 * SECOND)
    bench.stop()
    bench.record()
    assert outcomes(site) == [Outcome.STOPPED]


def test_a_throw_under_way_when_the_daemon_dies_has_no_known_outcome(site, bench):
    move(bench, "W21", "reverse")
    bench.run_for(1 * SECOND)
    bench.record()
    assert outcomes(site) == [Outcome.UNDER_WAY]
    site.recorder.take(Gone())
    site.recorder.commit()
    assert outcomes(site) == [Outcome.UNKNOWN]


def test_restarts_of_the_monitor_all_through_a_throw_change_nothing(site, bench, monkeypatch):
    monkeypatch.setattr("gateway.monitor.recording.scribe.STRETCH", 4)
    monkeypatch.setattr("gateway.monitor.recording.store.LEAD", 4)
    move(bench, "W21", "reverse")
    for _ in range(12):
        bench.run_for(500 * MS)
        site.restart()
        bench.record()
    assert outcomes(site) == [Outcome.ARRIVED]
    assert [(x.machine, len(x.first)) for x in site.recording.trends()] == [
        ("frog", 1),
        ("tongue", 1),
    ]
    assert site.recording.tallies() == {("throws", "W21"): 1}


def test_throws_outlive_their_events_and_the_baseline_outlives_the_throws(site, bench, monkeypatch):
    monkeypatch.setattr("gateway.monitor.recording.store.BYTES_A_THROW", 1 * MB)
    site.restart(max_size=5 * MB)
    for end in ("reverse", "normal") * 10:
        throw(bench, end)
    bench.record()
    site.feed([note(number, "x" * 200) for number in range(9000)], run="b")
    throws = site.recording.throws()
    assert len(throws) == 5
    assert site.recording.span(throws[0].id, throws[0].last) is None
    assert site.recording.tallies()["throws", "W21"] == 20
    assert [bool(x.baseline) and not x.creeping for x in site.recording.trends()] == [True] * 4


@pytest.mark.parametrize(
    ("times", "creeping"),
    [
        ([100] * 10 + [121] * 3, True),
        ([100] * 10 + [120] * 5, False),
        ([100] * 10 + [500] * 2, False),
        ([100] * 5 + [500] * 4, False),
        ([100] * 10 + [200] * 50 + [100] * 3, False),
        ([100 + number // 100 for number in range(2200)], True),
    ],
)
def test_the_rule_for_creeping(times, creeping):
    assert reduce(Trend.after, times, Trend("W21", "frog", "normal")).creeping is creeping


@pytest.mark.parametrize(
    "point",
    [
        *map(element, ("four-wire", "uk-nwr", "high-speed-5")),
        element("mj81-parallel", "WR WLR pMCR fMCR", stagger="1s", cut_off="individual"),
    ],
)
def test_every_drive_has_its_throws_and_each_machine_is_timed_from_its_own_start(tmp_path, point):
    site = Site(tmp_path, W21=point)
    with closing(site.recorder), site.simulated() as bench:
        throw(bench, "reverse")
        move(bench, "W21", "normal")
        bench.run_for(2 * SECOND)
        throw(bench, "reverse")
        bench.record()
    turned, whole = site.recording.throws("W21")
    travel = {name: x.wiring.travel for name, x in bench.plant["W21"].machines.items()}
    assert (whole.outcome, whole.times.keys()) == (Outcome.ARRIVED, travel.keys())
    assert all(0 < whole.times[name] - travel[name] < 200 * MS for name in travel)
    assert (turned.target, turned.outcome, turned.times) == ("reverse", Outcome.ARRIVED, {})
    assert turned.duration > 3 * SECOND
    assert site.recording.tallies() == {("throws", "W21"): 2}


@pytest.mark.parametrize(
    ("fault", "cause"),
    [(Welded("to_reverse"), "did not drop"), (DeadRelay("to_normal"), "did not pick")],
)
def test_a_throw_without_a_lock_can_fail_as_it_is_commanded_back(tmp_path, fault, cause):
    site = Site(tmp_path, W21=element("four-wire"))
    with closing(site.recorder), site.simulated() as bench:
        move(bench, "W21", "reverse")
        bench.run_for(1 * SECOND)
        bench.inject("W21", fault)
        throw(bench, "normal")
        bench.record()
    assert outcomes(site) == [Outcome.FAILED]
    assert cause in site.recording.throws()[0].cause


def test_a_hand_point_has_no_throws(tmp_path):
    site = Site(tmp_path, W21=element("hand-point"))
    with closing(site.recorder), site.simulated() as bench:
        throw(bench, "reverse")
        bench.record()
    assert outcomes(site) == []
