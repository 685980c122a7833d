"""Whatever the shipped scenarios do to a cabinet is recorded, replayed, and must end alike."""

from contextlib import closing
from datetime import UTC, datetime

import pytest

from gateway.cabinet.alarms import COVERED
from gateway.elements.signal.behaviour import Signal
from gateway.times import SECOND
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.bench.harness import Need
from hil_rig.cli import main
from hil_rig.scenario.files import read_scenarios
from hil_rig.scenario.session import Session
from tests.monitor.feeds import EPOCH, Site, note
from tests.rail_site import line
from tests.sites import element, generic_io

NOT_REPLAYED = {Need.PROCESS, Need.STALL}
IN_ONE_RUN = [x for x in read_scenarios() if not NOT_REPLAYED & {s.need for s in x.steps}]


def at(seconds):
    return datetime.fromtimestamp(EPOCH / SECOND + seconds, UTC).isoformat()


def replay(site, seconds, *options):
    return main(["replay", str(site.config), "--since", at(seconds), *options])


@pytest.mark.slow_except(
    "A silent detector raises an alarm, and the other still closes the block",
    "The second MMI takes over from a dead one",
    "An output flashes until it is commanded off",
    "A ktcs link gives stop when its repeats run out",
    "An opposite command turns a throw round in mid-stroke",
    "Green is not lit if the yellow of yellow and green is dead",
    "The call-on is shown with stop, and is out before the signal clears",
    "A train passes through two sections",
    "FC-C is carried out only once the last axle has gone out",
)
@pytest.mark.parametrize("scenario", IN_ONE_RUN, ids=lambda each: each.title)
def test_a_shipped_scenario_replays_or_says_what_cannot(tmp_path, scenario, capfd):
    site = Site(tmp_path, relocate(scenario.config, tmp_path))
    with closing(site.recorder), site.simulated() as bench:
        session = Session(bench)
        for step in scenario.steps:
            session.perform(step)
        bench.record()
    status, remarks = replay(site, 0), capfd.readouterr().err
    if site.settings.elements:
        assert status == 0 or (status == 1 and "not replayed: " in remarks), remarks
    else:
        assert (status, remarks) == (2, "nothing is recorded for that time\n")


@pytest.fixture
def site(tmp_path):
    """S1 is cleared and W21 thrown. A minute later W21 is thrown back, and S1 loses its green."""
    site = Site(tmp_path, W21=element("mj81-parallel"), S1=element("three-aspect"))
    with closing(site.recorder):
        with site.simulated() as bench:
            session = Session(bench)
            for step in (
                *("show S1 proceed", "move W21 reverse", "wait until 60s", "move W21 normal"),
                *("wait 20s", "inject dead-lamp S1 green", "wait 5s"),
            ):
                session.do(step)
            bench.record()
        yield site


def test_a_span_begins_with_how_things_stood_and_never_in_mid_throw(site, capfd):
    assert replay(site, 61) == 0
    before, recorded = capfd.readouterr().out.split("What was recorded")
    assert "show S1 proceed" in before
    assert "force W21 fRKR made" in before
    assert "move W21 reverse" not in before + recorded
    assert "move W21 normal" in recorded
    assert "expect aspect S1 caution" in recorded


def test_one_element_can_be_replayed_alone(site, capfd):
    assert replay(site, 0, "--element", "S1", "--until", at(30)) == 0
    scenario = capfd.readouterr().out
    assert "expect aspect S1 proceed" in scenario
    assert "W21" not in scenario
    assert "caution" not in scenario


def test_a_cabinet_that_now_behaves_otherwise_is_told(site, capfd):
    slower = "normal_is: right\n    debounce: 400ms"
    site.config.write_text(site.config.read_text().replace("normal_is: right", slower))
    assert replay(site, 0) == 1
    assert "the outcome differs" in capfd.readouterr().err


def test_a_coil_that_comes_on_only_in_the_replay_is_a_difference(tmp_path, capfd, monkeypatch):
    site = Site(tmp_path, W21=element("mj81-parallel"), S1=element("three-aspect"))
    with closing(site.recorder), site.simulated() as bench, monkeypatch.context() as deaf:
        deaf.setattr(Signal, "show", lambda *given, **keys: None)
        for step in "wait 10s", "show S1 proceed", "move W21 reverse", "wait 10s":
            Session(bench).do(step)
        bench.record()
    assert replay(site, 5) == 1
    assert "coil green of S1 is on" in capfd.readouterr().err


