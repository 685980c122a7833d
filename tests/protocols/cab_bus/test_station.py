from random import Random

import pytest

from gateway.protocols.cab_bus import line, records
from gateway.protocols.cab_bus.frames import BusFrame, Kind, Record, Role, decode, pack
from gateway.protocols.cab_bus.settings import ENVELOPE, BusSettings
from gateway.protocols.cab_bus.station import Refused, Station
from gateway.protocols.envelope import Framer
from gateway.times import MS

ATP1, ATP2, MMI1, MMI2 = Role
RECORD = Record(0x80, b"hello")


class Alone:
    """One station, and a peer that is played by hand. Times are in ms."""

    def __init__(self, role, **settings):
        self.station = Station(BusSettings(role, **settings), tuple)
        self.station.start(0)
        self.sent, self.events, self.sequence = [], [], 0
        self.busy_until = 0

    def hear(self, at, *frames):
        data = b""
        for frame in frames:
            self.sequence += 1
            data += ENVELOPE.wrap(self.sequence, BusFrame(*frame).encode())
        self.station.receive(data, at * MS)
        self._collect(at)

    def wake_late(self, at):
        self.station.tick(at * MS)
        self._collect(at)

    def run_to(self, at):
        while (wake := self.station.wake) is not None and wake <= at * MS:
            self.station.tick(wake)
            self._collect(wake // MS)

    def _collect(self, at):
        for event in self.station.drain():
            if isinstance(event, line.Write):
                frames = Framer(ENVELOPE).feed(event.data)
                self.sent += [(at, decode(frame.body).kind.name) for frame in frames]
                self.busy_until = at + self.station.settings.wire_time(len(event.data)) / MS
            else:
                self.events.append(event)


def connected_mmi(**settings):
    mmi = Alone(MMI1, **settings)
    mmi.hear(0, (Kind.CR, MMI1, ATP1))
    mmi.hear(0, (Kind.BP, MMI1, ATP1))
    return mmi


def connected_atp():
    atp = Alone(ATP1)
    atp.run_to(1000)
    atp.hear(1000, (Kind.CC, ATP1, MMI1))
    atp.run_to(1100)
    atp.sent.clear()
    return atp


def test_the_bytes_of_a_frame_and_of_each_record():
    assert BusFrame(Kind.CR, MMI2, ATP1).encode().hex(" ") == "01 12 01"
    for state, encoded in [
        (records.SignalState("S1", 4, 300), "01 05 04 2c 01 53 31"),
        (records.SignalState("S1"), "01 05 ff ff ff 53 31"),
        (records.PointState("Wü", "left"), "02 03 02 57 fc"),
        (records.PointState("W"), "02 02 ff 57"),
        (records.ButtonState("a", False), "03 02 00 61"),
        (records.ButtonState("a"), "03 02 ff 61"),
    ]:
        assert pack([records.encode(state)]).hex(" ") == encoded
        assert records.decode(records.encode(state)) == state


def test_an_mmi_that_hears_nothing_for_100_ms_after_cc_waits_for_cr_again():
    mmi = Alone(MMI1)
    mmi.hear(0, (Kind.CR, MMI1, ATP1))
    mmi.run_to(100)
    mmi.hear(101, (Kind.BP, MMI1, ATP1))
    mmi.run_to(1000)
    assert (mmi.sent, mmi.station.state) == ([(0, "CC")], "waiting")


@pytest.mark.parametrize(("missed_cycles", "gives_up"), [(1, 300), (2, 500)])
def test_overdue_bps(missed_cycles, gives_up):
    mmi = connected_mmi(missed_cycles=missed_cycles)
    mmi.run_to(gives_up - 1)
    assert (mmi.sent, mmi.station.state) == ([(0, "CC"), (100, "DATA")], "connected")
    mmi.run_to(gives_up)
    assert mmi.station.state == "waiting"


def test_a_cr_that_was_overtaken_before_it_was_read_gets_no_answer():
    mmi = Alone(MMI1)
    mmi.hear(0, (Kind.CR, MMI1, ATP1), (Kind.CR, MMI2, ATP1))
    assert mmi.sent == []


def test_an_mmi_that_reads_its_bp_too_late_skips_its_slot():
    mmi = connected_mmi()
    mmi.run_to(200)
    mmi.hear(290, (Kind.BP, MMI1, ATP1))
    mmi.run_to(400)
    mmi.hear(400, (Kind.BP, MMI1, ATP1))
    mmi.run_to(600)
    assert mmi.sent[1:] == [(100, "DATA"), (500, "DATA")]


@pytest.mark.parametrize("late", [30, 60])
def test_an_mmi_that_reads_its_first_bp_late_still_finds_the_beat(late):
    mmi = Alone(MMI1)
    mmi.hear(0, (Kind.CR, MMI1, ATP1))
    mmi.hear(2 + late, (Kind.BP, MMI1, ATP1))
    for _ in range(100):
        mmi.station.offer(Record(0x80, bytes(50)))
    for bp in 202, 402, 602:
        mmi.run_to(bp)
        assert bp - 100 < mmi.busy_until < bp - 1
        mmi.hear(bp, (Kind.BP, MMI1, ATP1))


def test_an_mmi_that_was_held_up_past_its_patience_does_not_believe_its_backlog():
    mmi = connected_mmi()
    mmi.run_to(100)
    mmi.hear(740, (Kind.BP, MMI1, ATP1), (Kind.DATA, MMI1, ATP1, pack([RECORD])))
    assert [type(event) for event in mmi.events] == [line.Connected, line.Disconnected]


def test_an_echo_that_is_read_after_a_stall_is_still_an_echo():
    atp = connected_atp()
    atp.wake_late(3000)
    atp.hear(3000, (Kind.BP, MMI1, ATP1))
    assert line.Double() not in atp.events


def test_an_atp_keeps_silent_while_another_has_its_address():
    atp = Alone(ATP1)
    for at in range(0, 3000, 200):
        atp.run_to(at)
        atp.hear(at, (Kind.BP, MMI1, ATP1))
    assert atp.sent == []
    atp.run_to(3700)
    assert atp.sent == [(3700, "CR")]


def test_an_atp_that_wakes_late_skips_its_cycle_and_keeps_the_beat():
    atp = connected_atp()
    atp.wake_late(1205)
    atp.run_to(1300)
    atp.wake_late(1410)
    atp.run_to(1600)
    assert atp.sent == [(1205, "BP"), (1600, "BP")]


def test_a_master_that_was_frozen_listens_before_it_speaks():
    atp = connected_atp()
    atp.wake_late(3000)
    atp.run_to(3100)
    atp.hear(3100, (Kind.BP, MMI1, ATP2))
    assert (atp.sent, atp.station.state) == ([], "standby")


def test_only_the_mmi_that_was_asked_can_confirm():
    atp = Alone(ATP1)
    atp.run_to(900)
    atp.hear(901, (Kind.CC, ATP1, MMI2), (Kind.CC, ATP2, MMI1))
    assert atp.station.state == "searching"


def test_only_whole_payloads_of_the_peer_are_delivered_and_gaps_are_told():
    mmi = connected_mmi()
    mmi.hear(1, (Kind.DATA, MMI1, ATP1, pack([RECORD])))
    mmi.hear(2, (Kind.DATA, MMI1, ATP2, pack([RECORD])))
    mmi.hear(3, (Kind.DATA, MMI1, ATP1, pack([RECORD, RECORD])[:-1]))
    mmi.hear(4, (Kind.DATA, MMI1, ATP1))
    assert mmi.events[1:] == [line.Received([RECORD]), line.Missed(2)]


def test_a_full_queue_is_refused_and_handed_back_whole_when_the_peer_goes():
    mmi = connected_mmi()
    mmi.run_to(100)
    for _ in range(256):
        mmi.station.offer(RECORD)
    with pytest.raises(Refused, match="queue is full"):
        mmi.station.offer(RECORD)
    mmi.run_to(1000)
    assert mmi.events[-1].unsent == (RECORD,) * 256
    with pytest.raises(Refused, match="not connected"):
        mmi.station.offer(RECORD)


@pytest.mark.parametrize(
    ("value", "cause"), [(bytes(199), "limit of 198"), (b"x" + ENVELOPE.wrap(1, b"abc"), "frame")]
)
def test_a_value_that_cannot_be_carried_is_refused(value, cause):
    with pytest.raises(Refused, match=cause):
        connected_mmi().station.offer(Record(0x80, value))


@pytest.mark.parametrize("role", Role)
def test_no_frame_with_a_good_crc_raises(role):
    random, node = Random(role), Alone(role)
    for at in range(0, 30_000, 10):
        body = bytes(random.choices([0, 1, 2, 3, 4, 0x11, 0x12], k=random.randrange(7)))
        node.run_to(at)
        node.station.receive(ENVELOPE.wrap(at, body), at * MS)
    assert node.station.counters["malformed_frames"] > 2000
