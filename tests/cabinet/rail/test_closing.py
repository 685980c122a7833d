"""What closes a block, and what the peers are told."""

import pytest

from gateway.protocols.broken_rail import BROKEN, CRACK, NORMAL, BlockState, Finding, Subject
from gateway.protocols.link import Transmit
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.generic_io.verbs import set_outputs
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.kinds.track.verbs import occupy
from tests.links import chop
from tests.probes import logged
from tests.rail_site import BREAK, closed, line
from tests.sites import site


def test_a_break_stops_the_signal_disturbs_the_section_sets_tdb_and_reaches_the_rbc(connected):
    bench = connected(**line())
    for signal in "S1", "S3":
        show(bench, signal, "proceed")
    bench.run_for(SECOND)
    assert (aspect_of(bench, "S1"), closed(bench)) == ("proceed", set())
    assert bench.rail.rbc.findings == (Finding(NORMAL),)
    bench.rail.detect("down", BREAK)
    bench.run_for(5 * MS)
    assert bench.coils("S1") == set()
    assert closed(bench) == {1}
    assert bench.rail.rbc.findings == (BREAK,)
    assert bench.rail.block_state("up", 1) == BlockState.TK | BlockState.TDB
    show(bench, "S1", "proceed")
    bench.run_for(SECOND)
    assert (aspect_of(bench, "S1"), aspect_of(bench, "S3")) == ("stop", "proceed")
    assert logged(bench, "block 1: closed: down reported a broken rail at 1500 m")


@pytest.mark.parametrize(
    ("block", "position", "blocks"),
    [
        (2, None, {2}),
        (2, 2000, {2}),
        (None, 2500, {2}),
        (None, 2000, {1, 2}),
        (None, None, {1, 2}),
        (None, 3500, {1, 2, 3}),
        (1, 3500, {1, 3}),
        (None, 9000, {1, 2}),
        (1, 9000, {1}),
        (99, 1500, {1}),
        (99, None, {1, 2}),
        (1, 2500, {1, 2}),
        (3, None, {3}),
    ],
)
def test_where_a_break_is_taken_to_be(connected, block, position, blocks):
    bench = connected(**line())
    bench.rail.detect("down", Finding(BROKEN, block, position))
    bench.run_for(100 * MS)
    assert closed(bench) == blocks
    assert bench.rail.rbc.findings == tuple(
        Finding(BROKEN, each, position) for each in sorted(blocks)
    )


@pytest.mark.parametrize("kind", [2, 3, 4, 5, 6, 8, 255])
def test_a_spare_or_undefined_type_closes(connected, kind):
    bench = connected(**line())
    bench.rail.detect("down", Finding(NORMAL, 1), Finding(kind, 1), Finding(CRACK, 1))
    bench.run_for(100 * MS)
    assert (closed(bench), bench.rail.rbc.findings) == ({1}, (Finding(kind, 1),))


@pytest.mark.parametrize("closes", [False, True])
def test_a_crack_is_an_alarm_that_closes_only_if_configured(connected, closes):
    bench = connected(**line(close_on_crack=closes))
    for position in range(1500, 1505):
        bench.rail.detect("down", Finding(CRACK, 1, position))
        bench.run_for(SECOND)
    assert len(logged(bench, "block 1: ")) == 1
    assert "a suspected crack at 1500 m" in bench.cabinet.alarms["block 1", "rail"].text
    assert [each.kind for each in bench.rail.rbc.findings] == [CRACK]
    bench.rail.detect("down")
    bench.run_for(4 * SECOND)
    assert closed(bench) == ({1} if closes else set())
    assert (("block 1", "rail") in bench.cabinet.alarms) is closes


def test_the_worse_of_two_detectors_counts(connected):
    bench = connected(**line(close_on_crack=True))
    bench.rail.detect("up", Finding(CRACK, 2, 2100))
    bench.run_for(SECOND)
    bench.rail.detect("down", Finding(BROKEN, 2, 2200))
    bench.run_for(3 * SECOND)
    assert bench.rail.rbc.findings == (Finding(BROKEN, 2, 2200),)