@pytest.mark.parametrize("until", [0.001, 0.03, 0.1, 1])
def test_a_span_may_end_in_the_middle_of_a_change(tmp_path, until):
    site = Site(tmp_path, W21=element("mj81-parallel"), S1=element("five-aspect"))
    with closing(site.recorder), site.simulated() as bench:
        bench.run_for(10 * SECOND - bench.now)
        for step in "show S1 reduce", "move W21 reverse", "wait 10s":
            Session(bench).do(step)
        bench.record()
    assert replay(site, 5, "--until", at(10 + until)) == 0


def test_a_replay_ends_at_a_restart(site, capfd):
    site.feed([note(100_000)], run="b")
    assert replay(site, 0) == 0
    assert "the replay ends at" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("seconds", "options", "cause"),
    [
        (999, (), "nothing is recorded for that time"),
        (0, ("--element", "W9"), "there is no element 'W9', only W21, S1"),
        (0, ("--until", "noonish"), "is not a time"),
    ],
)
def test_a_mistake_is_named(site, capfd, seconds, options, cause):
    assert replay(site, seconds, *options) == 2
    scenario, remarks = capfd.readouterr()
    assert (scenario, cause in remarks) == ("", True)


def test_the_holds_for_a_broken_rail_are_named_as_not_replayed(tmp_path, capfd):
    site = Site(tmp_path, **line())
    with closing(site.recorder), site.simulated() as bench:
        for step in "wait 10s", "inject broken-rail down 1", "wait 1s":
            Session(bench).do(step)
        bench.record()
    replay(site, 5)
    remarks = capfd.readouterr().err
    assert "the hold on S1 for a broken rail" in remarks
    assert "the hold on TDS for a broken rail" in remarks


@pytest.mark.parametrize(("since", "named"), [(5, True), (15, True), (35, False)])
def test_flashes_are_named_as_not_replayed_for_as_long_as_they_go_on(tmp_path, capfd, since, named):
    site = Site(tmp_path, S1=element("de-ks"))
    with closing(site.recorder), site.simulated() as bench:
        for aspect in "flashing-green", "caution", "proceed", "stop":
            for step in "wait 10s", f"show S1 {aspect}":
                Session(bench).do(step)
        bench.run_for(5 * SECOND)
        bench.record()
    status = replay(site, since)
    assert ("not replayed: the flashes of S1" in capfd.readouterr().err) is named
    assert named or status == 0


def test_a_channel_named_hold_is_no_hold_for_a_broken_rail(tmp_path, capfd):
    site = Site(tmp_path, IO=generic_io(inputs=["hold"]))
    with closing(site.recorder), site.simulated() as bench:
        for step in "wait 10s", "inject dead-device plant", "wait 1s":
            Session(bench).do(step)
        bench.record()
    assert replay(site, 5) == 0
    scenario, remarks = capfd.readouterr()
    assert 'expect alarm IO "input hold: cannot read hold"' in scenario
    assert "broken rail" not in remarks


def test_a_jam_that_was_recorded_with_two_alarms_still_replays(tmp_path, capfd):
    def as_first_released(event):
        if not event.get("text", "").endswith(COVERED):
            return event
        alarm = {"kind": "alarm", "name": "detection", "active": True, "channels": []}
        return {**event, **alarm, "text": event["text"].removesuffix(COVERED)}

    site = Site(tmp_path)
    feed = site.feed
    site.feed = lambda events, first: feed(list(map(as_first_released, events)), first)
    with closing(site.recorder), site.simulated() as bench:
        for step in "wait 10s", "inject obstruction W21 frog", "move W21 reverse", "wait 15s":
            Session(bench).do(step)
        bench.record()
    assert replay(site, 5) == 0
    assert 'expect alarm W21 "frog not detected reverse' in capfd.readouterr().out


@pytest.mark.parametrize(("kind", "throw"), [("uk-nwr", "move"), ("hand-point", "crank")])
def test_a_point_with_no_wr_that_lay_reverse_beforehand_replays(tmp_path, kind, throw, capfd):
    site = Site(tmp_path, W1=element(kind))
    with closing(site.recorder), site.simulated() as bench:
        session = Session(bench)
        for step in f"{throw} W1 reverse", "wait until 60s", f"{throw} W1 normal", "wait 5s":
            session.do(step)
        bench.record()
    assert replay(site, 59) == 0
    assert "expect position W1 none" in capfd.readouterr().out
