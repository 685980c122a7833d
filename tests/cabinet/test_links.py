from random import Random

import pytest

from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram, encode
from gateway.protocols.sci.dialects import DIALECTS
from gateway.times import MS, SECOND
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.peers.interlocking_pdi import Trigger
from tests.links import reports
from tests.probes import logged
from tests.sites import element, rasta


def raw_move(sender="IXL", receiver="W"):
    telegram = Telegram(m.Interface.P, sender, receiver, m.MovePoint(m.Position.LEFT))
    return encode(telegram, DIALECTS["bl4"])


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("ids", [(0x61, 0x60), (0x60, 0x61)], ids=["server", "client"])
def test_a_throw_and_a_clearance_in_each_dialect_and_role(connected, dialect, ids):
    bench = connected(
        links={"ixl": rasta(dialect=dialect, local_id=ids[0], remote_id=ids[1])},
        W=element("ns", checksum="c0de"),
        S=element("three-aspect", checksum="c0de"),
    )
    move(bench, "W", "reverse")
    show(bench, "S", "caution")
    bench.run_for(5 * SECOND)
    assert (position_of(bench, "W"), aspect_of(bench, "S")) == ("reverse", "caution")


def test_the_start_up_status_is_in_order_and_already_true(connected):
    bench = connected(W=element("ns"), S=element("three-aspect"))
    told = {
        name: [type(each).__name__ for each in reports(bench, name, object)][2:-1] for name in "WS"
    }
    assert told == {
        "W": ["PointPosition", "AbilityToMove"],
        "S": ["IndicatedAspect", "LuminosityStatus"],
    }
    assert (position_of(bench, "W"), aspect_of(bench, "S"), logged(bench, "cannot")) == (
        "normal",
        "stop",
        [],
    )


def test_a_link_that_fails_takes_only_its_own_elements_to_stop(connected):
    bench = connected(
        links={"ixl": rasta(), "other": rasta(7000, interlocking="SOUTH")},
        A=element("three-aspect"),
        B=element("three-aspect", link="other"),
    )
    for name in "AB":
        show(bench, name, "proceed")
    bench.run_for(1 * SECOND)
    bench.network.cut("other")
    bench.run_for(3 * SECOND)
    assert (bench.plant["A"].lit, bench.plant["B"].lit) == ({"green"}, {"red"})
    assert list(bench.cabinet.alarms) == [("other", "link")]


def test_one_interlocking_cannot_command_the_element_of_another(connected):
    bench = connected(links={"ixl": rasta(), "other": rasta(7000)}, W=element("ns"))
    bench.interlockings["other"].send_raw(raw_move(), bench.now)
    bench.run_for(1 * SECOND)
    assert (list(bench.trace), bench.established("W")) == ([], True)
    assert logged(bench, "other: ignored a telegram for 'W'")


def test_either_of_two_channels_is_enough(connected):
    bench = connected(links={"ixl": rasta(channels=2)}, S=element("three-aspect"))
    for channel, aspect in (0, "proceed"), (1, "caution"):
        bench.network.cut("ixl", channel)
        show(bench, "S", aspect)
        bench.run_for(10 * SECOND)
        assert aspect_of(bench, "S") == aspect
        bench.network.restore("ixl", channel)
    assert not logged(bench, "is down")


def test_the_link_comes_back_however_often_it_is_cut(connected):
    bench, random = connected(S=element("three-aspect")), Random(1)
    for _ in range(30):
        show(bench, "S", "proceed")
        bench.run_for(random.randrange(500) * MS)
        bench.network.cut("ixl")
        bench.run_for(random.randrange(2000, 9000) * MS)
        bench.network.restore("ixl")
        bench.connect(10 * SECOND)
        assert (aspect_of(bench, "S"), bench.cabinet.alarms) == ("stop", {})


def test_a_hundred_elements_on_one_connection_move_at_once(connected):
    names = [f"W{number}" for number in range(100)]
    bench = connected(**dict.fromkeys(names, element("ns")))
    for name in names:
        move(bench, name, "reverse")
    bench.run_for(5 * SECOND)
    assert {position_of(bench, name) for name in names} == {"reverse"}


@pytest.mark.parametrize(
    "telegram",
    [raw_move()[:-1], raw_move() + b"\x00", raw_move()[:-1] + b"\x07", raw_move(sender="STRANGER")],
)
def test_a_faulty_command_resets_its_own_element_and_moves_nothing(connected, telegram):
    bench = connected(W=element("ns"), V=element("ns"))
    for data in telegram, raw_move():
        bench.interlocking("W").send_raw(data, bench.now)
    bench.run_for(1 * SECOND)
    assert len(reports(bench, "W", m.ResetPdi)) == 1
    assert (list(bench.trace), bench.established("V")) == ([], True)


def test_damaged_telegrams_inside_sound_rasta_move_nothing(connected):
    bench, random = connected(W=element("ns")), Random(2)
    for _ in range(300):
        data = bytearray(raw_move())
        data[random.randrange(len(data))] ^= 1 << random.randrange(8)
        bench.interlocking("W").send_raw(bytes(data), bench.now)
        bench.run_for(10 * MS)
        bench.interlocking("W").operate("W", Trigger.CLEAR, bench.now)
        bench.connect()
    assert list(bench.trace) == []