@pytest.mark.parametrize(("policy", "blocks"), [("alarm", set()), ("close", {2, 3})])
def test_three_seconds_of_silence_on_both_lans(connected, policy, blocks):
    bench = connected(**line(on_silence=policy))
    bench.rail.detect("up")
    bench.run_for(2 * MS)
    bench.network.cut("up")
    bench.run_for(2990 * MS)
    assert not bench.cabinet.alarms
    bench.run_for(20 * MS)
    assert logged(bench, "up: silent for 3 s")
    assert closed(bench) == blocks
    told = bench.rail.rbc.frames
    bench.run_for(3 * SECOND)
    assert (bench.rail.rbc.frames > told) is bool(blocks), "normal was said for a silent detector"
    bench.network.restore("up")
    bench.run_for(5 * SECOND)
    assert closed(bench) == blocks
    assert {subject for subject, _ in bench.cabinet.alarms} & {"up"} == set()


@pytest.mark.parametrize("lan", [0, 1])
def test_one_lan_is_enough_and_the_other_is_named(connected, lan):
    bench = connected(**line(on_silence="close"))
    bench.network.cut("down", lan)
    bench.run_for(10 * SECOND)
    assert set(bench.cabinet.alarms) == {("down", f"LAN {lan + 1}")}
    bench.rail.detect("down", BREAK)
    bench.run_for(10 * MS)
    assert closed(bench) == {1}


def test_blocks_are_held_at_the_start_until_their_detectors_report_or_are_missed(tmp_path):
    bench = SimulatedBench(site(tmp_path, **line()))
    bench.network.cut("up")
    with bench:
        bench.run_for(2 * SECOND)
        assert closed(bench) == {2, 3}
        assert logged(bench, "S3: held at stop: up has not reported yet")
        bench.run_for(2 * SECOND)
        assert closed(bench) == set()


def test_the_status_goes_out_on_change_and_each_second(connected):
    bench = connected(**line())
    detector = bench.rail.detector("down")
    tk, rlk = BlockState.TK, BlockState.RLK
    assert detector.states == {
        Subject.BLOCKS: {1: tk, 2: tk, 3: tk},
        Subject.SIGNALS: {11: 0x01},
        Subject.POINTS: {21: 1},
        Subject.ROUTES: {31: 0},
    }
    before = detector.frames
    bench.run_for(10 * SECOND)
    assert detector.frames - before == 10 * len(Subject) * 2
    set_outputs(bench, "IO", {"route": "on"})
    occupy(bench, "T2")
    show(bench, "S1", "caution")
    move(bench, "W1", "reverse")
    bench.run_until(lambda: position_of(bench, "W1") == "reverse")
    bench.run_for(25 * MS)
    assert detector.states == {
        Subject.BLOCKS: {1: tk | rlk, 2: 0, 3: tk},
        Subject.SIGNALS: {11: 0x07},
        Subject.POINTS: {21: 2},
        Subject.ROUTES: {31: 1},
    }
    bench.unplug("plant")
    bench.run_for(25 * MS)
    assert not any(state & tk for state in detector.states[Subject.BLOCKS].values())
    assert (detector.states[Subject.SIGNALS], detector.states[Subject.POINTS]) == (
        {11: 0xFF},
        {21: 0xFF},
    )


def test_an_rbc_that_was_away_is_an_alarm_and_is_told_on_its_return(connected):
    bench = connected(**line())
    bench.network.cut("rbc")
    bench.run_for(10 * SECOND)
    assert ("rbc", "LAN 1") in bench.cabinet.alarms
    bench.rail.detect("down", BREAK)
    bench.rail.detect("down")
    bench.run_for(10 * SECOND)
    bench.network.restore("rbc")
    bench.run_for(SECOND)
    assert bench.rail.rbc.findings == (BREAK,)
    assert ("rbc", "LAN 1") not in bench.cabinet.alarms


def test_a_break_gets_through_a_byte_at_a_time_and_behind_a_false_start(connected):
    bench = connected(**line())
    chop(bench, "down", 1)
    false_start = bytes.fromhex("02 000d 00 2900 81")
    bench.network.tap = lambda name, sent: (
        false_start + sent.data if name == "down" and isinstance(sent, Transmit) else sent.data
    )
    bench.rail.detect("down", BREAK)
    bench.run_for(10 * MS)
    assert closed(bench) == {1}
    bench.run_for(10 * SECOND)
    assert len(logged(bench, "ignored on LAN 1: bytes that are no sound frame")) == 1


def test_the_reports_of_another_station_are_silence(connected):
    bench = connected(**line(on_silence="close"))
    bench.rail.detector("down").station = 42
    bench.run_for(4 * SECOND)
    assert logged(bench, "a report of station 42, not 41")
    assert closed(bench) == {1, 2}
